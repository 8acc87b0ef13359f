# The paper's calibration: counts of partitions by distance and configuration, from a search of the
# Hasse diagram and uniform draws. They do not depend on psi or on the base.

# `cells` splits the estimated counts among replicates, whose spread gives the Monte Carlo error.
local_search <- function(arguments, progress) {
  found <- jvm_call("prior.search", arguments, progress)
  sizes <- split(found$sizes, rep(seq_along(found$clusters), found$clusters))
  configuration <- vapply(sizes, paste, "", collapse = ",", USE.NAMES = FALSE)
  key <- paste(match(found$distance, found$distance), configuration)
  first <- !duplicated(key)
  sums <- unname(rowsum(cbind(exp(found$log_count), found$draws), key, reorder = FALSE))
  counts <- data.frame(
    distance = found$distance[first], configuration = configuration[first],
    count = ifelse(sums[, 2] == 0, round(sums[, 1]), sums[, 1]), draws = as.integer(sums[, 2])
  )
  list(
    steps = found$steps, bound = found$bound, counts = counts,
    cells = found[c("distance", "log_count", "draws", "replicate", "clusters", "sizes")]
  )
}

# The law under a base, with one row for each cell, and the least psi.
reweigh_search <- function(search, arguments) {
  found <- jvm_call("prior.reweigh", utils::modifyList(arguments, search$cells))
  c(found, method = "local_search")
}

# Kish's effective number of the uniform draws at a psi, or Inf if they cannot matter. The draws
# cannot vouch for that themselves, so all of the base's mass is taken to lie right at the bound.
effective_search_draws <- function(calibration, psi) {
  law <- calibration$law
  search <- calibration$search
  possible <- law$log_mass > -Inf
  counted <- possible & law$replicate == 0
  drawn <- possible & law$replicate > 0
  if (is.infinite(search$bound) || (is.infinite(psi) && any(counted))) {
    return(Inf)
  }
  base <- law_masses(calibration, 0)
  if (sum(base[counted] * exp(psi * (search$bound - law$distance[counted]))) > 1000) {
    return(Inf)
  }
  mass <- law_masses(calibration, psi)[drawn]
  if (!any(mass > 0)) {
    return(0)
  }
  mass <- mass / sum(mass)
  1 / sum(mass^2 / search$cells$draws[drawn])
}

warn_thin_search <- function(calibration, psi, doubt = 0, least = 100) {
  if (calibration$method != "local_search") {
    return(invisible())
  }
  psi <- unique(unlist(lapply(psi, function(one) psi_mixture(one, doubt)$psi)))
  effective <- vapply(psi, effective_search_draws, 0, calibration = calibration)
  if (any(effective < least)) {
    cp_warn(c(
      sprintf(
        "The local search's estimate rests on too few draws: in effect %.0f at `psi` = %.3g.",
        min(effective), psi[which.min(effective)]
      ),
      sprintf(
        "It counts partitions up to distance %.3g; uniform draws miss most of those just beyond.",
        calibration$search$bound
      ),
      "Use a larger value of `steps` or `draws`, or use the default method."
    ), "calibration")
  }
}
