#' The prior distribution of the distance from the center
#'
#' A calibration holds the base's mass at each distance from the center. Tilting it gives the
#' distribution of the distance at any `psi`, with no new draws and without Java.
#'
#' A sampled calibration is most precise near its own `psi`; `se = TRUE` shows the error elsewhere.
#'
#' @param calibration,x (`cp_calibration`) A calibration from [cp_calibrate()].
#' @param delta (`numeric`) Distances from the center.
#' @param psi (`numeric`) Penalties, from 0 to `Inf`: one, or one for each of `delta` or `probs`.
#'   With a single `delta` or `probs` there may be any number.
#' @param se (`logical(1)`) Whether to give Monte Carlo standard errors too.
#' @param probs (`numeric`) Probabilities, from 0 to 1.
#' @param names (`logical(1)`) Whether to name the quantiles by their percentages.
#' @param doubt (`numeric(1)` or `NULL`) The doubt about the expert, as in [cp_prior()]. By default
#'   it is that of the calibration, so the result describes the prior that [cp_fit()] and
#'   [cp_sample()] use. Give 0 for the distribution when the expert is trusted, which is the one
#'   that the calibration's `delta` and `prob` describe. Doubt is not applied at `psi = Inf`.
#' @param ... Not used.
#' @return `cp_cdf()` gives the probabilities `P(distance <= delta)`, or with `se = TRUE` a data
#'   frame of `delta`, `psi`, `probability` and `std.error`. `quantile()` gives the least distances
#'   at which that probability reaches `probs`.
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
      "`%s` has %d values and `psi` has %d. Give one of them a single value, or both as many.",
      arg, length(values), length(psi)
    ))
  }
  stats::setNames(data.frame(rep_len(values, size), rep_len(psi, size)), c(arg, "psi"))
}

# The law's rows are sorted by distance. Each run of the tempered sampler is a whole estimate on a
# scale of its own; under the other methods all rows form one part.
law_parts <- function(calibration) {
  if (calibration$method == "mcmc") calibration$law$replicate else rep(1L, nrow(calibration$law))
}

# Each row's probability at one psi.
law_masses <- function(calibration, psi) {
  law <- calibration$law
  mass <- numeric(nrow(law))
  parts <- split(which(law$log_mass > -Inf), law_parts(calibration)[law$log_mass > -Inf])
  for (rows in parts) {
    excess <- law$distance[rows] - law$distance[rows[1]]
    log_mass <- law$log_mass[rows] - replace(psi * excess, excess <= distance_tolerance, 0)
    weight <- exp(log_mass - max(log_mass))
    mass[rows] <- weight / sum(weight) / length(parts)
  }
  mass
}

# The standard error comes from how much each replicate pulls the estimate.
law_cdf <- function(calibration, delta, psi, doubt = 0) {
  pulls <- mix_over_psi(psi, doubt, function(one) law_pulls(calibration, delta, one))
  probability <- pmin(pulls[, 1], 1)
  pulls <- pulls[, -1, drop = FALSE]
  error <- if (ncol(pulls) == 1) NA_real_ else 0
  if (ncol(pulls) > 1) {
    error <- sqrt(rowSums((pulls - rowMeans(pulls))^2) * ncol(pulls) / (ncol(pulls) - 1))
  }
  data.frame(probability = probability, std.error = error)
}

# A row for each `delta`: its probability at one psi, and then each replicate's pull on it.
law_pulls <- function(calibration, delta, psi) {
  law <- calibration$law
  mass <- law_masses(calibration, psi)
  within <- function(rows) {
    c(0, cumsum(mass[rows]))[findInterval(delta + distance_tolerance, law$distance[rows]) + 1]
  }
  probability <- pmin(within(seq_along(mass)) / sum(mass), 1)
  replicates <- split(which(law$replicate > 0), law$replicate[law$replicate > 0])
  pulls <- lapply(replicates, function(rows) within(rows) - probability * sum(mass[rows]))
  unname(do.call(cbind, c(list(probability), pulls)))
}

law_quantile <- function(calibration, probs, psi, doubt = 0) {
  mass <- mix_over_psi(psi, doubt, function(one) law_masses(calibration, one))
  # At a finite psi a far distance stays possible, though its mass may round to 0.
  possible <- if (is.finite(psi)) calibration$law$log_mass > -Inf else mass > 0
  distances <- calibration$law$distance[possible]
  index <- findInterval(probs * (1 - 1e-12), cumsum(mass[possible]), left.open = TRUE) + 1
  distances[ifelse(probs == 1, length(distances), pmin(index, length(distances)))]
}
