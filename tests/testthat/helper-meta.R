# Synthetic estimates and counts, and the exact posteriors of small models of them.

four_center <- c(a = 1, b = 1, c = 2, d = 2)

four_estimates <- function() {
  data.frame(
    item = rep(names(four_center), each = 2), term = c("dose", "sex"),
    estimate = c(0.9, -0.2, 0.5, 0.1, -0.4, 0.3, 0.3, 0.6),
    std.error = c(0.3, 0.2, 0.4, 0.3, 0.25, 0.3, 0.5, 0.35)
  )
}

# The estimates are correlated by `between` across items, and by `within` across terms.
four_covariance <- function(between, within) {
  exchangeable <- function(n, correlation) diag(1 - correlation, n) + correlation
  kronecker(exchangeable(4, between), exchangeable(2, within)) *
    tcrossprod(four_estimates()$std.error)
}

# Each item has an error of its own, and all hold that of the controls.
shared_covariance <- function(controls = rbind(c(0.1, 0.04), c(0.04, 0.06))) {
  four_covariance(0, 0.3) / 2 + kronecker(matrix(1, 4, 4), controls)
}

short_meta <- function(data = four_estimates(), center = four_center, ..., iter = 20) {
  without_convergence_warning(
    cp_meta(data, cp_prior(center, 2), ..., chains = 1, iter = iter, seed = 1)
  )
}

four_counts <- function(rows = 12) {
  withr::with_seed(3, {
    data <- data.frame(
      item = rep(names(four_center), each = rows), x = round(stats::rnorm(4 * rows), 1),
      years = round(stats::runif(4 * rows, 1, 20)), w = sample(1:2, 4 * rows, replace = TRUE),
      z = stats::rbinom(4 * rows, 1, 0.5)
    )
    rate <- c(a = 0.2, b = 0.03, c = 0.1, d = 0.02)[data$item]
    slope <- c(a = 0.7, b = 0.5, c = -0.3, d = 0)[data$item]
    data$events <- stats::rpois(4 * rows, data$years * rate * exp(slope * data$x))
    data
  })
}

short_poisson <- function(formula = events ~ x + offset(log(years)), data = four_counts(), ...) {
  without_convergence_warning(rlang::inject(cp_fit(
    formula, data, cp_prior(four_center, 2), group = "item", family = "poisson", chains = 1,
    iter = 20, seed = 1, !!!rlang::enexprs(...)
  )))
}

# Midpoints and weights for a half-normal scale; a scale of 0 is fixed there.
half_normal_nodes <- function(scale, n = 18) {
  at <- if (scale == 0) 0 else (seq_len(n) - 0.5) / n * 4.5 * scale
  data.frame(at, weight = proportions(if (scale == 0) 1 else stats::dnorm(at, sd = scale)))
}

# Sums over the partitions of four items and the nodes of the two scales. `given(w, b)` returns a
# function of a partition's labels, which gives the evidence and then the effects' first and second
# moments.
exact_posterior <- function(given, within, between) {
  partitions <- unname(cp_enumerate(4))
  prior <- cp_probability(cp_prior(four_center, 2), partitions)
  mass <- numeric(nrow(partitions))
  moments <- 0
  for (i in seq_len(nrow(within))) {
    for (j in seq_len(nrow(between))) {
      found <- apply(partitions, 1, given(within$at[i], between$at[j]))
      weight <- found[1, ] * prior * within$weight[i] * between$weight[j]
      mass <- mass + weight
      moments <- moments + found[-1, ] %*% weight
    }
  }
  list(partitions = partitions, probability = mass / sum(mass), moments = c(moments) / sum(mass))
}

# The quadrature is good to about 0.001.
expect_exact_posterior <- function(fit, exact, variables) {
  expect_partition_law(fit, exact$partitions, exact$probability)
  draws <- as.matrix(fit, variables)
  expect_chain_means(cbind(draws, draws^2), exact$moments, least_error = 3e-4)
}
