# Whether a prior on a coefficient or an intercept is in clear conflict with the data.
#
# If a parameter has prior variance v and posterior variance s^2, the prior predicts a posterior
# mean with variance v - s^2 about its own mean. A mean far outside that is a conflict (Evans and
# Moshonov, 2006). It is reported only if the prior also moved the estimate.

# `z` is the least conflict in standard deviations, and more with many parameters, so that `level`
# bounds the chance of a false alarm. `pull` is in posterior standard deviations.
conflict_limits <- list(z = 3.5, level = 0.005, pull = 0.25, draws = 1000)

# One sentence, or NULL. The draws of `fit` are on the sampler's scale.
prior_conflict <- function(fit) {
  draws <- evenly_spaced(count_draws(fit), conflict_limits$draws)
  table <- conflict_parameters(fit, draws)
  least <- max(conflict_limits$z, stats::qnorm(1 - conflict_limits$level / (2 * nrow(table))))
  gap <- abs(table$mean - table$prior_mean)
  spread <- pmax(table$prior_variance - table$variance, 0)
  table$z <- 0
  # The chains' error can only lessen a conflict, so it is worked out for the candidates alone.
  for (i in utils::head(intersect(order(-gap), which(gap > least * sqrt(spread))), 200)) {
    size <- suppressWarnings(posterior::ess_basic(conflict_draws(fit, table[i, ], draws)))
    if (!isTRUE(size >= 20)) next
    spread[i] <- spread[i] + 3 * table$variance[i] * sqrt(2 / size)
    moved <- gap[i] * sqrt(table$variance[i]) / spread[i] > conflict_limits$pull
    table$z[i] <- moved * gap[i] / sqrt(spread[i])
  }
  describe_conflict(table[table$z > least, ], fit)
}

# A row for each parameter: the argument (`prior`) that gives its prior, its `item` and `term` as
# positions, and the mean and variance of its prior and its posterior.
conflict_parameters <- function(fit, draws) {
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
  scales <- c(own[["alike_scales"]], 0, 0, 0)
  learned <- own$hierarchical_scale^2 + sum(scales[1:2]^2) * exp(2 * scales[[3]]^2)
  common <- if (length(fit$common_terms) > 0) {
    expand_normal(fit$common_prior, fit$common_terms, "common_prior")
  }
  list(
    intercept_prior = lapply(fit$intercept_prior[c("mean", "variance")], as.double),
    coef_prior = margins(own$coef_mean, own$coef_precision, learned),
    common_prior = margins(common$mean, common$precision)
  )
}

conflict_draws <- function(fit, parameter, draws) {
  switch(parameter$prior,
    intercept_prior = item_intercepts(fit, parameter$item, draws),
    coef_prior = drop(item_coefficients(fit, parameter$item, draws, parameter$term)),
    common_prior = fit$draws$common[draws, parameter$term]
  )
}

describe_conflict <- function(table, fit) {
  if (nrow(table) == 0) {
    return(NULL)
  }
  parts <- vapply(split(table, table$prior), function(rows) {
    terms <- list(coef_prior = fit$terms, common_prior = fit$common_terms)[[rows$prior[1]]]
    items <- unique(fit$items[stats::na.omit(rows$item)])
    paste0(
      sprintf("`%s` for ", rows$prior[1]),
      if (is.null(terms)) "the intercept" else quote_labels(unique(terms[rows$term]), 5),
      if (length(items) > 0) paste(" in", quote_labels(items, 5))
    )
  }, "")
  sprintf(
    paste(
      "The data are in clear conflict with %s. They point to values that the prior all but rules",
      "out, so the estimates are pulled toward the prior and the intervals may miss."
    ),
    paste(parts, collapse = ", and with ")
  )
}

warn_conflict <- function(fit) {
  conflict <- fit$diagnostics[["conflict"]]
  if (!is.null(conflict)) {
    cp_warn(c(conflict, if (fit$settings$standardize) {
      "Check the data and the prior's mean, or give the prior a larger variance."
    } else {
      "Use `standardize = TRUE`, or give the prior a variance that suits the units of your data."
    }), "conflict")
  }
}
