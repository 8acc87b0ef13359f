# The sampler proposes moves as if each item had an independent error, beside at most one error that
# all items hold. For correlated items, these functions choose such errors to resemble the true
# covariance. The choice affects how fast the chains mix, and never their posterior.

# A precision matrix over the terms for each item, and then one for the shared error, if any.
guide_precisions <- function(model, covariances) {
  size <- ncol(model$x)
  blocks <- Map(function(covariance, rows) {
    list(covariance = covariance, term = model$term[rows], item = model$item[rows])
  }, covariances, block_rows(model))
  shared <- shared_error(blocks, size)
  precisions <- rep(list(matrix(0, size, size)), max(model$item))
  for (block in blocks) {
    if (!is.null(shared)) block <- without_error(block, shared)
    joint <- chol2inv(chol(block$covariance))
    for (own in split(seq_along(block$item), block$item)) {
      # An item's precision on its own lets proposals go too far, and that given the other items
      # holds them too near.
      alone <- chol2inv(chol(block$covariance[own, own]))
      terms <- block$term[own]
      precisions[[block$item[own[1]]]][terms, terms] <- geometric_mean(alone, joint[own, own])
    }
  }
  c(precisions, if (!is.null(shared)) list(chol2inv(chol(shared))))
}

# The covariance of an error that all items hold, as they do when they share their controls; NULL if
# it is too small to matter. The variance of the pooled effects is that of this error plus what the
# items' remaining errors would give if they were independent, which is solved by iteration.
shared_error <- function(blocks, size) {
  pooled <- pooled_variance(blocks, size)
  root <- chol(pooled)
  parts <- unlist(recursive = FALSE, lapply(blocks, function(block) {
    lapply(split(seq_along(block$item), block$item), function(own) {
      list(covariance = block$covariance[own, own, drop = FALSE], term = block$term[own])
    })
  }))
  shared <- 0 * pooled
  for (step in 1:10) {
    apart <- pooled_variance(lapply(parts, without_error, shared), size)
    # Shares of the pooled variance between 0 and 1 keep every covariance positive definite.
    shares <- relative_eigen(pooled - apart, root)
    shared <- from_relative_eigen(pmin(pmax(shares$values, 1e-3), 1 - 1e-4), shares, root)
  }
  if (shares$values[1] > 0.5) shared
}

# The covariance of the generalized least-squares estimates of one effect for each term.
pooled_variance <- function(blocks, size) {
  precision <- 0
  for (block in blocks) {
    marks <- diag(size)[block$term, , drop = FALSE]
    precision <- precision + crossprod(backsolve(chol(block$covariance), marks, transpose = TRUE))
  }
  chol2inv(chol(precision))
}

without_error <- function(block, error) {
  block$covariance <- block$covariance - error[block$term, block$term]
  block
}

geometric_mean <- function(a, b) {
  root <- chol(a)
  ratios <- relative_eigen(b, root)
  from_relative_eigen(sqrt(ratios$values), ratios, root)
}

# The eigenvalues and eigenvectors of `x` in the coordinates in which crossprod(root) is 1.
relative_eigen <- function(x, root) {
  inverse <- backsolve(root, diag(nrow(root)))
  eigen(crossprod(inverse, x %*% inverse), symmetric = TRUE)
}

from_relative_eigen <- function(values, decomposition, root) {
  crossprod(sqrt(values) * crossprod(decomposition$vectors, root))
}
