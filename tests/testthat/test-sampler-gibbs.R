logit6_file <- function(name) {
  utils::read.csv(testthat::test_path("reference", paste0("logit6_", name, ".csv")))
}

logit6_center <- c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 3)

gibbs_logit6 <- function(prior, draws, formula = y ~ x1 + x2, ...) {
  one_chain(
    formula, logit6_file("data"), prior,
    group = "item", intercept_prior = cp_normal(0, 2), standardize = FALSE, sampler = "gibbs",
    draws = draws, ...
  )
}

logit6_bases <- list(
  "uniform" = cp_uniform(), "dp(1)" = cp_dp(1), "py(1,0.25)" = cp_py(1, 0.25),
  "dirichlet(3,1.5)" = cp_dirichlet(3, 1.5)
)

for (base in names(logit6_bases)) {
  for (psi in c(0, 3)) {
    test_that(sprintf("the paper's sampler has logit6's posterior under %s, psi %g", base, psi), {
      if (base != "dp(1)" || psi != 3) skip_on_cran()
      exact <- logit6_file("partitions")
      exact <- exact[exact$base == base & exact$psi == psi, ]
      partitions <- do.call(rbind, lapply(strsplit(exact$partition, "-"), as.integer))
      fit <- gibbs_logit6(cp_prior(logit6_center, psi, logit6_bases[[base]]), 100000)
      expect_partition_law(fit, partitions, exact$probability)
      if (base == "dp(1)" && psi == 3) {
        exact <- logit6_file("coefficients")
        draws <- as.matrix(fit, sprintf("beta[%s,%s]", exact$item, exact$term))
        expect_chain_means(draws, exact$mean)
        expect_chain_means(sweep(draws, 2, exact$mean)^2, exact$sd^2)
      }
    })
  }
}

test_that("a cluster's shared intercept has the posterior that quadrature gives", {
  data <- logit6_file("data")
  nodes <- as.matrix(expand.grid(seq(-7, 7, 0.1), seq(-7, 7, 0.1)))
  log_prior <- rowSums(stats::dnorm(nodes, 0, sqrt(2), log = TRUE)) + 2 * log(0.1)
  by_item <- vapply(split(data, data$item), function(rows) {
    log_odds <- nodes %*% rbind(1, rows$x1)
    drop(log_odds %*% rows$y) - rowSums(log1p(exp(log_odds)))
  }, log_prior)
  prior <- cp_prior(logit6_center, 1)
  exact <- enumerated_posterior(prior, function(items) {
    log(sum(exp(log_prior + rowSums(by_item[, items, drop = FALSE]))))
  })
  fit <- gibbs_logit6(prior, 50000, y ~ x1, intercept = "cluster", auxiliary = 5)
  expect_partition_law(fit, exact$partitions, exact$probability)
  intercepts <- as.matrix(fit, "intercept")
  labels <- cp_partition_draws(fit)
  expect_identical(unname(intercepts[, 1] == intercepts[, 2]), labels[, 1] == labels[, 2])
})

test_that("`auxiliary` reaches the sampler, and the seed fixes the draws", {
  draws <- function(...) gibbs_logit6(cp_prior(logit6_center, 3), 50, ...)$draws
  expect_identical(draws(auxiliary = 1), draws(auxiliary = 1))
  expect_false(identical(draws(auxiliary = 1), draws(auxiliary = 2)))
})
