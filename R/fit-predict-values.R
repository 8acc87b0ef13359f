# What predict() and the posterior_ functions compute, and the shape in which they return it.

prediction_summaries <- function(se, limits, level) {
  quantile_of <- function(p) {
    function(x) {
      vapply(seq_len(ncol(x)), function(j) {
        stats::quantile(x[, j], p, names = FALSE, na.rm = TRUE)
      }, numeric(1))
    }
  }
  spread <- function(x) sqrt(colSums(sweep(x, 2, colMeans(x))^2) / (nrow(x) - 1))
  c(
    list(fit = colMeans), if (se) list(se = spread),
    if (limits) list(lwr = quantile_of((1 - level) / 2), upr = quantile_of((1 + level) / 2))
  )
}

# NULL when a row is predicted for its own item only.
outcome_names <- function(fit, type) {
  if (shares_rows(fit)) {
    c(if (type == "response" && family_of(fit)$competing) fit$model$control, fit$items)
  }
}

# For each of outcome_names(), or for the rows' own items, a matrix of draws by rows.
predicted_values <- function(fit, rows, at, draws, type) {
  etas <- if (shares_rows(fit)) {
    item_predictors(fit, rows, at, draws)
  } else {
    list(own_predictor(fit, rows, at, draws))
  }
  inverse_link <- prediction_link(fit, type)
  if (is.null(inverse_link)) etas else inverse_link(etas)
}

# Under na.exclude, the rows that were dropped come back as NA.
pad_excluded <- function(fit, values) {
  kept <- stats::setNames(seq_len(nrow(values)), rownames(values))
  rows <- stats::napredict(fit$model$na.action, kept)
  values <- values[rows, , , drop = FALSE]
  rownames(values) <- names(rows)
  values
}

# Drops the dimension of the outcomes where there are none, and that of a single layer.
prediction_layers <- function(values, layers) {
  values <- values[, , layers, drop = FALSE]
  keep <- c(TRUE, !is.null(colnames(values)), length(layers) > 1)
  if (sum(keep) == 1) {
    return(stats::setNames(as.vector(values), rownames(values)))
  }
  array(values, dim(values)[keep], dimnames(values)[keep])
}
