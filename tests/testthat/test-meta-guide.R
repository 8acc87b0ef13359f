guide_of <- function(covariance) {
  model <- short_meta(four_estimates()[-4], covariance = covariance, iter = 2)$model
  guide_precisions(model, model$covariances)
}

test_that("the error of shared controls is told apart from each item's own", {
  controls <- rbind(c(0.1, 0.04), c(0.04, 0.06))
  own <- four_covariance(0, 0.3) / 2
  expected <- c(lapply(1:4, function(i) own[2 * i - 1:0, 2 * i - 1:0]), list(controls))
  # The iteration stops after ten steps.
  expect_equal(lapply(guide_of(shared_covariance(controls)), solve), expected, tolerance = 1e-3)
})

test_that("every covariance gets positive definite precisions", {
  withr::local_seed(1)
  for (i in 1:15) {
    root <- matrix(stats::rnorm(80, i %% 3), 10) %*% diag(exp(stats::rnorm(8)))
    least <- vapply(guide_of(crossprod(root)), function(x) min(eigen(x)$values), 0)
    expect_gt(min(least), 0)
  }
})
