#' A prior that favours an expert's grouping
#'
#' `cp_prior()` turns an expert's grouping of the outcomes into a prior for [cp_fit()]. The outcomes
#' are called *items*, the expert's grouping is called the *center*, and any way of dividing the
#' items into clusters is called a *partition*. [cp_glossary] explains these words.
#'
#' The prior makes a partition less probable the farther it lies from the center, and the penalty
#' `psi` sets how quickly the probability falls. A value of `psi` is hard to choose directly,
#' because its effect depends on the number of items and on the grouping. Most users should
#' therefore call [cp_calibrate()], which finds `psi` from a statement of how far the truth may lie
#' from the center.
#'
#' This prior is the Centered Partition process. It gives a partition `c` a probability proportional
#' to `base(c) * exp(-psi * distance(c, center))`.
#'
#' @section Doubt about the expert:
#' A fixed `psi` pulls the estimates toward the grouping even when the grouping is wrong. With
#' `doubt` above 0, the data can lower the penalty. The penalty then keeps its value with prior
#' probability `1 - doubt`, is 0 with probability `0.4 * doubt`, and is a quarter, a half or three
#' quarters of its value with probability `0.2 * doubt` each. We recommend `doubt = 0.25`. After
#' fitting, [cp_doubt()] gives the probability that the data overruled the expert.
#'
#' Doubt needs a finite number for `psi`, so it cannot be combined with `psi = Inf` or with
#' [cp_gamma()]. At `psi = 0` it has no effect.
#'
#' Each of the five values of `psi` needs a normalising constant, which is computed once and stored
#' in the prior. For a large center (for example, more than 75 items in 5 equal groups, or 30 items
#' in 10) the constants are estimated by simulation, and a message gives their Monte Carlo error.
#' That simulation has a fixed seed, so the same call always gives the same prior.
#'
#' @param center (named vector, `list` or `data.frame`) The expert's grouping. Give a vector or
#'   factor of groups that is named by item, a list with the items of each group, or a data frame
#'   with a column of items and a column of groups. For several experts, use [cp_centers()]. Write
#'   `NA` for an item whose group is unknown; it then plays no part in the distance.
#' @param psi (`numeric(1)` or `cp_gamma`) The penalty for departing from the center. At 0 the
#'   expert is ignored, and at `Inf` only partitions at distance 0 from the center are allowed. Give
#'   [cp_gamma()] to estimate the penalty from the data.
#' @param base (`cp_base`) The prior on partitions that would apply if there were no expert. See
#'   [cp_base] for the choices.
#' @param distance (`character(1)`) How the distance from the center is measured: `"vi"`,
#'   `"binder"`, `"count"` or `"sizes"`. [cp_distance()] describes them.
#' @param weights (`numeric` or `NULL`) How much each item counts in the distance, named by item.
#'   Give a larger weight to an item whose group the expert is surer of. Only the ratios of the
#'   weights matter, and a weight of 0 is the same as `NA` in the center. Positive weights that
#'   differ need the distance `"vi"` or `"binder"`.
#' @param doubt (`numeric(1)`) The prior probability that the expert deserves less trust than `psi`
#'   says. It must be at least 0 and below 1. See the section on doubt in [cp_prior()].
#' @return An object of class `cp_prior`. It is a list that holds the `items`, the `centers` (a list
#'   of named factors), and the `psi`, `base`, `distance`, `weights` and `doubt` that you gave. With
#'   doubt, `components` is a data frame of the five values of `psi`, their `probability`, their
#'   `log_normalizer` and its Monte Carlo `std.error`.
#' @references Paganin, Herring, Olshan and Dunson (2021). Centered Partition Processes: Informative
#'   Priors for Clustering. *Bayesian Analysis* 16(1).
#' @seealso [cp_probability()] gives the prior probability of a partition, and [cp_sample()] draws
#'   partitions from the prior.
#' @examples
#' center <- list(septal = c("ASD", "VSD"), outflow = c("TOF", "TGA", "DORV"))
#' cp_prior(center, psi = 5)
#'
#' # Let the data overrule the expert
#' cp_prior(center, psi = 5, doubt = 0.25)
#'
#' # The expert is less sure of DORV, and has no opinion on PDA
#' cp_prior(
#'   c(ASD = 1, VSD = 1, TOF = 2, TGA = 2, DORV = 2, PDA = NA),
#'   psi = 5, weights = c(ASD = 2, VSD = 2, TOF = 2, TGA = 2, DORV = 1, PDA = 0)
#' )
#' @export
cp_prior <- function(center, psi, base = cp_dp(1), distance = "vi", weights = NULL, doubt = 0) {
  if (missing(psi)) cp_abort("`psi` is missing. Give a number, or let cp_calibrate() choose it.")
  centers <- as_centers(center)
  distance <- check_choice(distance, "distance", distance_names)
  weights <- check_item_weights(weights, centers[[1]], distance)
  centers <- lapply(centers, drop_weightless, weights)
  if (any(vapply(centers, function(one) all(is.na(one)), NA))) {
    cp_abort("`center` must give a group to at least one item of positive weight.")
  }
  prior <- structure(
    list(
      format_version = prior_format_version, items = names(centers[[1]]), centers = centers,
      psi = 0, base = check_base(base), distance = distance, weights = weights
    ),
    class = "cp_prior"
  )
  prior <- with_psi(prior, psi, check_doubt(doubt, psi))
  inform_estimated_components(prior)
  prior
}

#' @export
format.cp_prior <- function(x, ...) {
  warn_unused(...)
  sprintf(
    "psi %s%s, %s%s, %s base",
    if (has_gamma_psi(x)) paste("~", format(x$psi)) else paste("=", format(x$psi, digits = 4)),
    if (has_doubt(x)) paste(" with doubt", format(x$doubt, digits = 4)) else "",
    if (is.null(x$weights)) "" else "weighted ", distance_titles[[x$distance]], format(x$base)
  )
}

#' @export
print.cp_prior <- function(x, ...) {
  warn_unused(...)
  cat(
    paste("Centered partition prior on", number_of(length(x$items), "item")), format(x),
    format_centers(x$centers),
    strwrap(c(if (has_doubt(x)) describe_mixture(x), describe_estimated_components(x))),
    sep = "\n"
  )
  invisible(x)
}

distance_titles <- c(
  vi = "VI distance", binder = "Binder distance", count = "distance in the number of clusters",
  sizes = "distance in cluster sizes"
)
distance_names <- names(distance_titles)

# A prior, from a prior or a calibration.
as_prior <- function(x, arg = "prior") {
  if (!inherits(x, c("cp_prior", "cp_calibration"))) {
    abort_argument(arg, "made by cp_prior() or cp_calibrate()", x)
  }
  check_prior_format(x, arg)
  upgrade_prior(if (inherits(x, "cp_calibration")) x$prior else x)
}

# Of priors and of calibrations. Version 1 had no doubt.
prior_format_version <- 2L

upgrade_prior <- function(prior) {
  prior$format_version <- prior_format_version
  prior[c("doubt", "components")] <- list(prior_doubt(prior), prior[["components"]])
  prior
}

check_prior_format <- function(x, arg) {
  if (!isTRUE(x$format_version <= prior_format_version)) {
    cp_abort(sprintf("`%s` was made by a newer version of centpart. Update the package.", arg))
  }
}

# Whether psi varies from draw to draw.
learns_psi <- function(prior) {
  has_gamma_psi(prior) || has_doubt(prior)
}

has_gamma_psi <- function(prior) {
  inherits(prior$psi, "cp_gamma")
}

# The same prior with another penalty. Only a finite number keeps the doubt. A `calibration` of the
# same center and base saves work if the normalising constants must be estimated.
with_psi <- function(prior, psi, doubt = prior_doubt(prior), calibration = NULL) {
  force(doubt)
  prior <- upgrade_prior(prior)
  prior$psi <- if (inherits(psi, "cp_gamma")) psi else check_psi(psi)
  if (identical(prior$psi, Inf)) check_fixed_center(prior)
  prior$doubt <- if (has_gamma_psi(prior) || prior$psi == Inf) 0 else doubt
  prior["components"] <- list(
    if (has_gamma_psi(prior)) gamma_components(prior) else doubt_components(prior, calibration)
  )
  prior
}

check_fixed_center <- function(prior) {
  if (length(distinct_centers(prior)) > 1) {
    cp_abort(c(
      "`psi = Inf` needs a single center: no partition agrees with several that differ.",
      "Use a finite `psi`, or one expert's center."
    ))
  }
  groups <- nlevels(droplevels(prior$centers[[1]]))
  if (groups > max_clusters(prior$base)) {
    cp_abort(sprintf(
      "`psi = Inf` asks for the center's %d groups, but `base` allows at most %d clusters.",
      groups, max_clusters(prior$base)
    ))
  }
}

check_psi <- function(psi) {
  check_number(psi, "psi", min = 0, finite = FALSE)
}

# From 0 in order of first appearance, with -1 for an unknown item.
center_codes <- function(center) {
  codes <- as.integer(center)
  match(codes, unique(codes[!is.na(codes)]), nomatch = 0L) - 1L
}

distinct_centers <- function(prior) {
  unique(lapply(prior$centers, center_codes))
}
