test_that("twelve items reproduce the table to its digits", {
  table <- prior_reference("calibration_n12.csv")
  psi <- c(uniform = 9.6454, `dp(1)` = 10.6666, `py(1,0.25)` = 11.1169)
  for (rows in split(table, table$base)) {
    x <- cp_calibrate(center_of_sizes(rep(3, 4)), 1, base = reference_base(rows$base[1]))
    expect_lt(abs(x$psi - psi[[rows$base[1]]]), 5.1e-5)
    expect_identical(x[c("method", "psi_se")], list(method = "exact", psi_se = 0))
    expect_lt(max(abs(quantile(x, 0.9, rows$psi) - rows$q90)), 5.1e-7)
    expect_lt(max(abs(cp_cdf(x, 1, rows$psi) - rows$cdf_at_1)), 5.1e-7)
    expect_lt(max(abs(cp_cdf(x, 0, rows$psi) / rows$p_center - 1)), 5e-6)
    means <- vapply(rows$psi, function(psi) sum(law_masses(x, psi) * x$law$distance), 0)
    expect_lt(max(abs(means - rows$mean_vi)), 5.1e-7)
  }
})

test_that("the 26 defects reproduce the table within the stated error, by both methods", {
  table <- prior_reference("calibration_n26.csv")
  table <- table[table$base == "dp(1)", ]
  center <- center_of_sizes(c(7, 8, 4, 4, 2, 1))
  found <- lapply(c("auto", "mcmc"), function(method) {
    cp_calibrate(center, 0.8, method = method, seed = 1)
  })
  expect_identical(vapply(found, `[[`, "", "method"), c("exact", "mcmc"))
  for (x in found) {
    expect_lt(abs(x$psi - 22.2), 0.2)
    expect_gte(cp_cdf(x, 0.8), 0.9)
    at_center <- cp_cdf(x, 0, table$psi, se = TRUE)
    errors <- abs(at_center$probability - table$p_center) / at_center$std.error
    expect_lt(max(errors), stats::qt(1 - 1e-3, max(x$law$replicate) - 1))
  }
  expect_output(print(found[[1]]), "exact recursion.*standard error")
  expect_output(print(found[[2]]), "tempered sampler.*standard error")
})

test_that("every kind of prior gets the least psi, exactly and by the tempered sampler", {
  cases <- prior_cases()
  for (name in names(cases)) {
    brute <- brute_prior(cases[[name]])
    delta <- unname(quantile(unique(round(brute$distance, 12)), 0.25, type = 1))
    cdf <- function(psi) sum(brute$probability(psi)[brute$distance <= delta + 1e-9])
    exact <- brute$calibrate(delta = delta, prob = 0.95)
    expect_gte(cdf(exact$psi), 0.95, label = name)
    expect_lt(cdf(exact$psi * (1 - 1e-6)), 0.95, label = name)
    expect_equal(cp_cdf(exact, delta, c(0, 1, Inf)), c(cdf(0), cdf(1), cdf(Inf)), label = name)
    sampled <- brute$calibrate(delta = delta, prob = 0.95, method = "mcmc", seed = 1)
    expect_lt(abs(sampled$psi - exact$psi), stats::qt(1 - 1e-3, 7) * sampled$psi_se, label = name)
    expect_lt(sampled$psi_se, 0.05 * exact$psi, label = name)
  }
})

test_that("the stated Monte Carlo error is the real one", {
  skip_on_cran()
  # An unknown item changes nothing under the Dirichlet process, but takes us past enumeration.
  center <- center_of_sizes(rep(3, 4))
  for (method in c("exact", "mcmc")) {
    scores <- vapply(1:30, function(seed) {
      x <- cp_calibrate(c(center, z = NA), 1, method = method, seed = seed, draws = 1600)
      (x$psi - 10.6666) / x$psi_se
    }, 0)
    # The scores are about t with 7 or 19 degrees of freedom.
    expect_lt(abs(mean(scores)), 3.5 * 1.2 / sqrt(30))
    expect_gt(stats::sd(scores), 0.6)
    expect_lt(stats::sd(scores), 1.8)
  }
})

test_that("the tempered sampler crosses the jump from far partitions to near ones", {
  skip_on_cran()
  center <- center_of_sizes(rep(30, 2))
  exact <- cp_calibrate(center, 0.3, method = "exact", seed = 1)
  sampled <- cp_calibrate(center, 0.3, method = "mcmc", seed = 1)
  expect_lt(abs(sampled$psi - exact$psi), 4.8 * sqrt(sampled$psi_se^2 + exact$psi_se^2))
  psi <- exact$psi * c(0, 0.5, 0.8, 1, 2)
  truth <- vapply(psi, function(psi) cp_probability(cp_prior(center, psi), center), 0)
  for (x in list(exact, sampled)) {
    found <- cp_cdf(x, 0, psi, se = TRUE)
    expect_lt(max(abs(found$probability - truth) / found$std.error), 4.8)
  }
})

test_that("an item of tiny weight calibrates like an unknown one", {
  center <- c(center_of_sizes(rep(3, 4)), z = 1)
  x <- cp_calibrate(center, 1.01, weights = c(rep(1, 12), 1e-9), seed = 1)
  expect_lt(abs(x$psi - cp_calibrate(center[1:12], 1.01)$psi), 4 * x$psi_se)
})

test_that("the result follows the seed and not the cores", {
  at <- function(...) cp_calibrate(center_of_sizes(c(3, 3)), 0.5, method = "mcmc", draws = 800, ...)
  expect_identical(at(seed = 1, cores = 1), at(seed = 1, cores = 2))
  expect_false(at(seed = 1)$psi == at(seed = 2)$psi)
  expect_identical(withr::with_seed(1, at()), withr::with_seed(1, at()))
})

test_that("a calibration is plain data, and serves as a prior", {
  center <- c(a = 1, b = 1, c = 2, d = 2)
  x <- cp_calibrate(center, 0, prob = 0.6)
  expect_identical(x$format_version, 2L)
  expect_true(all(rapply(x, function(field) is.null(field) || is.atomic(field))))
  expect_equal(cp_probability(x, center), 0.6, tolerance = 1e-7)
  expect_identical(cp_sample(x, 9, seed = 1), cp_sample(cp_prior(center, x$psi), 9, seed = 1))
  expect_equal(
    update(x, prob = 0.8, base = cp_uniform())$psi, cp_calibrate(center, 0, 0.8, cp_uniform())$psi
  )
  x$format_version <- 3L
  expect_error(cp_cdf(x, 1), "newer version")
})

test_that("a round delta includes the distances that equal it, and quantiles invert the cdf", {
  x <- cp_calibrate(c(1, 1, 2, 2, 3), 0.8)
  expect_gt(cp_cdf(x, 0.8), cp_cdf(x, 0.8 - 1e-6) + 0.01)
  expect_equal(quantile(x, cp_cdf(x, x$law$distance), names = FALSE), x$law$distance)
  expect_equal(quantile(x, c(0, 1), psi = 5000), c(`0%` = 0, `100%` = max(x$law$distance)))
  expect_equal(quantile(x, 1, psi = Inf), c(`100%` = 0))
  expect_equal(cp_cdf(x, c(-1, Inf)), c(0, 1))
  expect_identical(cp_cdf(x, numeric()), numeric())
})

test_that("an aim that the base meets gives psi 0, and one out of reach an error", {
  expect_output(print(cp_calibrate(c(1, 1, 2), 2)), "psi = 0,.*No penalty is needed")
  expect_output(print(cp_calibrate(c(a = 1), 0)), "psi = 0,")
  experts <- cp_centers(c(1, 1, 2, 2), c(1, 2, 1, 2))
  expect_error(cp_calibrate(experts, 0.5), "centers disagree.*lies at 1\\.")
  expect_error(cp_calibrate(1:4, 0.1, base = cp_dirichlet(2, 1)), "fewer clusters.*lies at 1\\.")
  expect_error(cp_calibrate(center_of_sizes(rep(10, 20)), 1, method = "exact"), "method = \"mcmc\"")
})

test_that("printing shows changes to the center on both sides of delta", {
  x <- cp_calibrate(list(u = c("a", "b", "c", "d"), v = c("e", "f", "g")), 0.5)
  expect_output(
    print(x), "within that distance.*\"a\" leaves group \"u\".*beyond.*merges.*no Monte"
  )
  distance <- stats::setNames(x$examples$distance, x$examples$change)
  center <- rep(1:2, 4:3)
  expect_equal(
    distance[["\"a\" moves from group \"u\" to group \"v\""]],
    brute_distance(replace(center, 1, 2), center)
  )
  expect_equal(distance[["group \"u\" splits in half"]], 4 / 7)
  expect_equal(
    distance[["2 items move, each to another group"]],
    brute_distance(c(2, 1, 1, 1, 1, 2, 2), center)
  )
})

test_that("a wrong argument is named", {
  center <- c(1, 1, 2)
  expect_error(cp_calibrate(center), "`delta` is missing.*stands alone")
  expect_error(cp_calibrate(center, -1), "`delta`")
  expect_error(cp_calibrate(center, 1, prob = 90), "`prob`")
  expect_error(cp_calibrate(center, 1, method = "fast"), "`method`")
  expect_error(cp_calibrate(center, 1, steps = 2), "`steps` belongs to")
  expect_error(cp_calibrate(center, 1, weigths = 1:3), "`weigths`")
  x <- cp_calibrate(center, 1)
  expect_error(cp_cdf(x$prior, 1), "`calibration` must be made by cp_calibrate")
  expect_error(cp_cdf(x, NA_real_), "`delta`")
  expect_error(cp_cdf(x, 1, psi = -1), "`psi`")
  expect_error(cp_cdf(x, 1:2, psi = 1:3), "2 values and `psi` has 3")
  expect_error(quantile(x, 1.5), "`probs`")
})

test_that("the examples include the item that costs least to set alone", {
  x <- cp_calibrate(c(a = 1, b = 1, c = 2, d = 2, e = 2), 0.5)
  expect_output(print(x), "within that distance:\n  0.400  \"a\" leaves group \"1\"")
  weights <- c(a = 5, b = 5, c = 5, d = 1, e = 5)
  light <- cp_calibrate(x$prior$centers[[1]], 0.5, weights = weights)
  expect_match(light$examples$change[1], "\"d\" leaves group \"2\"")
  expect_output(print(cp_calibrate(c(a = 1), 0.5)), "on 1 item\n")
})

test_that("large groups, which the tempered sampler moves as counts, get the exact answers", {
  skip_on_cran()
  center <- center_of_sizes(c(160, 100))
  exact <- cp_calibrate(center, 0.3, method = "exact", seed = 1)
  sampled <- cp_calibrate(center, 0.3, method = "mcmc", seed = 1)
  expect_lt(abs(sampled$psi - exact$psi), 4.8 * sqrt(sampled$psi_se^2 + exact$psi_se^2))
  psi <- exact$psi * c(0.02, 0.25, 0.5, 1, 2)
  found <- law_log_normalizers(sampled$law, psi)
  errors <- found$log_normalizer - log_normalizers(exact$prior, psi)$log_normalizer
  expect_lt(max(abs(errors) / found$std.error), 4.8)
})
