# Whether a prior on a coefficient or an intercept is in clear conflict with the data, in the sense
# of Evans and Moshonov (2006): the data lie far out in the distribution that the prior predicts.

# `z` is the least conflict in standard deviations, and more with many parameters, so that `level`
# bounds the chance of a false alarm. `pull` is in posterior standard deviations. A prior `rules` a
# term if that share of its variance is left in every item, and is `narrow` if the items may differ
# by less than that variance. `work` bounds the time that the classical fits take.
conflict_limits <- list(
  z = 3.5, level = 0.005, pull = 0.25, rules = 0.4, narrow = 0.25, draws = 1000, work = 2e8
)

# Two sentences, or NULL. The draws of `fit` are on the sampler's scale.
prior_conflict <- function(fit) {
  draws <- evenly_spaced(count_draws(fit), conflict_limits$draws)
  table <- parameter_moments(fit, draws)
  least <- max(conflict_limits$z, stats::qnorm(1 - conflict_limits$level / (2 * nrow(table))))
  z <- pmax(posterior_conflict(fit, table, draws, least), classical_conflict(fit, table))
  describe_conflict(fit, table[z > least, ])
}

# With prior variance v and posterior variance s^2, the prior predicts a posterior mean with
# variance v - s^2 about its own. The conflict counts only if the prior also moved the estimate.
posterior_conflict <- function(fit, table, draws, least) {
  gap <- abs(table$mean - table$prior_mean)
  spread <- pmax(table$prior_variance - table$variance, 0)
  z <- numeric(nrow(table))
  # The chains' error can only lessen a conflict, so it is worked out for the candidates alone.
  for (i in utils::head(intersect(order(-gap), which(gap > least * sqrt(spread))), 100)) {
    size <- suppressWarnings(posterior::ess_basic(draws_of_parameter(fit, table[i, ], draws)))
    if (!isTRUE(size >= 20)) next
    spread[i] <- spread[i] + 3 * table$variance[i] * sqrt(2 / size)
    moved <- gap[i] * sqrt(table$variance[i]) / spread[i] > conflict_limits$pull
    z[i] <- moved * gap[i] / sqrt(spread[i])
  }
  z
}

# Where the prior rules a term, the draws show too little of the data, however far away they point.
# Each item's maximum-likelihood estimate is then compared with the prior, in the user's units. A
# narrow prior on the differences between items is judged by the estimate's gap to its posterior.
classical_conflict <- function(fit, table) {
  column <- table$term + length(fit$terms) * (table$prior == "common_prior")
  column[table$prior == "intercept_prior"] <- NA
  ruled <- tapply(table$variance / table$prior_variance, column, min) > conflict_limits$rules
  learned <- learned_variance(fit)
  narrow <- learned > 0 & learned < conflict_limits$narrow & all_terms(fit) %in% fit$terms
  z <- numeric(nrow(table))
  if (!any(ruled | narrow) || !is.null(classical_refusal(fit)) || is_slow_classical(fit)) {
    return(z)
  }
  map <- coefficient_map(fit)
  estimates <- classical_fit(fit, 1)$estimates()
  for (item in seq_along(estimates)) {
    own <- estimates[[item]]
    rows <- which(!is.na(column) & table$item %in% c(item, NA))
    from <- function(mean, variance) {
      drop(abs(own$estimate - map %*% mean) / sqrt(map^2 %*% variance + diag(own$covariance)))
    }
    found <- pmax(
      c(ruled) * from(table$prior_mean[rows], table$prior_variance[rows]),
      narrow * from(table$mean[rows], table$variance[rows] + learned)
    )
    z[rows] <- pmax(z[rows], replace(found, own$diverges, 0), na.rm = TRUE)
  }
  z
}

is_slow_classical <- function(fit) {
  items <- length(fit$items)
  passes <- if (fit$model$layout == "stacked") 1 else items
  if (family_of(fit)$competing) passes <- passes * max(items / 10, 1)
  passes * nrow(fit$model$x) * (ncol(fit$model$x) + 1)^2 > conflict_limits$work
}

describe_conflict <- function(fit, table) {
  if (nrow(table) == 0) {
    return(NULL)
  }
  parts <- vapply(split(table, table$prior), function(rows) {
    terms <- list(coef_prior = fit$terms, common_prior = fit$common_terms)[[rows$prior[1]]]
    items <- unique(fit$items[sort(rows$item)])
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
