# From a fit's stored model and settings to its draws.

sample_fit <- function(fit) {
  settings <- fit$settings
  run <- if (count_imputations(fit) > 1) {
    run_imputations(fit)
  } else {
    run_fit(fit, settings$cores, settings$progress)
  }
  fit$settings$seed <- run$seed
  fit$settings[c("seed_given", "progress", "checkpoint")] <- NULL
  if (!family_of(fit)$intercept) run$draws$intercept <- NULL
  fit$draws <- run$draws
  conflict <- prior_conflict(fit)
  fit$draws <- unscale_draws(run$draws, fit)
  fit$sampler_stats <- run$sampler_stats
  class(fit) <- "cp_fit"
  fit$diagnostics <- c(fit_diagnostics(fit, settings$cores), conflict = conflict)
  warn_diagnostics(fit)
  warn_conflict(fit)
  family_of(fit)$check_draws(imputation_fit(fit, 1))
  fit
}

# The result of run_chains() for one data set.
run_fit <- function(fit, cores, progress) {
  settings <- fit$settings
  settings[c("cores", "progress")] <- list(cores, progress)
  starts <- chain_starts(settings$init, fit$prior, settings$chains)
  run <- run_chains(model_arguments(fit), fit$prior, starts, settings)
  common <- seq_along(fit$common_terms)
  run$draws$common <- if (length(common) > 0) run$draws$common[, common, drop = FALSE]
  run
}

# The same model and seed under another prior on the same items. `...` changes the run's settings.
refit <- function(fit, prior, ...) {
  prior <- as_prior(prior)
  if (!identical(prior$items, fit$items)) {
    cp_abort("The new prior must have the items of the fit, in the same order.")
  }
  changes <- list(...)
  known <- names(formals(run_settings))
  unknown <- setdiff(rlang::names2(changes), known)
  if (length(unknown) > 0) {
    cp_abort(sprintf("A refit can change %s, but not `%s`.", toString(known), unknown[1]))
  }
  settings <- c(fit$settings, list(progress = FALSE, checkpoint = NULL))[known]
  if (!is.null(changes$iter)) settings$warmup <- check_count(changes$iter, "iter") %/% 2
  settings[names(changes)] <- changes
  fit <- unclass(fit)
  fit$settings[known] <- NULL
  fit$settings <- c(do.call(run_settings, settings), fit$settings)
  fit$prior <- fit$call$prior <- prior
  fit$calibration <- fit$call$checkpoint <- NULL
  for (name in setdiff(names(changes), "checkpoint")) fit$call[[name]] <- changes[[name]]
  sample_fit(fit)
}

# What org.centpart.bridge.ModelDecoder reads.
model_arguments <- function(fit) {
  common <- if (length(fit$common_terms) > 0) {
    expand_normal(fit$common_prior, fit$common_terms, "common_prior")
  }
  data <- family_of(fit)$java_arguments(fit)
  common <- add_latent_prior(common, sum(data[["latent"]]))
  c(
    list(
      family = fit$family, sampler = fit$settings$sampler, auxiliary = fit$settings$auxiliary,
      items = length(fit$items), terms = length(fit$terms), common_terms = length(fit$common_terms),
      cluster_intercept = fit$settings$intercept == "cluster",
      intercept_mean = as.double(fit$intercept_prior$mean),
      intercept_variance = as.double(fit$intercept_prior$variance),
      common_mean = as.double(common$mean), common_precision = as.double(common$precision),
      variance_shape = fit$variance_prior$shape, variance_rate = fit$variance_prior$rate
    ),
    coef_prior_arguments(fit$coef_prior, fit$terms), data
  )
}

# A family may have `latent` standard normal variables. They are sampled as further common
# coefficients, and left out of the draws.
add_latent_prior <- function(common, latent) {
  own <- seq_along(common$mean)
  precision <- diag(length(own) + latent)
  precision[own, own] <- as.double(common$precision)
  list(mean = c(common$mean, numeric(latent)), precision = precision)
}

# One partition a chain, labelled from 1; NULL asks for a random one.
chain_starts <- function(init, prior, chains) {
  items <- prior$items
  named <- list(
    center = complete_partition(prior$centers[[1]]), one = rep(1L, length(items)),
    each = seq_along(items)
  )
  if (is.character(init) && length(init) == 1 && is.null(names(init))) {
    init <- check_choice(init, "init", c("dispersed", names(named)))
    starts <- if (init == "dispersed") named[seq_len(chains)] else rep(named[init], chains)
    return(unname(starts))
  }
  start <- as_center(init, "init")
  if (!isTRUE(attr(start, "unnamed"))) {
    start <- start[order(match_items(names(start), items, "`init`"))]
  }
  if (length(start) != length(items)) {
    cp_abort(sprintf("`init` has %d items, but the center has %d.", length(start), length(items)))
  }
  rep(list(complete_partition(start)), chains)
}

# Items of unknown group start alone.
complete_partition <- function(groups) {
  labels <- match(groups, unique(groups), incomparables = NA)
  labels[is.na(groups)] <- -seq_len(sum(is.na(groups)))
  match(labels, unique(labels))
}
