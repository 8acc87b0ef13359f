# Given the partition and the scales, the effects and their estimates are jointly normal. The
# estimates at `seen` are observed, and the effects of a `common` term are all one N(0, 2) draw.
exact_estimates <- function(covariance, seen, within, between, mean_variance, common = NULL) {
  data <- four_estimates()
  same_term <- outer(data$term, data$term, "==")
  shared <- data$term %in% common
  exact_posterior(function(w, b) {
    function(labels) {
      cluster <- rep(labels, each = 2)
      prior <- same_term * (mean_variance + b^2 * outer(cluster, cluster, "==") + diag(w^2, 8))
      prior[shared, shared] <- 2
      total <- (prior + covariance)[seen, seen]
      gain <- prior[, seen] %*% solve(total)
      y <- data$estimate[seen]
      mean <- drop(gain %*% y)
      evidence <- exp(-sum(y * solve(total, y)) / 2) / sqrt(det(total))
      c(evidence, mean, mean^2 + diag(prior) - rowSums(gain * prior[, seen]))
    }
  }, within, between)
}

long_meta <- function(covariance, seen, ...) {
  without_convergence_warning(suppressWarnings(classes = "centpart_warning_identical", cp_meta(
    four_estimates()[seen, -4], cp_prior(four_center, 2), covariance[seen, seen],
    standardize = FALSE, ..., chains = 1, iter = 10500, warmup = 500, seed = 1
  )))
}

four_variables <- with(four_estimates(), sprintf("beta[%s,%s]", item, term))

test_that("the eight schools have their exact posterior", {
  exact <- read_reference("alike_exact")
  exact <- exact[exact$case == "schools", ]
  schools <- data.frame(
    item = letters[1:8], estimate = c(28, 8, -3, 7, -1, 1, 18, 12) / 10,
    std.error = c(15, 10, 16, 11, 9, 11, 10, 18) / 30
  )
  prior <- cp_prior(stats::setNames(rep(1:2, each = 4), letters[1:8]), 3)
  fit <- suppressWarnings(classes = "centpart_warning_convergence", cp_meta(
    schools, prior, standardize = FALSE, chains = 1, iter = 10500, warmup = 500, seed = 1
  ))
  # The table is good to about 0.005, which is five times the least error.
  draws <- as.matrix(fit, "beta")
  expect_chain_means(draws, exact$mean, least_error = 1e-3)
  expect_chain_means(sweep(draws, 2, exact$mean)^2, exact$sd^2, least_error = 1e-3)
  labels <- cp_partition_draws(fit)
  together <- labels[, rep(1:8, each = 8)] == labels[, rep(1:8, 8)]
  similarity <- as.double(unlist(strsplit(exact$similarity, " ")))
  expect_chain_means(together, similarity, least_error = 1e-3)
})

test_that("correlated items, one of which lacks a term, have their exact posterior", {
  covariance <- four_covariance(0.6, -0.4)
  seen <- c(1:3, 5:8)
  for (within in c(0.5, 0)) {
    fit <- long_meta(covariance, seen, coef_prior = cp_alike(within = within, spread = 0))
    exact <- exact_estimates(covariance, seen, half_normal_nodes(within), half_normal_nodes(1), 2)
    expect_exact_posterior(fit, exact, four_variables)
  }
})

test_that("a common term has its exact posterior, among correlated items too", {
  covariance <- shared_covariance() + four_covariance(0.4, 0.5) / 4
  fit <- long_meta(covariance, 1:8, coef_prior = cp_alike(spread = 0), common = ~sex)
  exact <- exact_estimates(covariance, 1:8, half_normal_nodes(0.5), half_normal_nodes(1), 2, "sex")
  exact$moments <- exact$moments[c(1, 3, 5, 7, 2) + rep(c(0, 8), each = 5)]
  expect_exact_posterior(fit, exact, c(four_variables[c(1, 3, 5, 7)], "common[sex]"))
})

test_that("items that share their controls have their exact posterior", {
  covariance <- shared_covariance()
  seen <- c(1:3, 5:8)
  fit <- long_meta(covariance, seen, coef_prior = cp_alike(spread = 0))
  expect_gt(meta_arguments(fit)$latent, 0)
  exact <- exact_estimates(covariance, seen, half_normal_nodes(0.5), half_normal_nodes(1), 2)
  expect_exact_posterior(fit, exact, four_variables)
})

test_that("identical clusters have their exact posterior under both of their priors", {
  covariance <- four_covariance(0, 0.7)
  seen <- c(1:3, 5:8)
  none <- half_normal_nodes(0)
  fit <- long_meta(covariance, seen, coef_prior = cp_normal(0, 2))
  exact <- exact_estimates(covariance, seen, none, data.frame(at = sqrt(2), weight = 1), 0)
  expect_exact_posterior(fit, exact, four_variables)

  fit <- long_meta(covariance, seen, coef_prior = cp_hierarchical())
  exact <- exact_estimates(covariance, seen, none, half_normal_nodes(1), 2)
  expect_exact_posterior(fit, exact, four_variables)
})

test_that("correlated items are refused under the priors of identical clusters", {
  covariance <- four_covariance(0.3, 0)
  expect_refused(
    short_meta(covariance = covariance, coef_prior = cp_normal()),
    "cannot be combined with `cp_normal\\(\\)`.*cp_alike\\(within = 0\\)"
  )
  expect_refused(short_meta(covariance = covariance, coef_prior = cp_hierarchical()), "cp_hier")
})

test_that("the log-likelihood of an estimate is its density given the others", {
  covariance <- four_covariance(0.6, -0.4)
  fit <- short_meta(covariance = covariance)
  errors <- four_estimates()$estimate - as.matrix(fit, four_variables)[4, ]
  joint <- function(at) {
    part <- covariance[at, at]
    -(sum(errors[at] * solve(part, errors[at])) + log(det(2 * pi * part))) / 2
  }
  expect_equal(unname(log_lik(fit)[4, ]), vapply(1:8, function(i) joint(1:8) - joint(-i), 0))
})

test_that("simulated estimates have the stated covariance", {
  covariance <- four_covariance(0.6, -0.4)
  fit <- short_meta(covariance = covariance, iter = 4000)
  noise <- withr::with_seed(1, posterior_predict(fit)) - posterior_linpred(fit)
  # Each of the whitened second moments has a standard error of at most sqrt(2 / 2000).
  whitened <- noise %*% solve(chol(covariance))
  expect_lt(max(abs(crossprod(whitened) / 2000 - diag(8))), 4.5 * sqrt(2 / 2000))
})

test_that("methods that need the rows of a study say why they have no meaning", {
  fit <- short_meta()
  expect_refused(predict(fit, four_estimates()), "rests on estimates", "unsupported")
  expect_refused(residuals(fit, "pearson"), "only response residuals", "unsupported")
  expect_equal(unname(residuals(fit)), four_estimates()$estimate - c(t(coef(fit))))
})
