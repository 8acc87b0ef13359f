# The sampler moves the items as if their errors were independent, and stalls where they are
# strongly correlated. So the errors are written as `loadings` times a few standard normal
# variables, which are sampled as further common coefficients, plus a rest that is nearly
# independent across items. This changes how fast the chains mix, and never the posterior.

# An iteration takes time in proportion to the items times the square of the columns.
latent_work <- 3e5

# Returns the `covariances` of the rest, by block, and the `loadings`, with a row for each estimate.
split_errors <- function(model, covariances) {
  blocks <- block_rows(model)
  spanning <- which(vapply(blocks, function(rows) any(model$item[rows] != model$item[rows[1]]), NA))
  columns <- floor(sqrt(latent_work / max(model$item))) - ncol(model$x)
  loadings <- matrix(0, length(model$item), 0)
  for (b in spanning) {
    rows <- blocks[[b]]
    own <- shared_loadings(covariances[[b]], model$item[rows], columns %/% length(spanning))
    covariances[[b]] <- covariances[[b]] - tcrossprod(own)
    placed <- matrix(0, length(model$item), ncol(own))
    placed[rows, ] <- own
    loadings <- cbind(loadings, placed)
  }
  list(covariances = covariances, loadings = loadings)
}

# At most `most` columns. They take the largest eigenvalues of the covariance, relative to each
# item's covariance given the other items, down to the next one.
shared_loadings <- function(covariance, item, most) {
  n <- length(item)
  if (most < 1) {
    return(matrix(0, n, 0))
  }
  precision <- chol2inv(chol(covariance))
  items <- split(seq_len(n), item)
  roots <- lapply(items, function(own) chol(precision[own, own]))
  by_item <- function(x, f) {
    for (i in seq_along(items)) x[items[[i]], ] <- f(roots[[i]], x[items[[i]], , drop = FALSE])
    x
  }
  relative <- by_item(t(by_item(covariance, `%*%`)), `%*%`)
  found <- leading_eigen(relative, min(most + 1, n))
  # The sampler copes with a rest whose variances differ by half.
  kept <- seq_len(sum(found$values > 1.5 * min(found$values)))
  values <- found$values[kept]
  # In this form the rest is positive definite, however inexact the eigenvectors.
  sizes <- sqrt(values - found$values[length(kept) + 1]) / values
  loadings <- relative %*% sweep(found$vectors[, kept, drop = FALSE], 2, sizes, `*`)
  fix_rotation(by_item(loadings, backsolve))
}

# Any rotation of the loadings would serve, and rounding decides which one eigen() gives. Turning
# them toward a fixed matrix keeps a seed's draws the same in other units and on other machines.
fix_rotation <- function(loadings) {
  if (ncol(loadings) == 0) {
    return(loadings)
  }
  turn <- svd(crossprod(loadings, sin(outer(seq_len(nrow(loadings))^2, seq_len(ncol(loadings))))))
  loadings %*% tcrossprod(turn$u, turn$v)
}

# By subspace iteration, since eigen() would take minutes for thousands of estimates.
leading_eigen <- function(x, count) {
  basis <- x[, evenly_spaced(nrow(x), count), drop = FALSE]
  for (step in 1:4) basis <- qr.Q(qr(x %*% basis, LAPACK = TRUE))
  found <- eigen(crossprod(basis, x %*% basis), symmetric = TRUE)
  list(values = found$values, vectors = basis %*% found$vectors)
}

# For each item, the curvature that shapes its proposals, over the terms and the latent variables.
guide_precisions <- function(model, errors) {
  columns <- cbind(model$x, errors$loadings)
  precisions <- rep(list(0), max(model$item))
  blocks <- block_rows(model)
  for (b in seq_along(blocks)) {
    covariance <- errors$covariances[[b]]
    joint <- chol2inv(chol(covariance))
    for (own in split(seq_along(blocks[[b]]), model$item[blocks[[b]]])) {
      # An item's precision on its own lets proposals go too far, and that given the other items
      # holds them too near.
      precision <- geometric_mean(chol2inv(chol(covariance[own, own])), joint[own, own])
      x <- columns[blocks[[b]][own], , drop = FALSE]
      item <- model$item[blocks[[b]][own[1]]]
      precisions[[item]] <- precisions[[item]] + crossprod(x, precision %*% x)
    }
  }
  precisions
}

geometric_mean <- function(a, b) {
  root <- chol(a)
  inverse <- backsolve(root, diag(nrow(root)))
  ratios <- eigen(crossprod(inverse, b %*% inverse), symmetric = TRUE)
  crossprod(ratios$values^0.25 * crossprod(ratios$vectors, root))
}
