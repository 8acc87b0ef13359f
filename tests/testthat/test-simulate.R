test_that("heart_defects is the paper's table", {
  expect_named(heart_defects, c("defect", "class", "cases", "description"))
  expect_identical(sum(heart_defects$cases), 5016L)
  expect_identical(rle(heart_defects$class)$lengths, c(7L, 8L, 4L, 4L, 2L, 1L))
  expect_identical(anyDuplicated(heart_defects$defect), 0L)
})

test_that("the two designs are the benchmark's workloads", {
  workloads <- new.env()
  withr::local_preserve_seed()
  source(system.file("workloads", "workloads.R", package = "centpart"), local = workloads)
  pairs <- list(
    list(cp_simulate("paper", seed = 3), workloads$workload_small(3)),
    list(cp_simulate("birth_defects", seed = 3), workloads$workload_study(3))
  )
  for (pair in pairs) {
    for (part in c("data", "center", "truth", "group", "control")) {
      expect_identical(pair[[1]][[part]], pair[[2]][[part]])
    }
    expect_identical(all.vars(pair[[1]]$formula), all.vars(pair[[2]]$formula))
    expect_equal(pair[[1]]$beta, pair[[2]]$beta[pair[[2]]$truth, ], ignore_attr = TRUE)
  }
})

test_that("glm() recovers the stated log odds ratios", {
  # 46 estimates within 4 standard errors: a false failure has probability 0.003.
  expect_recovered <- function(data, formula, beta) {
    table <- stats::coef(summary(stats::glm(formula, stats::binomial(), data)))[names(beta), ]
    expect_lt(max(abs(table[, 1] - beta) / table[, 2]), 4)
  }
  sim <- cp_simulate("paper", scale = 5, seed = 1)
  for (item in c("d02", "d04", "d07", "d10")) {
    expect_recovered(sim$data[sim$data$defect == item, ], sim$formula, sim$beta[item, ])
  }
  sim <- cp_simulate("birth_defects", scale = 5, exposures = 6, effect_sd = 1.5, seed = 1)
  data <- sim$data[sim$data$outcome %in% c("VSDPM", "control"), ]
  data$outcome <- data$outcome == "VSDPM"
  expect_recovered(data, sim$formula, sim$beta["VSDPM", ])
})

test_that("small designs keep every item", {
  sim <- cp_simulate("birth_defects", scale = 0.01, exposures = 1, effect_sd = 0, seed = 1)
  expect_setequal(sim$data$outcome, c("control", heart_defects$defect))
  expect_identical(dimnames(sim$beta), list(heart_defects$defect, "x01"))
  expect_length(unique(sim$beta[, 1]), 1)
  expect_identical(nrow(cp_simulate(scale = 0.07)$data), 196L)
})

test_that("a seed leaves R's generator alone, and set.seed() governs otherwise", {
  withr::local_seed(5)
  before <- .Random.seed
  seeded <- cp_simulate(scale = 0.1, seed = 5)
  expect_identical(.Random.seed, before)
  expect_identical(cp_simulate(scale = 0.1), seeded)
  expect_false(identical(cp_simulate(scale = 0.1), seeded))
})

test_that("wrong arguments are named", {
  expect_error(cp_simulate("nbdps"), "`design`", class = "centpart_error_input")
  expect_error(cp_simulate(scale = 0), "`scale`", class = "centpart_error_input")
  expect_error(cp_simulate(exposures = 5), "\"birth_defects\"", class = "centpart_error_input")
  expect_error(cp_simulate("birth_defects", exposures = 0.5), "`exposures`")
  expect_error(cp_simulate("birth_defects", effect_sd = -1), "`effect_sd`")
  expect_error(cp_simulate(seed = "a"), "`seed`")
  expect_error(cp_simulate(scale = 1e9), "Lower `scale`", class = "centpart_error_limit")
})

test_that("each family gets data that show the true effects, or is refused by name", {
  for (name in family_names()) {
    for (design in c("paper", "birth_defects")) {
      size <- if (design == "paper") list() else list(scale = 0.2, exposures = 3)
      sim <- tryCatch(
        do.call(cp_simulate, c(list(design, seed = 1, family = name), size)),
        centpart_error_input = conditionMessage
      )
      if (is.character(sim)) {
        expect_match(sim, quote_family(find_family(name)), fixed = TRUE)
        next
      }
      fit <- fit_case(
        list(fitted_by = "cp_fit", arguments = sim[c("formula", "data", "group", "control")]),
        family = sim$family, prior = cp_prior(sim$truth, Inf), coef_prior = cp_normal(),
        chains = 1, iter = 200, seed = 1
      )
      effects <- cp_effects(fit)
      truth <- sim$beta[cbind(effects$item, effects$term)]
      errors <- (effects$estimate - truth) / effects$std.error
      # At most 40 distinct effects: all lie within 4 standard errors in 99.7% of data sets.
      expect_lt(max(abs(errors)), 4, label = paste(name, design))
    }
  }
})
