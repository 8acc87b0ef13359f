read_reference <- function(name, ...) {
  utils::read.csv(testthat::test_path("reference", paste0(name, ".csv")), ...)
}

read_workload <- function(name, ...) {
  workloads <- new.env()
  sys.source(system.file("workloads", "workloads.R", package = "centpart"), workloads)
  withr::with_preserve_seed(workloads[[paste0("workload_", name)]](...))
}

# The reference tables use the paper's priors.
paper_fit <- function(..., draws, warmup = 1000) {
  without_convergence_warning(cp_fit(
    ...,
    intercept_prior = cp_normal(0, 2), standardize = FALSE, chains = 1, iter = warmup + draws,
    warmup = warmup, seed = 1
  ))
}

logit6_fit <- function(prior, draws, data = read_reference("logit6_data"), ...) {
  paper_fit(y ~ x1 + x2, data, prior, group = "item", draws = draws, ...)
}

logit6_posterior <- function(base, psi) {
  table <- read_reference("logit6_partitions")
  table <- table[table$base == base & table$psi == psi, ]
  partitions <- do.call(rbind, lapply(strsplit(table$partition, "-"), as.integer))
  list(partitions = partitions, probability = table$probability)
}

# Means and standard deviations against a table of them. The tables are rounded to four decimals.
expect_coefficients <- function(fit, exact) {
  draws <- as.matrix(fit, sprintf("beta[%s,%s]", exact$item, exact$term))
  expect_chain_means(draws, exact$mean, least_error = 1e-4)
  expect_chain_means(sweep(draws, 2, exact$mean)^2, exact$sd^2, least_error = 1e-4 * exact$sd)
}
