#' @export
print.cp_calibration <- function(x, ...) {
  warn_unused(...)
  check_calibration(x, "x")
  aim <- sprintf(
    "%s of the prior within a distance of %s from the %s",
    format_share(x$prob), format(x$delta, digits = 4),
    if (length(x$prior$centers) > 1) "centers, on average" else "center"
  )
  answer <- if (x$psi == 0) {
    sprintf(
      "No penalty is needed to put %s: the base alone puts %s there.",
      aim, format_share(x$probability)
    )
  } else {
    sprintf(
      "%s is the least psi that puts %s. The base alone puts %s there.",
      if (has_doubt(x$prior)) "When the expert is trusted, this" else "This",
      aim, format_share(law_cdf(x, x$delta, 0)$probability)
    )
  }
  cat(
    paste("Calibrated centered partition prior on", number_of(length(x$prior$items), "item")),
    format(x$prior), "",
    strwrap(paste(c(answer, describe_overall(x), describe_spread(x)), collapse = " ")), "",
    format_examples(x$examples, x$delta), "",
    strwrap(c(format_calibration_method(x), describe_estimated_components(x$prior))),
    sep = "\n"
  )
  invisible(x)
}

describe_overall <- function(x) {
  if (has_doubt(x$prior)) {
    sprintf(
      "%s Overall, with this doubt included, %s of the prior lies within %s.",
      describe_mixture(x$prior), format_share(x$overall_probability), format(x$delta, digits = 4)
    )
  }
}

describe_spread <- function(x) {
  doubt <- prior_doubt(x$prior)
  at_center <- law_cdf(x, 0, x$psi, doubt)$probability
  if (at_center >= 0.5) {
    return(sprintf("%s of the prior lies at distance 0.", format_share(at_center)))
  }
  sprintf(
    "Half of the prior lies within %s%s.", format(law_quantile(x, 0.5, x$psi, doubt), digits = 3),
    if (at_center > 0) sprintf(", and %s at distance 0", format_share(at_center)) else ""
  )
}

format_share <- function(p) {
  if (p < 1e-4) {
    return("under 0.01%")
  }
  paste0(format(100 * p, digits = if (p > 0.999) 6 else 3), "%")
}

format_calibration_method <- function(x) {
  if (x$method == "local_search") {
    method <- sprintf("local search of %d steps", x$search$steps)
    if (is.finite(x$search$bound)) {
      method <- sprintf(
        "%s, exact up to distance %s, and %d uniform draws beyond",
        method, format(x$search$bound, digits = 3), sum(x$search$counts$draws)
      )
    }
  } else if (x$method == "mcmc") {
    method <- sprintf("tempered sampler (MCMC), %d independent runs", max(x$law$replicate))
  } else if (any(x$law$replicate > 0)) {
    method <- "exact recursion, with independent draws for the distribution of the distance"
  } else {
    method <- "exact sum over all partitions"
  }
  if (all(x$law$replicate == 0) && !isTRUE(is.finite(x$search$bound))) {
    return(sprintf("Method: %s. There is no Monte Carlo error.", method))
  }
  sprintf(
    "Method: %s. Monte Carlo standard error: %s for psi, %s for the probability.",
    method, format(x$psi_se, digits = 2), format(x$probability_se, digits = 2)
  )
}
