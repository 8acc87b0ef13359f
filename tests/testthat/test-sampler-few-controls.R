test_that("the multinomial model with 20 controls for 6,000 cases has its closed-form posterior", {
  people <- rbind(control = c(12, 8), a = c(1000, 1000), b = c(960, 1040), c = c(500, 1500))
  rows <- data.frame(
    outcome = rep(rep(rownames(people), 2), people), exposed = rep(rep(0:1, each = 4), people)
  )
  fit <- without_convergence_warning(cp_fit(
    outcome ~ exposed, rows, cp_prior(c(a = 1, b = 2, c = 3), Inf),
    control = "control", family = "multinomial", coef_prior = cp_normal(0, 1e6),
    intercept_prior = cp_normal(0, 1e6), cores = 1, seed = 1
  ))
  # Under flat priors, each cell's expected count is gamma with the observed count as its shape.
  log_odds <- digamma(people[, 2]) - digamma(people[, 1])
  variance <- rowSums(trigamma(people))
  draws <- posterior::as_draws_array(fit)
  slope <- function(item) {
    posterior::extract_variable_matrix(draws, sprintf("beta[%s,exposed]", item))
  }
  against <- list(control = slope("a"), c = slope("a") - slope("c"))
  for (other in names(against)) {
    contrast <- against[[other]]
    exact_mean <- log_odds[["a"]] - log_odds[[other]]
    exact_sd <- sqrt(variance[["a"]] + variance[[other]])
    expect_lt(abs(mean(contrast) - exact_mean), 4 * posterior::mcse_mean(contrast))
    expect_lt(abs(sd(contrast) - exact_sd), 4 * posterior::mcse_sd(contrast))
    expect_lte(posterior::rhat(contrast), 1.01)
    expect_gt(posterior::ess_bulk(contrast), 1000)
  }
})
