#' Probabilities and draws of a centered prior
#'
#' `cp_probability()` gives the exact, normalised prior probability of partitions, and
#' `cp_sample()` draws partitions from the prior. If `psi` has a prior, it is integrated out.
#'
#' Both use an exact recursion over the center's groups, and the draws are independent. For a center
#' that is too large for it, `cp_probability()` works only at `psi` 0 and `Inf`, and `cp_sample()`
#' turns to Markov chains, tempered if need be, and says so.
#'
#' @param prior (`cp_prior` or `cp_calibration`) The prior.
#' @param partitions (`matrix`, or one partition) One partition a row, or a single one in any form
#'   of a center. Items are matched by name; without names they are taken in the center's order,
#'   or by number if its items are 1 to n.
#' @param log (`logical(1)`) Whether to give logs.
#' @param n (`integer(1)`) The number of draws.
#' @inheritParams cp_calibrate
#' @return `cp_probability()` gives one number for each partition. `cp_sample()` gives an integer
#'   matrix with one partition a row, labelled in order of first appearance, and one named column
#'   for each item.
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

#' @rdname cp_probability
#' @export
cp_sample <- function(prior, n, seed = NULL, cores = getOption("mc.cores", 2)) {
  prior <- as_prior(prior)
  n <- check_count(n, "n", min = 0)
  arguments <- c(
    prior_arguments(prior),
    list(count = n, seed = resolve_seed(seed), cores = check_count(cores, "cores"))
  )
  found <- collect_rows("prior.sample", arguments, n, length(prior$items), prior$items)
  if (found$exact == 0) {
    cp_inform(paste(
      "The center is too large for exact draws. These come from Markov chains (MCMC), and are",
      "neither exact nor quite independent."
    ), "method")
  }
  found$rows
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
