test_that("the loadings and a positive definite rest add up to the covariance", {
  withr::local_seed(1)
  for (i in 1:15) {
    covariance <- crossprod(matrix(stats::rnorm(200, i %% 3), 20) %*% diag(exp(stats::rnorm(10))))
    most <- sample(0:12, 1)
    loadings <- shared_loadings(covariance, sample(1:4, 10, replace = TRUE), most)
    expect_lte(ncol(loadings), most)
    expect_gt(min(eigen(covariance - tcrossprod(loadings))$values), 0)
  }
  model <- short_meta(four_estimates()[-4], covariance = shared_covariance(), iter = 2)$model
  errors <- split_errors(model, model$covariances)
  expect_equal(errors$covariances[[1]] + tcrossprod(errors$loadings), shared_covariance())
})

test_that("strongly correlated items, and a pair of near duplicates, mix well", {
  withr::local_seed(1)
  error <- exp(stats::runif(12, -3, -1))
  pair <- diag(12)
  pair[1, 2] <- pair[2, 1] <- 0.98
  for (correlation in list(diag(0.1, 12) + 0.9, pair)) {
    covariance <- correlation * tcrossprod(error)
    truth <- rep(c(0, 0.5), 6) + stats::rnorm(12, 0, 0.1)
    data <- data.frame(item = letters[1:12])
    data$estimate <- truth + drop(stats::rnorm(12) %*% chol(covariance))
    center <- stats::setNames(rep(1:2, 6), data$item)
    fit <- short_meta(data, center, covariance, measure = "difference", iter = 2000)
    # Of 1,000 draws. Moves that took the items as independent would give fewer than 20.
    expect_gt(min(apply(as.matrix(fit, "beta"), 2, posterior::ess_bulk)), 200)
  }
})
