# From draws on the sampler's scale to draws in the user's units, with names.

unscale_draws <- function(draws, fit) {
  map <- coefficient_map(fit)
  clustered <- seq_along(fit$terms)
  common <- length(fit$terms) + seq_along(fit$common_terms)
  own <- map[clustered, clustered, drop = FALSE]
  # A common interaction of a clustered term adds the same amount to every item's coefficient.
  crossing <- map[clustered, common, drop = FALSE]
  added <- if (any(crossing != 0)) tcrossprod(draws$common, crossing)
  slopes <- function(x, draw = seq_len(nrow(x))) {
    x <- map_rows(x, own)
    if (is.null(added)) x else x + added[draw, , drop = FALSE]
  }
  if (length(clustered) == 0) draws$beta <- matrix(0, sum(draws$clusters), 0)
  draws$beta <- slopes(draws$beta, rep(seq_along(draws$clusters), draws$clusters))
  if (!is.null(draws$coef_mean)) draws$coef_mean <- slopes(draws$coef_mean)
  # The terms vary independently on the sampler's scale, so their variances add.
  for (name in intersect(c("within", "between"), names(draws))) {
    draws[[name]] <- sqrt(map_rows(draws[[name]]^2, own^2))
  }
  if (!is.null(draws$item_beta)) {
    for (item in seq_along(fit$items)) {
      draws$item_beta[, item, ] <- slopes(matrix(draws$item_beta[, item, ], ncol = ncol(own)))
    }
    dimnames(draws$item_beta) <- list(NULL, fit$items, fit$terms)
  }
  if (!is.null(draws$sigma)) draws$sigma <- draws$sigma * fit$model$scaling$response_scale
  if (length(common) > 0) draws$common <- map_rows(draws$common, map[common, common, drop = FALSE])
  dimnames(draws$partition) <- list(NULL, fit$items)
  if (!is.null(draws$intercept)) draws$intercept <- unscale_intercepts(draws, fit)
  draws
}

# The user's coefficients are this matrix times the sampler's, the clustered ones first.
coefficient_map <- function(fit) {
  scaling <- fit$model$scaling
  terms <- all_terms(fit)
  mixing <- if (is.null(scaling$mixing)) diag(length(terms)) else scaling$mixing
  structure(mixing * (scaling$response_scale / scaling$scale), dimnames = list(terms, terms))
}

# Applies `map` to each row of `x`. Most of a map is zeros.
map_rows <- function(x, map) {
  mapped <- x
  for (j in seq_len(nrow(map))) {
    from <- which(map[j, ] != 0)
    mapped[, j] <- x[, from, drop = FALSE] %*% map[j, from]
  }
  dimnames(mapped) <- list(NULL, rownames(map))
  mapped
}

# The other draws are in the user's units already.
unscale_intercepts <- function(draws, fit) {
  scaling <- fit$model$scaling
  center <- scaling$center[seq_along(fit$terms)]
  origin <- scaling$response_center
  if (length(fit$common_terms) > 0) {
    common <- length(fit$terms) + seq_along(fit$common_terms)
    origin <- origin - drop(draws$common %*% scaling$center[common])
  }
  intercept <- draws$intercept * scaling$response_scale + origin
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
