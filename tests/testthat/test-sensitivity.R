test_that("each refit equals a fit made from scratch with that psi", {
  fit <- results_fit("shared")
  found <- quiet_chains(cp_sensitivity(fit, c(Inf, 0, 2, 0)))
  expect_identical(found$psi, c(0, 2, Inf))
  expect_identical(found$fits[["2"]], fit)
  for (psi in c(0, Inf)) {
    direct <- quiet_chains(update(fit, prior = cp_prior(results_center, psi)))
    expect_identical(found$fits[[format(psi)]]$draws, direct$draws)
    expect_identical(quiet_chains(update(found$fits[[format(psi)]]))$draws, direct$draws)
  }
  table <- summary(found)
  expect_identical(found$partitions["Inf", ], c(a = 1L, b = 1L, c = 1L, d = 2L, e = 2L))
  expect_identical(table$prob.center[3], 1)
  expect_equal(table$change, unname(cp_distance(found$partitions, cp_partition(fit))))
  expect_equal(table$mean.distance[2], mean(fit$draws$distance))
  odds <- cp_odds_ratios(found, terms = "x")
  expect_equal(odds[odds$psi == 2, -1], cp_odds_ratios(fit, terms = "x"), ignore_attr = "row.names")
  expect_identical(nrow(tidy(found)), 3L * nrow(tidy(fit)))
  expect_output(print(found), "Estimated cluster at each psi")
})

test_that("the default values surround the fit's own, as far as the prior allows", {
  expect_identical(default_psi_values(results_fit("stacked")), c(0, 1, 2, 4, Inf))
  expect_identical(default_psi_values(results_fit("experts")), c(0, 1, 2, 4))
  expect_error(cp_sensitivity(results_fit("fixed")), "Give `psi`")
  expect_identical(psi_labels(c(1, 1.00001, Inf)), c("1", "1.00001", "Inf"))
})

test_that("every kind of fit can be refitted", {
  for (kind in names(results_kinds())) {
    found <- quiet_chains(cp_sensitivity(results_fit(kind), 3, iter = 20))
    expect_identical(found$table$psi, 3, info = kind)
    expect_identical(dim(as.array(found$fits[[1]]))[1], 10L, info = kind)
  }
})

test_that("doubt is kept at each finite psi, and the fit's own prior is not fitted again", {
  prior <- cp_prior(results_center, 4, doubt = 0.25)
  fit <- quiet_chains(update(results_fit("one_term"), prior = prior, iter = 100))
  found <- quiet_chains(cp_sensitivity(fit))
  expect_identical(found$table$psi, c(0, 2, 4, 8, Inf))
  expect_identical(found$fits[["4"]], fit)
  direct <- quiet_chains(update(fit, prior = cp_prior(results_center, 8, doubt = 0.25)))
  expect_identical(found$fits[["8"]]$draws, direct$draws)
  expect_identical(found$table$prob.overruled[c(1, 4, 5)], c(NA, cp_doubt(direct)$overruled, NA))
  expect_match(sensitivity_notes(found), "At psi = 2, 4 and 8 the prior keeps", all = FALSE)
  expect_match(sensitivity_notes(found), "Inf the data contradict", all = FALSE)
  expect_match(cp_methods(fit, found), "overrule a wrong grouping.*psi = 0, 2, 4, 8 and infinity")
})

test_that("poor chains give one warning, which names each psi", {
  warnings <- capture_warnings(cp_sensitivity(results_fit("stacked"), c(0, 5), iter = 20))
  expect_length(warnings, 1)
  expect_match(warnings, "At psi = 0: .*At psi = 5: ")
})

test_that("wrong arguments are refused before any fit", {
  fit <- results_fit("stacked")
  expect_error(cp_sensitivity(fit, c(1, -1)), "`psi` must be one or more numbers")
  expect_error(cp_sensitivity(fit, 1, itr = 5), "not `itr`")
  expect_error(cp_sensitivity(results_fit("experts"), c(1, Inf)), "needs a single center")
})

test_that("the workers of a future plan give identical results", {
  skip_if_not_installed("future.apply")
  found <- in_child(function() {
    fit <- toy_fit(chains = 2)
    run <- function() suppressWarnings(centpart::cp_sensitivity(fit, c(0, 1, Inf)))
    here <- run()
    future::plan("multisession", workers = 2)
    on.exit(future::plan("sequential"))
    set.seed(1)
    before <- get(".Random.seed", globalenv())
    there <- run()
    list(
      same = identical(here, there),
      seed_kept = identical(before, get(".Random.seed", globalenv())),
      used = unlist(future.apply::future_lapply(1:2, function(i) isNamespaceLoaded("rJava")))
    )
  })
  expect_identical(found, list(same = TRUE, seed_kept = TRUE, used = c(TRUE, TRUE)))
})

test_that("a forking plan stops with advice", {
  skip_if_not_installed("future.apply")
  skip_on_os("windows")
  found <- in_child(function() {
    fit <- toy_fit(chains = 1)
    options(parallelly.fork.enable = TRUE)
    future::plan("multicore", workers = 2)
    caught(centpart::cp_sensitivity(fit, c(0, 1)))
  })
  expect_match(found$message, "multisession")
})

test_that("coef() stacks the fits, and a function of one fit says how to get one", {
  over_psi <- quiet_chains(cp_sensitivity(results_fit("one_term"), c(2, Inf)))
  expect_identical(dimnames(coef(over_psi)), list(letters[1:5], "x", c("2", "Inf")))
  expect_identical(coef(over_psi)[, "x", "Inf"], coef(over_psi$fits[["Inf"]])[, "x"])
  expect_error(cp_similarity(over_psi), "$fits[[\"2\"]]", fixed = TRUE)
})
