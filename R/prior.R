#' A prior on partitions, centered on an expert's grouping
#'
#' The Centered Partition process gives a partition `c` the probability
#' `base(c) * exp(-psi * distance(c, center))`, normalised. [cp_calibrate()] chooses `psi` from a
#' statement of how far the truth may lie from the center.
#'
#' @param center (named vector, `list` or `data.frame`) The expert's grouping: a named vector or
#'   factor (item to group), a list of blocks of items, a data frame of items and groups, or
#'   [cp_centers()] for several experts. `NA` marks an item whose group is unknown; the distance is
#'   taken over the other items.
#' @param psi (`numeric(1)` or `cp_gamma`) The penalty, from 0 (the base alone) to `Inf` (only
#'   partitions at distance 0), or [cp_gamma()] to learn it from the data.
#' @param base (`cp_base`) The exchangeable prior; see [cp_base].
#' @param distance (`character(1)`) `"vi"`, `"binder"`, `"count"` or `"sizes"`; see
#'   [cp_distance()].
#' @param weights (`numeric` or `NULL`) Each item's mass in the distance, named by item. Moving a
#'   heavy item costs more. Only ratios matter: equal weights give the plain distance, and 0 is the
#'   same as `NA` in the center. Unequal positive weights need `"vi"` or `"binder"`.
#' @param doubt (`numeric(1)`) The prior probability that the expert deserves less trust than `psi`
#'   says, from 0 up to but not including 1. It lets the data overrule a grouping that is wrong, and
#'   0.25 is a good choice. The penalty keeps its value with probability `1 - doubt`, is 0 with
#'   probability `0.4 * doubt`, and is a quarter, a half or three quarters of its value with
#'   probability `0.2 * doubt` each. It needs a finite number for `psi`. See [cp_doubt()].
#' @return An object of class `cp_prior`: a list with `items`, `centers` (a list of named factors),
#'   `psi`, `base`, `distance`, `weights` and `doubt`.
#' @references Paganin, Herring, Olshan and Dunson (2021). Centered Partition Processes:
#'   Informative Priors for Clustering. *Bayesian Analysis* 16(1).
#' @seealso [cp_probability()], [cp_sample()]
#' @examples
#' center <- list(septal = c("ASD", "VSD"), outflow = c("TOF", "TGA", "DORV"))
#' cp_prior(center, psi = 5)
#'
#' # Less sure of DORV, and no opinion on PDA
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

# What bridge.PriorDecoder reads.
prior_arguments <- function(prior) {
  prior <- as_prior(prior)
  gamma <- has_gamma_psi(prior)
  components <- prior$components
  # The constants are rounded so that a checkpoint knows its prior on a machine whose last digits
  # differ.
  penalty <- list(
    prior_gamma = if (gamma) c(prior$psi$shape, prior$psi$rate),
    prior_psi = if (!is.null(components)) components$psi else if (!gamma) prior$psi,
    prior_psi_probabilities = components$probability,
    prior_log_normalizers = if (!is.null(components)) round(components$log_normalizer, 10)
  )
  c(center_arguments(prior), penalty[lengths(penalty) > 0])
}

# All of a prior but its penalty: the centers, the distance from them, and the base.
center_arguments <- function(prior) {
  centers <- lapply(prior$centers, center_codes)
  if (length(unique(centers)) == 1) centers <- centers[1]
  list(
    prior_items = length(prior$items),
    prior_centers = unlist(centers, use.names = FALSE),
    prior_weights = unname(prior$weights),
    prior_distance = prior$distance,
    prior_base = prior$base$name,
    prior_parameters = if (length(prior$base$parameters) > 0) as.double(prior$base$parameters)
  )
}

check_item_weights <- function(weights, center, distance) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (!is.numeric(weights) || !all(is.finite(weights)) || any(weights < 0)) {
    abort_argument("weights", "finite numbers of at least 0, one for each item", weights)
  }
  weights <- as.double(weights)[item_order(names(weights), length(weights), center, "weights")]
  if (distance %in% c("count", "sizes") && length(unique(weights[weights > 0])) > 1) {
    cp_abort(sprintf(
      "Unequal `weights` need the distance \"vi\" or \"binder\": \"%s\" only counts.", distance
    ))
  }
  stats::setNames(weights, names(center))
}

# Where each item of a center stands among `count` values with these labels. Values without
# labels are taken in the center's order, or by number if its items are 1 to n.
item_order <- function(labels, count, center, arg) {
  items <- names(center)
  if (is.null(labels) && count == length(items) && is_shuffled_numbers(items)) {
    cp_inform(sprintf(
      "`%s` has no item names, so it is read as items 1 to %d in that order.", arg, count
    ), "labels")
    return(as.integer(items))
  }
  if (is.null(labels) || (is_unnamed(center) && !setequal(labels, items))) {
    if (count != length(items)) {
      cp_abort(sprintf("`%s` must cover %d items, but covers %d.", arg, length(items), count))
    }
    return(seq_len(count))
  }
  labels <- respell_items(as_labels(labels), items)
  problems <- list(
    "It lacks" = setdiff(items, labels), "It has the unknown" = setdiff(labels, items),
    "It repeats" = unique(labels[duplicated(labels)])
  )
  problems <- problems[lengths(problems) > 0]
  if (length(problems) > 0) {
    cp_abort(c(
      sprintf("`%s` must name each item once.", arg),
      sprintf("%s %s.", names(problems), vapply(problems, quote_labels, ""))
    ))
  }
  match(items, labels)
}

# As the items of list(c(1, 3), 2) are.
is_shuffled_numbers <- function(items) {
  numbers <- as.character(seq_along(items))
  setequal(items, numbers) && !identical(items, numbers)
}

drop_weightless <- function(center, weights) {
  if (any(weights == 0)) {
    center[weights == 0] <- NA
    center <- structure(droplevels(center), unnamed = attr(center, "unnamed"))
  }
  center
}
