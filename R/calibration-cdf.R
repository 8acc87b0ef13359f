#' The prior distribution of the distance from the center
#'
#' `cp_cdf()` gives the prior probability that the partition lies within a given distance of the
#' expert's grouping. `quantile()` does the reverse, and gives the distance within which the
#' partition lies with a given probability. Both work for any penalty `psi`, from what the
#' calibration has stored, so they need neither new draws nor Java.
#'
#' If the calibration has `doubt`, the results include it, and so describe the prior that [cp_fit()]
#' and [cp_sample()] use. Give `doubt = 0` for the distribution when the expert is trusted, which is
#' the one that the calibration's `delta` and `prob` describe.
#'
#' A calibration that used random draws is most precise near its own `psi`. Use `se = TRUE` to see
#' the Monte Carlo error at other values.
#'
#' @param calibration,x (`cp_calibration`) A calibration from [cp_calibrate()].
#' @param delta (`numeric`) Distances from the center.
#' @param psi (`numeric`) Penalties, from 0 to `Inf`. Give a single value, or one for each value of
#'   `delta` or `probs`. If there is a single `delta` or `probs`, you may give any number of them.
#' @param se (`logical(1)`) Whether to give Monte Carlo standard errors too.
#' @param probs (`numeric`) Probabilities, from 0 to 1.
#' @param names (`logical(1)`) Whether to name the quantiles by their percentages.
#' @param doubt (`numeric(1)` or `NULL`) The doubt about the expert, as in [cp_prior()]. By default
#'   it is that of the calibration. Doubt is not applied at `psi = Inf`, where the grouping is
#'   certain.
#' @param ... These dots must be empty.
#' @return `cp_cdf()` gives the probability that the distance is at most `delta`. With `se = TRUE`
#'   it gives a data frame with the columns `delta`, `psi`, `probability` and `std.error`.
#'   `quantile()` gives the smallest distances at which that probability reaches `probs`.
#' @examples
#' calibration <- cp_calibrate(c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 3), delta = 0.7)
#' cp_cdf(calibration, delta = c(0, 0.7, 1))
#' cp_cdf(calibration, delta = 0.7, psi = c(0, 5, 10, Inf))
#' quantile(calibration, c(0.5, 0.9), psi = 5)
#' @export
cp_cdf <- function(calibration, delta, psi = calibration$psi, se = FALSE, doubt = NULL) {
  check_calibration(calibration, "calibration")
  check_flag(se, "se")
  doubt <- calibration_doubt(calibration, doubt)
  table <- pair_with_psi(check_numbers(delta, "delta", -Inf, Inf), "delta", psi)
  table$probability <- table$std.error <- numeric(nrow(table))
  for (one in unique(table$psi)) {
    rows <- table$psi == one
    table[rows, c("probability", "std.error")] <-
      law_cdf(calibration, table$delta[rows], one, doubt)
  }
  warn_thin_search(calibration, unique(table$psi), doubt)
  if (se) table[c("delta", "psi", "probability", "std.error")] else table$probability
}

#' @rdname cp_cdf
#' @importFrom stats quantile update
#' @export
quantile.cp_calibration <- function(x, probs = c(0.5, 0.9, 0.99), psi = x$psi, names = TRUE, ...,
                                    doubt = NULL) {
  refuse_prior_dots("quantile", ...)
  check_calibration(x, "x")
  doubt <- calibration_doubt(x, doubt)
  table <- pair_with_psi(check_numbers(probs, "probs", 0, 1), "probs", psi)
  distances <- numeric(nrow(table))
  for (one in unique(table$psi)) {
    rows <- table$psi == one
    distances[rows] <- law_quantile(x, table$probs[rows], one, doubt)
  }
  warn_thin_search(x, unique(table$psi), doubt)
  if (check_flag(names, "names")) names(distances) <- sprintf("%.7g%%", 100 * table$probs)
  distances
}

# Distances often land exactly on a round delta. The same as DistanceLaw.TOLERANCE in Java.
distance_tolerance <- 1e-9

check_calibration <- function(x, arg) {
  if (!inherits(x, "cp_calibration")) abort_argument(arg, "made by cp_calibrate()", x)
  check_prior_format(x, arg)
}

calibration_doubt <- function(calibration, doubt) {
  if (is.null(doubt)) prior_doubt(calibration$prior) else check_doubt(doubt, 0)
}

check_numbers <- function(x, arg, min, max) {
  bad <- if (is.numeric(x)) is.na(x) | x < min | x > max
  if (!is.numeric(x) || any(bad)) {
    rule <- if (min == -Inf) "numbers" else sprintf("numbers from %s to %s", min, max)
    abort_argument(arg, rule, if (is.numeric(x)) x[bad][1] else x)
  }
  as.double(x)
}

pair_with_psi <- function(values, arg, psi) {
  psi <- check_numbers(psi, "psi", 0, Inf)
  size <- if (length(values) == 1) length(psi) else length(values)
  if (!length(psi) %in% c(1, size)) {
    cp_abort(sprintf(
      "`%s` has %d values and `psi` has %d. They must be equally long, or one a single value.",
      arg, length(values), length(psi)
    ))
  }
  stats::setNames(data.frame(rep_len(values, size), rep_len(psi, size)), c(arg, "psi"))
}
