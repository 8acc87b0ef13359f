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
  response <- c(0, 1)
  if (!standardize) {
    columns[] <- c(0, 1)
  } else if (family == "gaussian") {
    response <- column_scaling(pick(model$response - model$offset), counts, binary = FALSE)
  }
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
  if (!is.null(draws$coef_mean)) draws$coef_mean <- slopes(draws$coef_mean, clustered, fit$terms)
  if (!is.null(draws$sigma)) draws$sigma <- draws$sigma * scaling$response_scale
  origin <- scaling$response_center
  if (length(common) > 0) {
    draws$common <- slopes(draws$common, common, fit$common_terms)
    origin <- origin - drop(draws$common %*% scaling$center[common])
  }
  shift <- drop(draws$beta %*% scaling$center[clustered])
  for (item in seq_along(fit$items)) {
    rows <- draws$first_row + draws$partition[, item] - 1L
    scaled <- draws$intercept[, item] * scaling$response_scale
    draws$intercept[, item] <- scaled + origin - shift[rows]
  }
  dimnames(draws$intercept) <- dimnames(draws$partition) <- list(NULL, fit$items)
  draws
}
