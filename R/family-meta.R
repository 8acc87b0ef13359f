# Estimates with a known covariance, as cp_meta() reads them. Each row of the model is one estimate.

declare_meta_family <- function() {
  no_rows <- "A fit of `cp_meta()` rests on estimates, not on the rows of a study, so it has no"
  new_family(
    title = "meta-analysis", sentence = meta_sentence, ratio = meta_ratio, intercept = FALSE,
    fitted_by = "cp_meta", layouts = "stacked", options = "common",
    check_model = check_correlated_items, java_arguments = meta_arguments,
    count_items = function(fit) data.frame(estimates = item_totals(fit, 1)),
    describe_data = describe_estimates, log_lik = meta_log_lik, simulate = simulate_estimates,
    observed = function(fit) fit$model$response, classical = classical_meta,
    refusals = list(
      newdata = paste(no_rows, "covariates from which to predict. `cp_effects()` has the effects."),
      model_frame = paste(no_rows, "model frame. `cp_unpooled()` has the estimates."),
      sigma = paste(no_rows, "residual standard deviation."),
      pearson_residuals = no_scaled_residuals, deviance_residuals = no_scaled_residuals
    )
  )
}

no_scaled_residuals <- paste(
  "A fit of `cp_meta()` has only response residuals, which are the estimates minus the fitted",
  "effects. Divide them by the standard errors to standardize them."
)

# Estimates of an unstated kind are exponentiated only when the user asks for ratios.
meta_ratio <- function(fit) {
  measure <- fit$model[["measure"]]
  if (is.null(measure)) {
    return(structure(effect_measures[["log ratio"]], assumed = TRUE))
  }
  effect_measures[[measure]]
}

describe_estimates <- function(fit) {
  noun <- if (has_correlated_items(fit$model)) "correlated estimate" else "estimate"
  paste(number_of(length(fit$model$item), noun), "for", number_of(length(fit$items), "item"))
}

meta_sentence <- function(fit) {
  model <- fit$model
  errors <- if (has_correlated_items(model)) {
    "their covariance within and between items"
  } else if (anyDuplicated(model$block)) {
    "their covariance within each item, and with different items independent"
  } else {
    "their standard errors, and independently of each other"
  }
  units <- sprintf("%s for %s", format_figure(1 / model$scaling$scale), all_terms(fit))
  paste(c(
    sprintf(
      "In a Bayesian meta-analysis, we took the estimated %ss to be %s, with %s.",
      c(model[["measure"]], "effect")[1], "normally distributed about their true values", errors
    ),
    if (fit$settings$standardize) {
      sprintf(paste(
        "The priors applied to each term's effects in units of the largest absolute estimate less",
        "two standard errors, or of twice the median standard error if that was larger (%s)."
      ), list_some(units, 6))
    }
  ), collapse = " ")
}

check_correlated_items <- function(fit) {
  if (has_correlated_items(fit$model) && !inherits(fit$coef_prior, "cp_alike")) {
    cp_abort(c(
      sprintf(
        "A `covariance` between different items cannot be combined with `%s()`.",
        class(fit$coef_prior)[1]
      ),
      "For clusters whose items have identical effects, use `coef_prior = cp_alike(within = 0)`."
    ))
  }
}

# What org.centpart.bridge.EstimatesDecoder reads.
meta_arguments <- function(fit) {
  model <- fit$model
  scale <- model$scaling$scale[model$term]
  blocks <- block_rows(model)
  scaled <- Map(function(x, rows) x * tcrossprod(scale[rows]), model$covariances, blocks)
  errors <- split_errors(model, scaled)
  pack <- function(x) x[upper.tri(x, diag = TRUE)]
  rows <- unlist(blocks, use.names = FALSE)
  list(
    item = model$item[rows] - 1L, term = model$term[rows] - 1L,
    estimates = (model$response * scale)[rows], block_sizes = unname(lengths(blocks)),
    covariance = unlist(lapply(errors$covariances, pack)), latent = ncol(errors$loadings),
    loadings = c(t(errors$loadings[rows, , drop = FALSE])),
    guide = lapply(if (has_correlated_items(model)) guide_precisions(model, errors), pack)
  )
}

# The density of each estimate given the others, which is what leaving one out needs (Burkner,
# Gabry and Vehtari 2021, Computational Statistics 36).
meta_log_lik <- function(fit, rows, units, draws) {
  model <- fit$model
  blocks <- unique(model$block[units$row])
  members <- block_rows(model)[blocks]
  at <- unlist(members, use.names = FALSE)
  out <- by_draw(model$response[at], draws) - own_predictor(fit, rows, at, draws)
  ends <- cumsum(lengths(members))
  for (b in seq_along(blocks)) {
    own <- seq(to = ends[b], length.out = length(members[[b]]))
    precision <- chol2inv(chol(model$covariances[[blocks[b]]]))
    variance <- by_draw(1 / diag(precision), draws)
    errors <- (out[, own, drop = FALSE] %*% precision) * variance
    out[, own] <- stats::dnorm(errors, sd = sqrt(variance), log = TRUE)
  }
  out[, match(units$row, at), drop = FALSE]
}

simulate_estimates <- function(fit, rows, at, draws) {
  model <- fit$model
  out <- own_predictor(fit, rows, at, draws)
  for (own in split(seq_along(at), model$block[at])) {
    root <- chol(model$covariances[[model$block[at[own[1]]]]])
    if (length(own) < nrow(root)) {
      cp_abort(
        "So many correlated estimates cannot be simulated at once. Ask for fewer draws.", "limit"
      )
    }
    noise <- matrix(stats::rnorm(length(draws) * length(own)), length(draws))
    out[, own] <- out[, own] + noise %*% root
  }
  out
}

# The estimates are their own maximum-likelihood fit. See classical_fit() for the fields.
classical_meta <- function(fit) {
  model <- fit$model
  size <- ncol(model$x)
  estimates <- function() {
    none <- list(
      estimate = rep(NA_real_, size), covariance = matrix(0, size, size), df = Inf,
      diverges = logical(size), cases = NA_real_
    )
    own <- rep(list(none), length(fit$items))
    for (rows in block_rows(model)) {
      covariance <- as.matrix(model$covariances[[model$block[rows[1]]]])
      for (part in split(seq_along(rows), model$item[rows])) {
        item <- model$item[rows[part[1]]]
        terms <- model$term[rows[part]]
        own[[item]]$estimate[terms] <- model$response[rows[part]]
        own[[item]]$covariance[terms, terms] <- covariance[part, part]
      }
    }
    own
  }
  list(
    estimates = estimates,
    tests = function(terms, own) lapply(terms, cochran_test, model = model)
  )
}

# With the covariance known, the likelihood-ratio statistic is the generalized Cochran's Q.
cochran_test <- function(term, model) {
  rows <- which(model$term == term)
  whitened <- cbind(1, model$response[rows]) / model$std.error[rows]
  groups <- split(seq_along(rows), model$block[rows])
  for (own in groups[lengths(groups) > 1]) {
    block <- model$block[rows[own[1]]]
    within <- match(rows[own], which(model$block == block))
    root <- chol(stats::cov2cor(model$covariances[[block]][within, within]))
    whitened[own, ] <- backsolve(root, whitened[own, ], transpose = TRUE)
  }
  residuals <- stats::lm.fit(whitened[, 1, drop = FALSE], whitened[, 2])$residuals
  list(statistic = sum(residuals^2), df = length(rows) - 1L)
}
