# The numbers that a stored fit or calibration must go on giving. None of them needs Java.
stored_values <- function(object) {
  if (inherits(object, "cp_calibration")) {
    return(list(
      psi = object$psi, cdf = centpart::cp_cdf(object, c(0, 0.5, 1), psi = 3),
      quantiles = stats::quantile(object, c(0.5, 0.9))
    ))
  }
  # Not every family has predictions for its rows, or a pointwise log-likelihood.
  if_any <- function(value) tryCatch(value, centpart_error_unsupported = function(error) NULL)
  list(
    coef = stats::coef(object), intervals = stats::confint(object),
    partition = centpart::cp_partition(object), partitions = centpart::cp_partition_draws(object),
    similarity = centpart::cp_similarity(object),
    draws = unclass(centpart::as_draws_array(object)), predictions = if_any(stats::predict(object)),
    log_lik = if_any(centpart::log_lik(object, ndraws = 2))
  )
}
