#' Do the data support the grouping?
#'
#' Compares how far the partition lies from the expert's grouping (the center) under the prior and
#' under the posterior. If the posterior lies nearer than the prior, the data agree with the expert.
#' If it lies farther away, the data disagree with the expert in spite of the penalty.
#'
#' The row `base` is the prior at `psi = 0`, which ignores the expert. A large `psi` keeps both the
#' prior and the posterior at the center, and the comparison then tells you little. In that case,
#' try smaller values with [cp_sensitivity()].
#'
#' The prior is sampled with [cp_sample()], which takes some seconds for each thousand items.
#'
#' @inheritParams cp_diagnostics
#' @param level (`numeric(1)`) The probability of the intervals, which have equal tails.
#' @param n (`integer(1)`) How many partitions to draw from the prior, and from its base.
#' @param seed (`integer(1)`) The seed of those draws; by default that of the fit.
#' @return A data frame of class `cp_support`, with the rows `base`, `prior` and `posterior` named
#'   in `source`. It has the `mean` and `median` distance, `conf.low`, `conf.high`, the probability
#'   of distance 0 (`prob.center`), and `prob.nearer`: the probability that a posterior draw lies
#'   nearer to the center than a draw from that row, with ties counting half.
#' @seealso `plot(fit, "distance")` in [plot.cp_fit()]; [cp_bayes_factor()] for a formal test.
#' @eval example_fit("cp_support(fit)")
#' @export
cp_support <- function(fit, level = 0.95, n = 4000, seed = fit$settings$seed) {
  fit <- check_fit(fit)
  level <- check_level(level)
  distances <- distance_draws(fit, n, seed)
  posterior <- sort(distances$posterior)
  rows <- vapply(distances, FUN.VALUE = numeric(6), function(x) {
    below <- findInterval(x, posterior, left.open = TRUE) + findInterval(x, posterior)
    limits <- stats::quantile(x, c(1, 1 - level, 1 + level) / 2, names = FALSE, type = 1)
    c(
      mean = mean(x), median = limits[1], conf.low = limits[2], conf.high = limits[3],
      prob.center = mean(x == 0), prob.nearer = mean(below) / (2 * length(posterior))
    )
  })
  table <- data.frame(source = names(distances), t(rows), row.names = NULL)
  structure(table, class = c("cp_support", "data.frame"))
}

#' @export
print.cp_support <- function(x, digits = 3, ...) {
  cat("Distance from the center:\n")
  print.data.frame(x, digits = digits, row.names = FALSE, ...)
  nearer <- x[["prob.nearer"]][x[["source"]] == "prior"]
  if (length(nearer) == 1) say(describe_support(nearer))
  invisible(x)
}

# Rounded, so that equal distances stay equal whichever way they were summed.
distance_draws <- function(fit, n, seed) {
  distances <- c(
    prior_distance_draws(fit$prior, check_count(n, "n"), resolve_seed(seed)),
    list(posterior = fit$draws$distance)
  )
  lapply(distances, function(x) round(unname(x), 9))
}

# A large center takes long to sample, and its table and its plot need the same draws.
last_prior_draws <- new.env()

prior_distance_draws <- function(prior, n, seed) {
  key <- list(prior, n, seed)
  if (!identical(last_prior_draws$entry$key, key)) {
    under <- function(one) prior_distances(prior, cp_sample(one, n, seed))
    distances <- list(base = under(with_psi(prior, 0)), prior = under(prior))
    last_prior_draws$entry <- list(key = key, distances = distances)
  }
  last_prior_draws$entry$distances
}

describe_support <- function(nearer) {
  verdict <- if (nearer > 0.6) {
    "The data draw the partition toward the center"
  } else if (nearer < 0.4) {
    "The data pull the partition away from the center"
  } else {
    "The data leave the distance much as the prior had it"
  }
  sprintf(
    "%s: a posterior draw lies nearer to it than a prior draw with probability %s.",
    verdict, format_percent(nearer)
  )
}
