# The scale on which the priors apply and the sampler works, and the way back to the user's units.
# The sampler sees (x - center) / scale; Java does that subtraction, so R holds no second matrix.

model_scaling <- function(model, family, standardize) {
  counts <- model$weights * model$trials
  used <- if (min(counts) == 0) which(counts > 0)
  if (!is.null(used)) counts <- counts[used]
  pick <- function(x) if (is.null(used)) x else x[used]
  columns <- vapply(
    seq_len(ncol(model$x)), function(j) column_scaling(pick(model$x[, j]), counts), numeric(2)
  )
  overflow <- !is.finite(colSums(columns))
  if (any(overflow)) {
    name <- colnames(model$x)[overflow][1]
    cp_abort(sprintf("`%s` holds numbers too large to compute with; rescale it.", name))
  }
  constant <- columns[2, ] == 0
  if (any(constant)) {
    cp_inform(sprintf(
      "The data say nothing of the effect of %s, which is the same in every row.",
      quote_labels(colnames(model$x)[constant])
    ), "constant")
  }
  if (!standardize) columns[] <- c(0, 1)
  response <- if (standardize) family$response_scaling(model) else c(0, 1)
  nonzero <- function(scale) replace(scale, scale == 0, 1)
  list(
    center = columns[1, ], scale = nonzero(columns[2, ]),
    response_center = response[1], response_scale = nonzero(response[2])
  )
}

# The center and scale of a column whose rows stand for `counts` observations each, so that counted
# and expanded data have one posterior. A constant column has scale 0.
column_scaling <- function(x, counts, binary = TRUE) {
  low <- min(x)
  width <- max(x) - low
  if (!is.finite(width)) {
    return(c(NaN, NaN))
  }
  # 0.1 + 0.2 and 0.3 are one value.
  if (width <= 1e-14 * abs(low)) {
    return(c(low, 0))
  }
  # Written so that R makes one temporary vector: this is most of the work on wide binary data.
  if (binary && min(abs(x - low - width / 2)) > width * (0.5 - 1e-12)) {
    return(c(low, width))
  }
  unit <- (x - low) / width
  total <- sum(counts)
  mean <- sum(counts * unit) / total
  squares <- sum(counts * (unit - mean)^2)
  c(low + width * mean, width * sqrt(squares / if (total >= 2) total - 1 else total / 2))
}

# The columns, which Java centers and scales.
column_arguments <- function(model) {
  list(
    columns = lapply(seq_len(ncol(model$x)), function(j) model$x[, j]),
    x_center = model$scaling$center, x_scale = model$scaling$scale
  )
}

# Draws on the sampler's scale as draws in the user's units, with names.
unscale_draws <- function(draws, fit) {
  scaling <- fit$model$scaling
  clustered <- seq_along(fit$terms)
  common <- length(fit$terms) + seq_along(fit$common_terms)
  slopes <- function(x, columns, terms) {
    factors <- scaling$response_scale / scaling$scale[columns]
    for (j in which(factors != 1)) x[, j] <- x[, j] * factors[j]
    dimnames(x) <- list(NULL, terms)
    x
  }
  if (length(clustered) == 0) draws$beta <- matrix(0, sum(draws$clusters), 0)
  draws$beta <- slopes(draws$beta, clustered, fit$terms)
  for (name in intersect(c("coef_mean", "within", "between"), names(draws))) {
    draws[[name]] <- slopes(draws[[name]], clustered, fit$terms)
  }
  if (!is.null(draws$item_beta)) {
    for (j in clustered) draws$item_beta[, , j] <- draws$item_beta[, , j] / scaling$scale[j]
    dimnames(draws$item_beta) <- list(NULL, fit$items, fit$terms)
  }
  if (!is.null(draws$sigma)) draws$sigma <- draws$sigma * scaling$response_scale
  if (length(common) > 0) draws$common <- slopes(draws$common, common, fit$common_terms)
  dimnames(draws$partition) <- list(NULL, fit$items)
  draws$intercept <- if (family_of(fit)$intercept) unscale_intercepts(draws, fit)
  draws
}

# The other draws are in the user's units already.
unscale_intercepts <- function(draws, fit) {
  scaling <- fit$model$scaling
  center <- scaling$center[seq_along(fit$terms)]
  intercept <- draws$intercept * scaling$response_scale + scaling$response_center
  if (length(fit$common_terms) > 0) {
    common <- length(fit$terms) + seq_along(fit$common_terms)
    intercept <- intercept - drop(draws$common %*% scaling$center[common])
  }
  shift <- drop(draws$beta %*% center)
  for (item in seq_along(fit$items)) {
    intercept[, item] <- intercept[, item] - if (is.null(draws$item_beta)) {
      shift[draws$first_row + draws$partition[, item] - 1L]
    } else {
      drop(matrix(draws$item_beta[, item, ], nrow(intercept)) %*% center)
    }
  }
  dimnames(intercept) <- list(NULL, fit$items)
  intercept
}
