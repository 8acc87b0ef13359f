test_that("under cp_alike() an item has its own coefficients, and a cluster its mean", {
  fit <- made_up_alike_fit(repeated_partitions("112" = 200))
  own <- fit$draws$item_beta
  theta <- fit$draws$beta[c(TRUE, FALSE), ]
  expect_equal(item_coefficients(fit, 2), own[, 2, ], ignore_attr = TRUE)
  expect_equal(cluster_coefficients(fit, 2), theta)
  expect_identical(dim(item_coefficients(fit, 2, draws = 7, terms = 1)), c(1L, 1L))
  expect_equal(coefficient_means(fit), colMeans(own), ignore_attr = TRUE)
  expect_equal(cp_effects(fit)$estimate, c(t(colMeans(own))))
  expect_equal(cp_effects(fit, "cluster")$estimate[1:2], colMeans(theta))
  expect_equal(cp_contrast(fit, "a", "b")$estimate, exp(colMeans(own[, 1, ] - own[, 2, ])))
  draws <- as.matrix(fit)
  expect_equal(draws[, "beta[b,x2]"], own[, 2, 2])
  expect_equal(draws[, "within[x2]"], fit$draws$within[, 2])
  expect_equal(draws[, "between[x1]"], fit$draws$between[, 1])
  expect_equal(cp_diagnostics(fit)$rhat[1:12], unname(apply(draws[, 1:12], 2, posterior::rhat)))
})

test_that("a family without intercepts has zeros in their place", {
  fit <- made_up_alike_fit(random_partitions(20, 3))
  fit$draws$intercept <- NULL
  rows <- list(x = diag(2), item = c(3, 1), offset = c(0, 10))
  expected <- cbind(fit$draws$item_beta[, 3, 1], fit$draws$item_beta[, 1, 2] + 10)
  expect_equal(own_predictor(fit, rows, 1:2, 1:20), expected)
  expect_identical(unique(cp_effects(fit, intercept = TRUE)$term), fit$terms)
})
