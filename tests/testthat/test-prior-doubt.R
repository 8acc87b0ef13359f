test_that("every kind of prior with doubt is the mixture, in probabilities and in draws", {
  cases <- prior_cases()
  for (name in names(cases)) {
    brute <- brute_prior(cases[[name]])
    for (psi in c(8, 2000)) {
      exact <- rowSums(brute_doubt(brute, psi, 0.3))
      prior <- brute$prior(psi, doubt = 0.3)
      expect_lt(max(abs(cp_probability(prior, brute$partitions) - exact)), 1e-9, label = name)
      expect_draws_follow(cp_sample(prior, 10000, seed = 1), brute$partitions, exact, name)
    }
  }
})

test_that("a calibration describes the trusted expert, and its distribution includes the doubt", {
  for (name in c("plain", "sizes", "experts")) {
    brute <- brute_prior(prior_cases()[[name]])
    trusted <- brute$calibrate(delta = 1, seed = 1)
    x <- brute$calibrate(delta = 1, seed = 1, doubt = 0.25)
    exact <- rowSums(brute_doubt(brute, x$psi, 0.25))
    deltas <- sort(unique(round(brute$distance, 10)))
    cdf <- vapply(deltas, function(delta) sum(exact[brute$distance <= delta + 1e-9]), 0)
    expect_identical(x[c("psi", "probability")], trusted[c("psi", "probability")])
    expect_equal(cp_probability(x, brute$partitions), exact)
    expect_equal(cp_cdf(x, deltas), cdf)
    expect_equal(quantile(x, cdf - 1e-9, names = FALSE), deltas)
    expect_equal(x$overall_probability, sum(exact[brute$distance <= 1 + 1e-9]))
    expect_identical(cp_cdf(x, deltas, doubt = 0), cp_cdf(trusted, deltas))
    expect_identical(quantile(x, doubt = 0), quantile(trusted))
    expect_identical(update(trusted, doubt = 0.25), x)
    expect_identical(update(x, doubt = 0), trusted)
    expect_identical(update(x, prob = 0.95)$prior$doubt, 0.25)
  }
  expect_match(
    paste(utils::capture.output(x), collapse = " "),
    paste0("doubt 0.25.*trusted.*90%.*Overall.*", format_share(x$overall_probability))
  )
})

test_that("doubt is refused by name where it has no meaning, and does nothing at psi 0", {
  center <- c(a = 1, b = 1, c = 2)
  for (doubt in list(-0.1, 1, 25, NA, "0.2", c(0.1, 0.2), NULL)) {
    expect_error(cp_prior(center, 1, doubt = doubt), "`doubt` must be")
    expect_error(cp_calibrate(center, 1, doubt = doubt), "`doubt` must be")
  }
  expect_error(cp_prior(center, Inf, doubt = 0.1), "`doubt` cannot.*`psi = Inf`")
  expect_error(cp_prior(center, cp_gamma(2, 1), doubt = 0.1), "`doubt` cannot.*cp_gamma")
  expect_identical(
    prior_arguments(cp_prior(center, 0, doubt = 0.2)), prior_arguments(cp_prior(center, 0))
  )
  expect_true(has_doubt(update(cp_calibrate(center, 2, doubt = 0.2), delta = 0.1)$prior))
})

test_that("another psi keeps the doubt if it is finite", {
  center <- c(a = 1, b = 1, c = 2)
  prior <- cp_prior(center, 3, doubt = 0.2)
  expect_identical(with_psi(prior, 6), cp_prior(center, 6, doubt = 0.2))
  expect_identical(with_psi(prior, Inf), cp_prior(center, Inf))
  expect_identical(with_psi(prior, 6, doubt = 0), cp_prior(center, 6))
  expect_output(print(prior), "psi = 3 with doubt 0.2.*80%.*8%.*4% each")
  expect_match(methods_doubt(prior), "80%.*8%.*4% each\\.$")
  expect_null(methods_doubt(cp_prior(center, 3)))
})

test_that("a calibration of format version 1 has no doubt, and can be given some", {
  old <- readRDS(test_path("fixtures", "calibration-format-1.rds"))$object
  expect_identical(as_prior(old), cp_prior(old$prior$centers[[1]], old$psi))
  expect_equal(cp_cdf(old, 1, doubt = 0.25), cp_cdf(update(old, doubt = 0.25), 1))
})
