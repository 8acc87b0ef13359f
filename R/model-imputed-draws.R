# A fit to several imputed data sets. `fit$model` is the model of the first, and `fit$imputed` has
# that of each, without the terms that they share. The draws are stacked imputation after
# imputation, and within each chain after chain.

count_imputations <- function(fit) {
  max(length(fit[["imputed"]]), 1L)
}

# `settings$chains` counts the chains of one imputation.
count_chains <- function(fit) {
  fit$settings$chains * count_imputations(fit)
}

# The fit to one imputed data set, without diagnostics. Any other fit is its own first imputation.
imputation_fit <- function(fit, imputation) {
  if (count_imputations(fit) == 1) {
    return(fit)
  }
  if (!is.null(fit$draws)) {
    each <- count_draws(fit) / count_imputations(fit)
    fit$draws <- slice_draws(fit$draws, (imputation - 1) * each + seq_len(each))
  }
  fit$model <- c(fit$imputed[[imputation]], list(terms = fit$model$terms))
  fit$imputed <- fit$diagnostics <- fit$sampler_stats <- NULL
  fit
}

# The fields of the draws that have a row for each cluster of each draw.
cluster_fields <- c("beta", "sigma")

# `kept` are consecutive draws.
slice_draws <- function(draws, kept) {
  clusters <- draws$first_row[kept[1]] - 1L + seq_len(sum(draws$clusters[kept]))
  for (name in names(draws)) {
    x <- draws[[name]]
    rows <- if (name %in% cluster_fields) clusters else kept
    draws[[name]] <- switch(max(length(dim(x)), 1),
      x[rows], x[rows, , drop = FALSE], x[rows, , , drop = FALSE]
    )
  }
  draws$first_row <- draws$first_row - draws$first_row[1] + 1L
  draws
}

# The draws of several runs as one. The result is filled in place, since it can be large.
stack_draws <- function(runs) {
  stack <- function(name) {
    parts <- lapply(runs, `[[`, name)
    if (length(dim(parts[[1]])) < 3) {
      return(do.call(if (is.matrix(parts[[1]])) rbind else c, parts))
    }
    size <- dim(parts[[1]])
    joined <- array(0, size * c(length(parts), 1, 1))
    for (i in seq_along(parts)) joined[(i - 1) * size[1] + seq_len(size[1]), , ] <- parts[[i]]
    joined
  }
  draws <- lapply(stats::setNames(nm = names(runs[[1]])), stack)
  draws$first_row <- cumsum(draws$clusters) - draws$clusters + 1L
  draws
}

# What needs the fitted rows has no one answer when they differ between the imputations.
imputed_refusal <- function(fit, method) {
  if (count_imputations(fit) > 1 && method %in% c("log_lik", "residuals", "fitted_rows")) {
    c(
      "This needs the rows that were fitted, and they differ between the imputed data sets.",
      if (method == "fitted_rows") {
        "Give the rows that you want as `newdata`, such as `mice::complete(imputed, 1)`."
      } else {
        "Fit one imputed data set at a time for this, as with `data = mice::complete(imputed, 1)`."
      }
    )
  }
}
