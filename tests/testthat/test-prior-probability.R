test_that("probabilities and distances match the table for five items", {
  table <- prior_reference("prior_n5.csv")
  partitions <- cp_enumerate(5)
  for (rows in split(table, table$base)) {
    prior <- cp_prior(c(1, 1, 2, 2, 3), 2, reference_base(rows$base[1]))
    rows <- rows[match(partition_keys(partitions), rows$partition), ]
    # The table's probabilities come from its distances, which are rounded to ten decimals.
    error <- abs(cp_probability(prior, partitions) - rows$probability)
    expect_true(all(error <= 2e-10 * rows$probability))
    expect_lt(max(abs(cp_distance(partitions, c(1, 1, 2, 2, 3)) - rows$vi)), 1e-10)
  }
})

test_that("the normaliser for the 26 defects matches the table to its digits", {
  center <- center_of_sizes(c(7, 8, 4, 4, 2, 1))
  table <- prior_reference("calibration_n26.csv")
  for (row in split(table, seq_len(nrow(table)))) {
    at <- function(psi) {
      cp_probability(cp_prior(center, psi, reference_base(row$base)), center, log = TRUE)
    }
    expect_lt(abs(at(0) - at(row$psi) - row$log_normalizer), 1e-8)
    expect_equal(exp(at(row$psi)) / row$p_center, 1, tolerance = 5e-8)
    # The mean distance is the slope of the center's log probability.
    expect_lt(abs((at(row$psi + 1e-3) - at(row$psi - 1e-3)) / 2e-3 - row$mean_vi), 5.1e-6)
  }
})

test_that("every kind of prior matches brute force, in probabilities and in draws", {
  cases <- prior_cases()
  for (name in names(cases)) {
    brute <- brute_prior(cases[[name]])
    for (psi in c(0, 2.5, 1e4, 1e300, if (length(cases[[name]]$centers) == 1) Inf)) {
      if (psi == 1e300 && min(brute$distance) > 0) next
      label <- paste(name, "at", psi)
      exact <- brute$probability(psi)
      found <- cp_probability(brute$prior(psi), brute$partitions)
      expect_lt(max(abs(found - exact)), 1e-8, label = label)
      draws <- cp_sample(brute$prior(psi), if (psi == 2.5) 20000 else 4000, seed = 1)
      expect_draws_follow(draws, brute$partitions, exact, label)
    }
  }
})

test_that("a gamma prior on psi is integrated out, in probabilities and in draws", {
  cases <- prior_cases()
  for (name in c("plain", "partial", "count", "sizes", "weights", "experts")) {
    brute <- brute_prior(cases[[name]])
    for (gamma in list(c(2, 0.5), c(0.3, 0.05))) {
      exact <- integrate_psi(brute, gamma[1], gamma[2])
      prior <- brute$prior(cp_gamma(gamma[1], gamma[2]))
      expect_lt(max(abs(cp_probability(prior, brute$partitions) / exact - 1)), 1e-6, label = name)
      expect_draws_follow(cp_sample(prior, 10000, seed = 2), brute$partitions, exact, name)
    }
  }
})

test_that("random priors are normalised, whatever their size and extremes", {
  withr::local_seed(3)
  for (case in 1:40) {
    n <- sample(8, 1)
    center <- replace(sample(n, n, replace = TRUE), c(FALSE, stats::runif(n - 1) < 0.2), NA)
    distance <- sample(c("vi", "binder", "count", "sizes"), 1)
    base <- list(
      cp_uniform(), cp_dp(10^stats::runif(1, -8, 8)), cp_py(0, stats::runif(1)),
      cp_dirichlet(sample(n, 1), 10^stats::runif(1, -3, 3))
    )[[case %% 4 + 1]]
    weights <- if (distance %in% c("vi", "binder") && case %% 3 == 0) 10^stats::runif(n, -2, 2)
    prior <- cp_prior(center, 10^stats::runif(1, -2, 4), base, distance, weights)
    expect_equal(sum(cp_probability(prior, cp_enumerate(n))), 1, tolerance = 1e-9)
    expect_true(all(cp_probability(prior, cp_sample(prior, 20), log = TRUE) > -Inf))
  }
})

test_that("equal weights give the plain prior, and a weight of 0 is the same as NA", {
  all <- cp_enumerate(5)
  at <- function(...) cp_probability(cp_prior(psi = 3, ...), all)
  expect_identical(at(c(1, 1, 2, 2, 3), weights = rep(0.3, 5)), at(c(1, 1, 2, 2, 3)))
  expect_identical(at(c(1, 1, 2, 2, 3), weights = c(1, 0, 1, 1, 0)), at(c(1, NA, 2, 2, NA)))
  expect_identical(at(cp_centers(c(1, 1, 2, 2, 3), c(5, 5, 4, 4, 1))), at(c(1, 1, 2, 2, 3)))
})

test_that("partitions are matched by name, under any labels", {
  prior <- cp_prior(c(a = 1, b = 1, c = 2), 2, weights = c(c = 1, b = 2, a = 3))
  expect_identical(prior$weights, c(a = 3, b = 2, c = 1))
  expected <- cp_probability(prior, c(1, 2, 1))
  expect_equal(cp_probability(prior, c(c = "x", a = "x", b = "y")), expected)
  expect_equal(cp_probability(prior, list("b", c("a", "c"))), expected)
  expect_equal(cp_probability(prior, cbind(b = 0.5, a = 0.7, c = 0.7)), expected)
  expect_equal(cp_probability(prior, cbind(-4L, 900L, -4L)), expected)
  expect_identical(cp_probability(prior, cp_enumerate(3)[0, ]), numeric())
  expect_error(cp_probability(prior, c(a = 1, b = 1, z = 2)), "lacks \"c\".*unknown \"z\"")
  expect_error(cp_probability(prior, c(1, 1)), "must cover 3 items")
  expect_error(cp_probability(prior, c(a = 1, b = NA, c = 1)), "NA for \"b\"")
  expect_error(cp_probability(prior, rbind(1:3, c(1, NA, 1))), "NA in row 2")
})

test_that("draws are named, follow the seed, and are refused when too many", {
  prior <- cp_prior(c(a = 1, b = 1, c = 2), 1)
  expect_identical(dimnames(cp_sample(prior, 1)), list(NULL, c("a", "b", "c")))
  expect_identical(dim(cp_sample(prior, 0)), c(0L, 3L))
  expect_identical(
    withr::with_seed(1, cp_sample(prior, 50)), withr::with_seed(1, cp_sample(prior, 50))
  )
  expect_false(identical(cp_sample(prior, 50, seed = 1), cp_sample(prior, 50, seed = 2)))
  expect_error(cp_sample(prior, 1e9), "too many to return", class = "centpart_error_limit")
})

test_that("a center too large for the recursion is sampled by MCMC, and says so", {
  skip_on_cran()
  center <- center_of_sizes(rep(2, 14))
  prior <- cp_prior(center, 30)
  expect_error(
    cp_probability(prior, center), "too many items or groups",
    class = "centpart_error_limit"
  )
  expect_equal(cp_probability(cp_prior(center, Inf), center), 1)
  expect_message(draws <- cp_sample(prior, 1000, seed = 1), "MCMC")
  calibration <- cp_calibrate(center, 0.5, seed = 1)
  middle <- quantile(calibration, 0.5, psi = 30)
  expected <- cp_cdf(calibration, middle, 30, se = TRUE)
  found <- mean(cp_distance(draws, center) <= middle + 1e-9)
  expect_lt(abs(found - expected$probability), 4 * sqrt(0.25 / 1000 + expected$std.error^2))
})
