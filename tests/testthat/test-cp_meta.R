test_that("a term's unit changes only the unit of its effects", {
  withr::local_seed(1)
  data <- four_estimates()
  covariance <- four_covariance(0.3, 0.4)
  fit <- short_meta(data, covariance = covariance)
  for (i in 1:3) {
    units <- c(dose = 1, sex = 1) * 10^stats::runif(2, -6, 6)
    by_row <- unname(units[data$term])
    scaled <- transform(data, estimate = estimate * by_row, std.error = std.error * by_row)
    other <- short_meta(scaled, covariance = covariance * tcrossprod(by_row))
    expect_equal(cp_effects(other)$estimate / by_row, cp_effects(fit)$estimate, tolerance = 1e-6)
    expect_equal(cp_partition_draws(other), cp_partition_draws(fit))
  }
})

test_that("one large effect widens the priors of all terms alike", {
  by_term <- list(
    wild = data.frame(estimate = c(0, 0.1, 3.2), std.error = 0.1),
    tame = data.frame(estimate = c(0, 1, -2), std.error = 2)
  )
  expect_equal(term_units(by_term), c(wild = 3, tame = 60))
})

test_that("the priors' unit follows clear effects and ignores noisy ones", {
  expect_equal(effect_unit(c(0.01, -0.02, 0), c(0.1, 0.2, 0.3)), 0.4)
  expect_equal(effect_unit(c(0.01, -9, 0), c(0.1, 0.2, 0.3)), 8.6)
  expect_equal(effect_unit(c(1, -18), c(0.1, 3000)), 0.8)
})

test_that("a precise item far from the others keeps its own estimate", {
  data <- data.frame(item = letters[1:12], estimate = c(rep(c(-0.05, 0.05), 5), 0, 30))
  data$std.error <- 0.1
  fit <- short_meta(data, stats::setNames(rep(1:2, 6), data$item), iter = 2000)
  wild <- cp_effects(fit, items = "l")
  expect_lt(abs(wild$estimate - 30), 0.02)
  expect_equal(wild$std.error, 0.1, tolerance = 0.15)
})

test_that("the measure decides whether results are ratios, and their name", {
  unstated <- short_meta()
  expect_false(reports_ratios(unstated))
  expect_equal(cp_ratios(unstated)$estimate, exp(cp_effects(unstated)$estimate))
  expect_refused(cp_odds_ratios(unstated), "no odds ratios")
  expect_equal(ratio_name(short_meta(measure = "log hazard ratio")), "hazard ratio")
  expect_refused(cp_ratios(short_meta(measure = "difference")), "cp_effects")
  expect_refused(short_meta(measure = "odds ratio"), "log odds ratio")
})

test_that("terms are picked, or made common, by name", {
  data <- four_estimates()
  covariance <- four_covariance(0.3, 0.4)
  dose <- data$term == "dose"
  expect_same_fit(
    short_meta(covariance = covariance, terms = "dose"),
    short_meta(data[dose, -2], covariance = covariance[dose, dose])
  )
  fit <- short_meta(common = "dose")
  expect_equal(c(fit$terms, fit$common_terms), c("sex", "dose"))
  expect_same_fit(short_meta(common = ~dose), fit)
  expect_refused(short_meta(common = c("dose", "sex")), "Every term is in `common`")
  expect_refused(short_meta(common = "age"), "`common` names \"age\"")
  expect_refused(short_meta(data[-1, ], terms = "dose"), "No estimate is left for \"a\"")
})

test_that("arguments that mean nothing for estimates are refused", {
  expect_refused(short_meta(chians = 2), "no argument `chians`")
  expect_refused(short_meta(sampler = "gibbs"), "gibbs.*cp_meta")
  expect_refused(cp_meta(four_estimates()), "`prior` is missing")
})

test_that("independent items are stored and sent in a size linear in their number", {
  data <- data.frame(item = rep(1:2000, each = 2), term = c("x", "z"), estimate = 0, std.error = 1)
  fit <- short_meta(data, stats::setNames(rep(1:20, 100), 1:2000), iter = 4)
  expect_length(model_arguments(fit)$covariance, 4000)
  expect_lt(as.double(utils::object.size(fit$model)), 300 * 4000)
})
