# A prior as the arguments that Java reads.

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
