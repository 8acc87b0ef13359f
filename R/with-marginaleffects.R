# What marginaleffects asks of a model, partly through insight. See ?`cp_fit-packages`.
# nolint start: object_name_linter.

register_with_marginaleffects <- function() {
  known <- getOption("marginaleffects_model_classes")
  options(marginaleffects_model_classes = union(known, "cp_fit"))
}

#' @rawNamespace S3method(marginaleffects::get_predict, cp_fit)
get_predict.cp_fit <- function(model, newdata = NULL, type = "response", ndraws = NULL, ...) {
  fit <- check_fit(model, "model")
  type <- check_choice(type, "type", c("response", "link"))
  newdata <- if (is.null(newdata)) fitted_data(fit) else as.data.frame(newdata)
  rows <- seq_len(nrow(newdata))
  predict <- function(item = NULL) predicted_draws(fit, newdata, item, ndraws, type)
  own <- if (!shares_rows(fit)) new_items(fit, newdata)
  levels <- if (shares_rows(fit)) outcome_names(fit, type) else fit$items
  if (is.null(own)) {
    draws <- if (shares_rows(fit)) predict() else do.call(cbind, lapply(levels, predict))
    group <- rep(levels, each = length(rows))
  } else {
    draws <- predict()
    group <- levels[own]
  }
  draws <- t(matrix(draws, nrow(draws)))
  structure(
    data.frame(
      rowid = if (is.null(newdata[["rowid"]])) rows else newdata[["rowid"]],
      group = factor(group, levels), estimate = apply(draws, 1, stats::median)
    ),
    posterior_draws = draws
  )
}

#' @rawNamespace S3method(marginaleffects::get_coef, cp_fit)
get_coef.cp_fit <- function(model, ...) {
  apply(parameter_matrix(model, pick_coefficients(model)), 2, stats::median)
}

# With no covariance matrix, marginaleffects takes its intervals from the draws.
#' @rawNamespace S3method(marginaleffects::get_vcov, cp_fit)
get_vcov.cp_fit <- function(model, vcov = NULL, ...) {
  if (!is.null(vcov) && !is.logical(vcov)) {
    cp_abort("The intervals of a fit come from its posterior draws, so `vcov` cannot be used.")
  }
  NULL
}

#' @rawNamespace S3method(insight::get_data, cp_fit)
get_data.cp_fit <- function(x, ...) {
  data <- fitted_data(check_fit(x, "x"))
  if (x$model$layout == "rows") row.names(data) <- fitted_row_names(x)
  data
}

# The terms of `common` are predictors too.
#' @rawNamespace S3method(insight::find_formula, cp_fit)
find_formula.cp_fit <- function(x, ...) {
  formula <- stats::formula(stats::terms(x))
  structure(list(conditional = formula), class = c("insight_formula", "list"))
}
# nolint end
