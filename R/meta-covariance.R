# The covariance of the estimates of cp_meta(). It is stored as blocks that are independent of each
# other, so that its size grows only with the estimates that are in fact correlated.

# Factoring a block takes time that grows with the cube of its size.
most_correlated_estimates <- 4000

as_covariance <- function(covariance, rows) {
  if (is.data.frame(covariance) || inherits(covariance, "Matrix")) {
    covariance <- as.matrix(covariance)
  }
  if (!is.matrix(covariance) || !is.numeric(covariance)) {
    abort_argument("covariance", "a matrix of numbers", covariance)
  }
  if (any(dim(covariance) != rows)) {
    cp_abort(sprintf(
      "`covariance` must have a row and a column for each of the %d rows of `data`, but is %s.",
      rows, paste(dim(covariance), collapse = " by ")
    ))
  }
  covariance
}

# The matrix is matched by position, so names that tell of another order must not pass unnoticed.
check_covariance_order <- function(covariance, estimates, items) {
  item <- items[estimates$item]
  joined <- lapply(c(":", ".", "_", " ", ","), function(sep) {
    list(paste(item, estimates$term, sep = sep), paste(estimates$term, item, sep = sep))
  })
  for (expected in c(list(item, estimates$term), unlist(joined, recursive = FALSE))) {
    for (names in Filter(function(names) setequal(names, expected), dimnames(covariance))) {
      first <- which(names != expected)[1]
      if (!is.na(first)) {
        cp_abort(c(
          "`covariance` must be in the order of the rows of `data`, but its names are not.",
          sprintf(
            "Row %d of `data` is %s, and that of `covariance` is %s.",
            first, quote_labels(expected[first]), quote_labels(names[first])
          )
        ))
      }
    }
  }
}

# The standard errors that the covariance implies, set against those in the table, if any.
covariance_errors <- function(covariance, estimates) {
  variance <- unname(diag(covariance))
  unusable <- !is.finite(variance) | variance <= 0
  if (!any(unusable)) unusable <- !is.finite(rowSums(covariance))
  if (any(unusable)) {
    cp_abort(sprintf(
      "`covariance` must be positive definite, but has %s for %s.",
      "a missing or infinite entry, or a variance that is not above zero,",
      name_estimates(estimates[unusable, ])
    ))
  }
  differs <- which(abs(log(sqrt(variance) / estimates$std.error)) > log(1.1))
  if (length(differs) > 0 && all(abs(variance - 1) < 1e-8)) {
    cp_abort(c(
      "`covariance` has ones on its diagonal, so it seems to hold correlations.",
      "Multiply it by `outer(data$std.error, data$std.error)`."
    ))
  }
  if (length(differs) > 0) {
    cp_warn(c(
      sprintf(
        "`std.error` differs by more than 10%% from what `covariance` implies for %s.",
        name_estimates(estimates[differs, ])
      ),
      "`covariance` is used. Check that it is in the order of the rows of `data`.",
      "If the difference is intended, as with a robust covariance, leave out `std.error`."
    ), "covariance")
  }
  sqrt(variance)
}

# Each estimate's `block`, and the blocks' `covariances`. `names` are those of the estimates.
independent_blocks <- function(covariance, names) {
  linked <- covariance != 0 | t(covariance) != 0
  block <- integer(nrow(linked))
  for (first in seq_along(block)) {
    found <- if (block[first] == 0) first
    while (length(found) > 0) {
      block[found] <- first
      found <- which(block == 0 & rowSums(linked[, found, drop = FALSE]) > 0)
    }
  }
  block <- match(block, unique(block))
  covariances <- lapply(unname(split(seq_along(block), block)), function(rows) {
    check_covariance(covariance[rows, rows, drop = FALSE], names[rows], "`covariance`")
  })
  list(block = block, covariances = covariances)
}

# Returns the matrix without names and exactly symmetric. Its variances must be positive already.
check_covariance <- function(covariance, names, source) {
  if (nrow(covariance) > most_correlated_estimates) {
    cp_abort(sprintf(
      "%s links %d estimates with each other, but at most %d can be fitted. Pick fewer `terms`.",
      source, nrow(covariance), most_correlated_estimates
    ), "limit")
  }
  covariance <- unname(covariance)
  correlation <- stats::cov2cor(covariance)
  uneven <- which(abs(correlation - t(correlation)) > 1e-6, arr.ind = TRUE)
  if (nrow(uneven) > 0) {
    cp_abort(sprintf(
      "%s must be symmetric, but has two different values for %s with %s.",
      source, names[uneven[1, 2]], names[uneven[1, 1]]
    ))
  }
  factor <- suppressWarnings(chol(correlation, pivot = TRUE, tol = 1e-12))
  dependent <- attr(factor, "pivot")[-seq_len(attr(factor, "rank"))]
  if (length(dependent) > 0) {
    cp_abort(c(
      sprintf("%s is not positive definite.", source),
      sprintf(
        "The correlations of %s with the other estimates are perfect or impossible.",
        list_some(names[sort(dependent)], 5)
      ),
      paste(
        "This happens when one outcome repeats another, when correlations were rounded, or when a",
        "robust covariance rests on fewer clusters than there are estimates."
      )
    ))
  }
  (covariance + t(covariance)) / 2
}

block_rows <- function(model) {
  split(seq_along(model$block), model$block)
}

has_correlated_items <- function(model) {
  any(model$item != model$item[match(model$block, model$block)])
}
