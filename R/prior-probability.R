#' Prior probabilities of partitions, and draws from the prior
#'
#' `cp_probability()` gives the prior probability of one or more partitions, and `cp_sample()` draws
#' partitions from the prior. Looking at a few draws is a good way to check that the prior says what
#' the expert meant. If the prior has `doubt`, or `psi` has a gamma prior, both functions average
#' over the possible values of `psi`.
#'
#' For a center of moderate size the probabilities are exact, and the draws are exact and
#' independent. For a large center (for example, more than 75 items in 5 equal groups, or 30 items
#' in 10), `cp_sample()` uses Markov chains and says so. `cp_probability()` then works at `psi = 0`
#' and `psi = Inf`, and for a prior that holds estimated normalising constants (one with `doubt` or
#' [cp_gamma()]), in which case a message gives their error.
#'
#' @param prior (`cp_prior` or `cp_calibration`) A prior from [cp_prior()] or [cp_calibrate()].
#' @param partitions (`matrix`, or one partition) A matrix with one partition in each row, or a
#'   single partition in any of the forms that a center can take. Items are matched by name. Without
#'   names they are taken in the center's order, or by number if the center's items are 1 to n.
#' @param log (`logical(1)`) Whether to give the natural logarithms of the probabilities.
#' @param n (`integer(1)`) The number of draws.
#' @inheritParams cp_calibrate
#' @return `cp_probability()` gives one number for each partition. `cp_sample()` gives an integer
#'   matrix with a row for each draw and a named column for each item. In each row the clusters are
#'   numbered in order of first appearance.
#' @examples
#' prior <- cp_prior(c(a = 1, b = 1, c = 2, d = 2), psi = 2)
#' cp_probability(prior, list(c("a", "b"), c("c", "d")))
#' sum(cp_probability(prior, cp_enumerate(4)))
#' cp_sample(prior, 5, seed = 1)
#' @export
cp_probability <- function(prior, partitions, log = FALSE) {
  prior <- as_prior(prior)
  check_flag(log, "log")
  partitions <- as_partitions(partitions, "partitions", prior$centers[[1]])
  # Weights do not change which partitions lie at 0, but a tiny one could round a distance to 0.
  if (identical(prior$psi, Inf)) prior$weights <- NULL
  distances <- prior_distances(prior, partitions)
  logs <- by_chunks(partitions, "prior.base", center_arguments(prior)) + log_tilts(prior, distances)
  inform_estimated_components(prior)
  if (log) logs else exp(logs)
}

# The log of the prior's probability over the base's, for partitions at these distances.
log_tilts <- function(prior, distances) {
  distinct <- unique(distances)
  if (length(distinct) == 0) {
    return(numeric())
  }
  found <- jvm_call("prior.tilt", c(prior_arguments(prior), list(distance = distinct)))
  found$log_tilt[match(distances, distinct)]
}

# The distance from the prior's center of each row of an integer matrix, in the center's order.
prior_distances <- function(prior, partitions) {
  by_chunks(partitions, "partition.distance", center_arguments(prior))
}
