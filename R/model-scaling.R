# The scale on which the priors apply and the sampler works. The sampler sees (x - center) / scale,
# times the matrix `mixing` if the model has interactions or powers that need one.

model_scaling <- function(model, frame, family, standardize) {
  rows <- counted_rows(model)
  scaling <- scaling_of_columns(model$x, rows$counts, rows$used)
  overflow <- !is.finite(scaling$center + scaling$scale)
  if (any(overflow)) {
    name <- colnames(model$x)[overflow][1]
    cp_abort(sprintf("`%s` holds numbers too large to compute with; rescale it.", name))
  }
  if (any(scaling$constant)) {
    cp_inform(sprintf(
      "The data say nothing of the effect of %s, which is the same in every row.",
      quote_labels(colnames(model$x)[scaling$constant])
    ), "constant")
  }
  if (!standardize) {
    none <- numeric(ncol(model$x))
    return(list(center = none, scale = none + 1, response_center = 0, response_scale = 1))
  }
  response <- family$response_scaling(model)
  scaling <- c(scaling[c("center", "scale")], list(
    response_center = response[1], response_scale = if (response[2] == 0) 1 else response[2]
  ))
  mix_products(scaling, model, frame)
}

# The rows that count (`used`), how many observations each stands for, and their `strata`.
counted_rows <- function(model) {
  counts <- model[["row_counts"]]
  if (is.null(counts)) counts <- model$weights * model$trials
  used <- if (min(counts) > 0) seq_along(counts) else which(counts > 0)
  list(used = used, counts = counts[used], strata = model[["strata"]][used])
}

scaling_of_columns <- function(x, counts, used = seq_len(nrow(x))) {
  columns <- vapply(seq_len(ncol(x)), function(j) column_scaling(x[used, j], counts), numeric(2))
  constant <- columns[2, ] %in% 0
  list(center = columns[1, ], scale = replace(columns[2, ], constant, 1), constant = constant)
}

scale_columns <- function(x, scaling) {
  for (j in seq_len(ncol(x))) x[, j] <- (x[, j] - scaling$center[j]) / scaling$scale[j]
  x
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

# The model matrix as the sampler sees it.
standardized_columns <- function(model) {
  z <- scale_columns(model$x, model$scaling)
  mixing <- model$scaling$mixing
  if (!is.null(mixing)) {
    mixed <- which(colSums(mixing != diag(ncol(z))) > 0)
    z[, mixed] <- z %*% mixing[, mixed]
    # The strata absorb a constant each, which can be large where they stand in for a lower term.
    strata <- model[["strata"]]
    if (!is.null(strata)) z[, mixed] <- subtract_means(z[, mixed, drop = FALSE], strata)
  }
  z
}

# Java centers and scales the columns where it can, so that R holds no further matrix.
column_arguments <- function(model) {
  scaling <- model$scaling
  x <- model$x
  if (!is.null(scaling$mixing)) {
    x <- standardized_columns(model)
    scaling <- list(center = numeric(ncol(x)), scale = rep(1, ncol(x)))
  }
  list(
    columns = lapply(seq_len(ncol(x)), function(j) x[, j]),
    x_center = scaling$center, x_scale = scaling$scale
  )
}
