# Under the Dirichlet process, items of unknown group do not change the distribution of the
# distance. So this center is too large for the recursion, but has the constants of its known
# items.
known <- center_of_sizes(c(6, 4, 3))
padded <- c(known, stats::setNames(rep(NA, 1500), paste0("u", 1:1500)))

# A t variable on 7 degrees of freedom passes this once in 500 tries.
limit <- stats::qt(1 - 1e-3, 7)

expect_mean_distance <- function(prior, exact) {
  expect_message(draws <- cp_sample(prior, 1000, seed = 1, cores = 1), "MCMC")
  found <- cp_distance(draws[, names(known)], known)
  expected <- cp_distance(cp_sample(exact, 10000, seed = 1), known)
  expect_lt(abs(mean(found) - mean(expected)), 4 * stats::sd(expected) * sqrt(1 / 1000 + 1 / 10000))
}

test_that("the estimated constants of doubt are within their stated error, and are announced", {
  skip_on_cran()
  expect_message(prior <- cp_prior(padded, 12, doubt = 0.5), "`doubt` needs were estimated")
  exact <- cp_prior(known, 12, doubt = 0.5)
  expect_identical(exact$components$std.error, numeric(5))
  errors <- (prior$components$log_normalizer - exact$components$log_normalizer)[-1]
  expect_lt(max(abs(errors) / prior$components$std.error[-1]), limit)
  expect_lt(components_error(prior), 0.1)
  expect_output(print(prior), "standard\\s+error")
  expect_match(methods_doubt(prior), "parallel tempering")
  expect_message(cp_probability(prior, rep(1, length(padded))), "estimated")
  expect_mean_distance(prior, exact)
  rm("entry", envir = last_tempered_law)
  expect_identical(withr::with_options(list(mc.cores = 1), with_psi(prior, 12)), prior)
})

test_that("a gamma prior and a Bayes factor work with estimated constants", {
  skip_on_cran()
  expect_message(prior <- cp_prior(padded, cp_gamma(2, 0.2)), "cp_gamma\\(\\) needs were estimated")
  exact <- cp_prior(known, cp_gamma(2, 0.2))
  expect_null(exact$components)
  errors <- log_tilts(prior, c(0, 0.5, 1, 2)) - log_tilts(exact, c(0, 0.5, 1, 2))
  expect_lt(max(abs(errors)), limit * components_error(prior))
  expect_mean_distance(prior, exact)
  fit <- logit6_under(cp_prior(stats::setNames(1:6, letters[1:6]), 1), iter = 100, seed = 1)
  fit$prior <- cp_prior(padded, 12)
  rung <- fit_rung(fit)
  expect_lt(abs(rung$tilt(1) - log_tilts(cp_prior(known, 12), 1)), limit * rung$normalizer_se)
})

test_that("a calibration lends its own simulation to the constants", {
  skip_on_cran()
  last_tempered_law$entry <- NULL
  expect_message(x <- cp_calibrate(padded, 0.5, draws = 800, seed = 2, doubt = 0.25), "estimated")
  expect_identical(with_psi(x$prior, 3, calibration = x)$components$psi, 0.75 * 0:4)
  expect_null(last_tempered_law$entry)
  exact <- cp_prior(known, x$psi, doubt = 0.25)$components
  errors <- (x$prior$components$log_normalizer - exact$log_normalizer)[-1]
  expect_lt(max(abs(errors) / x$prior$components$std.error[-1]), limit)
  expect_output(print(x), "estimated\\s+by\\s+simulation")
})
