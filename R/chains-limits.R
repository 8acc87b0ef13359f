# Limits on the length of a run and on the draws that it stores in R's memory.

most_iterations <- 1e8
most_chains <- 1000

draws_limit <- function() {
  2^30 * check_number(
    getOption("centpart.max_draws_gb", 4), "options(centpart.max_draws_gb)",
    min = 0, open = TRUE
  )
}

# The number of clusters is not known yet, so the estimate takes that of the center.
check_run_size <- function(arguments, prior, settings, most = most_chains) {
  items <- length(prior$items)
  terms <- sum(arguments[["terms"]])
  check_count(settings$chains, "chains", max = most)
  check_count(settings$iter, "iter", max = most_iterations)
  draws <- settings$chains * ceiling((settings$iter - settings$warmup) / settings$thin)
  clusters <- min(max(vapply(prior$centers, nlevels, integer(1)), 1), ceiling(2 * sqrt(items)))
  # Under cp_alike() each item has coefficients of its own, and each term a mean and two scales.
  rows <- clusters + if (is.null(arguments[["alike_scales"]])) 0 else items + 3
  bytes <- draws * (12 * items + 8 * (rows * terms + sum(arguments[["common_terms"]])) + 32)
  if (bytes > draws_limit()) {
    abort_draws(sprintf(
      "Storing %s draws would take about %s GB.",
      format(draws, big.mark = ",", decimal.mark = ".", scientific = FALSE),
      format(bytes / 2^30, digits = 2)
    ))
  }
}

# A run with far more clusters than its center outgrows the estimate.
check_stored_bytes <- function(bytes) {
  if (bytes > 2 * draws_limit()) {
    abort_draws(sprintf(
      "The draws have more clusters than the center, and already take %s GB.",
      format(bytes / 2^30, digits = 2)
    ))
  }
}

abort_draws <- function(problem) {
  cp_abort(c(
    problem,
    sprintf("The limit is %s GB: lower `iter` or `chains`, or raise `thin`.", draws_limit() / 2^30),
    "With memory for four times the draws, you can raise `options(centpart.max_draws_gb = )`."
  ), "limit")
}
