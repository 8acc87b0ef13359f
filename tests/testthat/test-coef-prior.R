test_that("a normal prior is matched to the terms by name or by order", {
  expand <- function(...) expand_normal(cp_normal(...), c("a", "b"), "coef_prior")
  expected <- list(mean = c(1, 2), precision = c(0.25, 0, 0, 2))
  expect_equal(expand(1:2, c(4, 0.5)), expected)
  expect_equal(expand(c(b = 2, a = 1), c(b = 0.5, a = 4)), expected)
  variance <- matrix(c(2, 1, 1, 3), 2, dimnames = list(c("b", "a"), c("b", "a")))
  expect_equal(expand(0, variance)$precision, as.vector(solve(variance[2:1, 2:1])))
  expect_refused(expand(1:3), "each of the 2 terms")
  expect_refused(expand(c(a = 1, c = 2)), "The terms are \"a\", \"b\"")
  expect_refused(expand(c(a = 1)), "holds \"a\"")
})

test_that("improper priors are refused", {
  for (variance in list(0, -1, Inf, NA, "2", numeric())) {
    expect_refused(cp_normal(0, variance), "`variance`")
  }
  expect_refused(cp_normal(NA), "`mean`")
  expect_refused(cp_normal(1:2, 1:3), "2 terms.*for 3")
  expect_refused(cp_normal(0, matrix(c(1, 2, 2, 1), 2)), "positive definite")
  expect_refused(cp_normal(0, matrix(c(1, 0, 0.5, 1), 2)), "symmetric")
  expect_refused(cp_hierarchical(scale = 0), "`scale`")
  expect_refused(cp_hierarchical(mean = 0), "`mean` must be made by")
  expect_refused(cp_inverse_gamma(rate = 0), "`rate`")
})

test_that("priors print their parameters", {
  expect_output(print(cp_normal(1:2, 3)), "normal(mean [1, 2], variance 3)", fixed = TRUE)
  expect_output(print(cp_hierarchical(scale = 0.5)), "half-normal(0.5)", fixed = TRUE)
  expect_output(print(cp_inverse_gamma(2, 1)), "shape 2, rate 1")
})

test_that("the priors reach the sampler: a constant column keeps its own", {
  for (sampler in c("auto", "gibbs")) {
    fit <- suppressMessages(short_fit(
      y ~ age + none, changed(none = 0), sampler = sampler, iter = 2200, warmup = 200,
      coef_prior = cp_normal(c(none = 3, age = 0), c(none = 0.25, age = 1))
    ))
    draws <- fit$draws$beta[cluster_rows(fit, 1), "none"]
    expect_lt(abs(mean(draws) - 3), 4 * posterior::mcse_mean(draws))
    expect_lt(abs(sd(draws) - 0.5), 4 * posterior::mcse_sd(draws))
  }
})
