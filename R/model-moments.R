# The prior and posterior moments of each coefficient and intercept, on the sampler's scale.

# A row for each parameter: the argument (`prior`) that gives its prior, its `item` and `term` as
# positions, and the mean and variance of its prior and its posterior.
parameter_moments <- function(fit, draws) {
  priors <- marginal_priors(fit)
  block <- function(prior, values, item = NA_integer_, unit = 1) {
    if (length(values) > 0) {
      mean <- colMeans(values)
      list(
        prior = rep(prior, length(mean)), item = rep(item, length(mean)), term = seq_along(mean),
        prior_mean = priors[[prior]]$mean, prior_variance = priors[[prior]]$variance * unit,
        mean = mean, variance = colMeans(sweep(values, 2, mean)^2)
      )
    }
  }
  # The Gaussian family's prior variances are multiples of the residual variance.
  relative <- has_residual_sd(fit)
  blocks <- lapply(seq_along(fit$items), function(item) {
    unit <- if (relative) mean(fit$draws$sigma[cluster_cells(fit, draws, item)]^2) else 1
    intercepts <- if (has_intercepts(fit)) cbind(item_intercepts(fit, item, draws))
    slopes <- if (length(fit$terms) > 0) item_coefficients(fit, item, draws)
    list(block("intercept_prior", intercepts, item, unit), block("coef_prior", slopes, item, unit))
  })
  blocks <- unlist(blocks, recursive = FALSE)
  blocks <- c(blocks, list(block("common_prior", fit$draws$common[draws, , drop = FALSE])))
  blocks <- Filter(Negate(is.null), blocks)
  list2DF(lapply(stats::setNames(nm = names(blocks[[1]])), function(name) {
    unlist(lapply(blocks, `[[`, name), use.names = FALSE)
  }))
}

# The mean and variance of one parameter under each prior, with any learned scales averaged out.
marginal_priors <- function(fit) {
  margins <- function(mean, precision, added = 0) {
    variance <- if (length(mean) > 0) diag(chol2inv(chol(matrix(precision, length(mean)))))
    list(mean = mean, variance = variance + added)
  }
  own <- coef_prior_arguments(fit$coef_prior, fit$terms)
  common <- if (length(fit$common_terms) > 0) {
    expand_normal(fit$common_prior, fit$common_terms, "common_prior")
  }
  list(
    intercept_prior = lapply(fit$intercept_prior[c("mean", "variance")], as.double),
    coef_prior = margins(own$coef_mean, own$coef_precision, learned_variance(fit)),
    common_prior = margins(common$mean, common$precision)
  )
}

# The variance of an item's coefficient about the mean of all, under the prior of its scales.
learned_variance <- function(fit) {
  own <- coef_prior_arguments(fit$coef_prior, fit$terms)
  scales <- c(own[["alike_scales"]], 0, 0, 0)
  own$hierarchical_scale^2 + sum(scales[1:2]^2) * exp(2 * scales[[3]]^2)
}

draws_of_parameter <- function(fit, parameter, draws) {
  switch(parameter$prior,
    intercept_prior = item_intercepts(fit, parameter$item, draws),
    coef_prior = drop(item_coefficients(fit, parameter$item, draws, parameter$term)),
    common_prior = fit$draws$common[draws, parameter$term]
  )
}
