#' The model frame of a fit
#'
#' Gives the variables of the formula on the rows that were fitted, as [model.frame()] does for
#' [glm()]. A fit keeps a copy of the columns that it used, so the original data are not needed.
#' For a fit to imputed data, the frame is that of the first imputation.
#'
#' @param formula (`cp_fit`) A fit made by [cp_fit()]. The generic gives this argument its name.
#' @param ... Must be empty.
#' @return A data frame with the response, the variables of the formula and of `common`, and the
#'   column named by `group`. If the model has them, it also has `(weights)`, `(offset)` and
#'   `(strata)`. Categorical variables are factors, and columns keep their `label` attributes.
#' @eval example_fit("head(model.frame(fit))")
#' @importFrom stats model.frame
#' @export
model.frame.cp_fit <- function(formula, ...) {
  fit <- check_fit(formula, "formula")
  check_no_dots(...)
  model <- fit$model
  data <- fitted_data(fit)
  # The family may have read the response through a function of its own.
  stand_ins <- if (requireNamespace("survival", quietly = TRUE)) list(Surv = survival::Surv)
  frame <- model_frame(model$terms, model$data, list(functions = stand_ins))
  frame[["(row)"]] <- NULL
  for (name in intersect(names(frame), names(model$xlevels))) {
    frame[[name]] <- known_categories(frame[[name]], name, model$xlevels[[name]])
  }
  for (name in c(bare_covariates(fit), model$group)) frame[[name]] <- data[[name]]
  if (!is.null(model$weights_call)) frame[["(weights)"]] <- model$weights
  if (!is.null(model$offset_call)) frame[["(offset)"]] <- model$offset - frame_offset(frame)
  frame[["(strata)"]] <- model[["strata"]]
  row.names(frame) <- if (is.null(model$row_names)) model$rows else model$row_names
  structure(frame, na.action = model$na.action)
}

bare_covariates <- function(fit) {
  terms <- fit$model$terms
  intersect(bare_names(term_variables(terms)[covariate_positions(terms)]), names(fit$model$data))
}

# The columns that the fit used, with each covariate as the factor or the numbers that it became.
fitted_data <- function(fit) {
  model <- check_supported(fit, "model_frame")$model
  data <- model[["data"]]
  if (is.null(data)) {
    cp_abort(c(
      "This fit was made by an earlier version of centpart, which kept no copy of the data.",
      "Fit it again, for example with `update(fit)`. `model.matrix()` gives the rows that it used."
    ), c("unsupported", "input"))
  }
  check_reproduced(fit)
  for (name in bare_covariates(fit)) {
    data[[name]] <- if (name %in% names(model$xlevels)) {
      known_categories(data[[name]], name, model$xlevels[[name]])
    } else {
      known_numbers(plain_column(data[[name]]), name, model$kinds[[name]])
    }
    if (name %in% names(model$labels)) attr(data[[name]], "label") <- model$labels[[name]]
  }
  data
}

# A term such as I(age - mean(age)) has other values on the fitted rows alone.
check_reproduced <- function(fit) {
  x <- tryCatch(design_rows(fit, fit$model$data), centpart_error = function(error) NULL)
  if (!isTRUE(all.equal(x, fit$model$x, check.attributes = FALSE))) {
    cp_abort(c(
      "The formula's variables cannot be computed again from the rows that were fitted.",
      "One of them is not in `data`, or depends on rows that were left out, as `cut(age, 3)` does.",
      "Make it a column of `data`, and fit again."
    ), c("unsupported", "input"))
  }
}

# The model matrix for `data`, which need hold neither the items nor the `offset` argument.
design_rows <- function(fit, data) {
  fit$model$offset_call <- NULL
  new_model_rows(fit, data)$x
}
