# A fit to several imputed data sets. `fit$imputed` has the model of each, and `fit$model` is the
# first. The draws are stacked imputation after imputation, and within each chain after chain.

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
  fit$model <- fit$imputed[[imputation]]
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
