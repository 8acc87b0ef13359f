# Answers by brute force, written from the definitions and sharing no code with the package.

center_of_sizes <- function(sizes) {
  stats::setNames(rep(seq_along(sizes), sizes), paste0("i", seq_len(sum(sizes))))
}

prior_reference <- function(name) {
  utils::read.csv(test_path("reference", name))
}

# A base from its name in the reference tables, such as "py(1,0.25)".
reference_base <- function(name) {
  eval(str2lang(paste0("cp_", if (name == "uniform") "uniform()" else name)))
}

partition_keys <- function(partitions) {
  do.call(paste, c(as.data.frame(partitions), sep = "-"))
}

brute_distance <- function(a, b, distance = "vi", weights = NULL) {
  if (is.null(weights)) weights <- rep(1, length(a))
  known <- !is.na(b) & weights > 0
  a <- a[known]
  b <- b[known]
  mass <- weights[known] / sum(weights[known])
  entropy <- function(x) -sum(tapply(mass, x, sum) * log2(tapply(mass, x, sum)))
  sizes <- function(x) sort(tabulate(match(x, x), length(x)))
  switch(distance,
    vi = round(2 * entropy(paste(a, b)) - entropy(a) - entropy(b), 13),
    binder = sum(outer(mass, mass) * (outer(a, a, "==") != outer(b, b, "=="))),
    count = abs(length(unique(a)) - length(unique(b))),
    sizes = sum(abs(sizes(a) - sizes(b))) / 2
  )
}

# The base's weight of a partition, up to a constant.
brute_base <- function(labels, base) {
  sizes <- tabulate(labels)
  k <- length(sizes)
  p <- as.list(base$parameters)
  switch(base$name,
    uniform = 1,
    dp = p$alpha^k * prod(gamma(sizes)),
    py = prod(p$alpha + seq_len(k - 1) * p$sigma, gamma(sizes - p$sigma) / gamma(1 - p$sigma)),
    dirichlet = choose(p$kappa, k) * factorial(k) *
      prod(gamma(sizes + p$gamma / p$kappa) / gamma(p$gamma / p$kappa))
  )
}

# A case is a list of `centers`, and perhaps a `base`, a `distance` and `weights`. Gives the prior,
# every partition with its distance and base probability, and their probabilities at a psi.
brute_prior <- function(case) {
  if (is.null(case$base)) case$base <- cp_dp(1)
  if (is.null(case$distance)) case$distance <- "vi"
  partitions <- cp_enumerate(length(case$centers[[1]]))
  distance <- rowMeans(vapply(case$centers, function(center) {
    apply(partitions, 1, brute_distance, center, case$distance, case$weights)
  }, numeric(nrow(partitions))))
  base <- proportions(apply(partitions, 1, brute_base, case$base))
  centers <- lapply(case$centers, stats::setNames, letters[seq_len(ncol(partitions))])
  settings <- list(
    center = if (length(centers) > 1) do.call(cp_centers, centers) else centers[[1]],
    base = case$base, distance = case$distance, weights = case$weights
  )
  least <- min(distance[base > 0])
  list(
    partitions = partitions, distance = distance, base = base,
    prior = function(psi, ...) do.call(cp_prior, c(settings, list(psi = psi, ...))),
    calibrate = function(...) do.call(cp_calibrate, c(settings, list(...))),
    probability = function(psi) {
      proportions(base * exp(-ifelse(distance < least + 1e-11, 0, psi * (distance - least))))
    }
  )
}

# Every kind of prior knowledge, under every base, on six items.
prior_cases <- function() {
  full <- list(c(1, 1, 1, 2, 2, 3))
  partial <- list(c(1, NA, 1, 2, NA, 2))
  experts <- list(c(1, 1, 1, 2, 2, 3), c(1, 1, 2, 2, 3, 3))
  uneven <- list(c(1, 1, NA, 2, 2, 3), c(1, NA, 2, 2, 2, 2))
  py <- cp_py(1, 0.25)
  list(
    plain = list(centers = full),
    singletons = list(centers = list(c(1, 2, 3, 4, 5, 5)), base = cp_py(-0.2, 0.5)),
    binder = list(centers = full, distance = "binder", base = cp_uniform()),
    twins = list(centers = list(c(1, 2, 3, 1, 2, 3)), base = cp_dirichlet(4, 2)),
    partial = list(centers = partial, base = py),
    count = list(centers = full, distance = "count", base = py),
    partial_count = list(centers = partial, distance = "count", base = cp_dirichlet(3, 1)),
    sizes = list(centers = full, distance = "sizes", base = cp_uniform()),
    partial_sizes = list(centers = partial, distance = "sizes", base = py),
    weights = list(centers = full, weights = c(3, 3, 1, 0.5, 2, 0), base = cp_dp(2)),
    binder_weights = list(
      centers = list(c(1, 1, 2, 2, 3, 3)), weights = c(2, 2, 1, 1, 2, 2), distance = "binder"
    ),
    experts = list(centers = experts, base = py),
    uneven_experts = list(centers = uneven, weights = c(1, 2, 1, 1, 3, 1)),
    experts_count = list(centers = list(full[[1]], 1:6), distance = "count"),
    experts_sizes = list(centers = uneven, distance = "sizes")
  )
}

# Pearson's test, with rare partitions pooled. Right draws fail it once in 100,000 runs.
expect_draws_follow <- function(draws, partitions, probability, label) {
  observed <- tabulate(match(partition_keys(draws), partition_keys(partitions)), nrow(partitions))
  expect_equal(sum(observed[probability > 0]), nrow(draws), label = label)
  cell <- ifelse(probability * nrow(draws) < 10, which.max(probability), seq_along(probability))
  expected <- rowsum(probability * nrow(draws), cell)
  statistic <- sum((rowsum(observed, cell) - expected)^2 / expected)
  expect_lte(statistic, stats::qchisq(1 - 1e-5, length(expected) - 1) + 1e-9, label = label)
}

# For each partition of a brute prior, the integral of `f(psi)` over the joint prior.
integrate_psi <- function(brute, shape, rate, f = function(psi) 1) {
  # The trapezoid rule in log psi converges geometrically.
  psi <- exp(seq(-40 / shape - 5, log(200 * (1 + shape) / rate), by = 0.1))
  weight <- 0.1 * psi * stats::dgamma(psi, shape, rate) * f(psi)
  drop(vapply(psi, brute$probability, brute$base) %*% weight)
}

# The joint prior under doubt: a row for each partition of a brute prior, a column for each psi.
brute_doubt <- function(brute, psi, doubt) {
  given <- vapply(c(0, psi / 4, psi / 2, 3 * psi / 4, psi), brute$probability, brute$base)
  sweep(given, 2, c(0.4 * doubt, rep(0.2 * doubt, 3), 1 - doubt), `*`)
}

# The posterior under the uniform base is the likelihood of each partition, up to a constant.
logit6_likelihood <- function() {
  table <- prior_reference("logit6_partitions.csv")
  table <- table[table$base == "uniform" & table$psi == 0, ]
  table$probability[match(partition_keys(cp_enumerate(6)), table$partition)]
}

logit6_under <- function(prior, ...) {
  without_convergence_warning(cp_fit(
    y ~ x1 + x2, prior_reference("logit6_data.csv"), prior,
    group = "item", intercept_prior = cp_normal(0, 2), standardize = FALSE, ...
  ))
}
