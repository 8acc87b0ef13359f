# The generics of rstantools, which brms and rstanarm use, without depending on it. A fit's methods
# are registered with both, and ours hand other objects over, so the order of attaching is free.

#' @rdname predict.cp_fit
#' @export
posterior_predict <- function(object, ...) {
  if (!inherits(object, "cp_fit")) {
    return(rstantools_generic("posterior_predict", object)(object, ...))
  }
  UseMethod("posterior_predict")
}

#' @rdname predict.cp_fit
#' @export
posterior_epred <- function(object, ...) {
  if (!inherits(object, "cp_fit")) {
    return(rstantools_generic("posterior_epred", object)(object, ...))
  }
  UseMethod("posterior_epred")
}

#' @rdname predict.cp_fit
#' @export
posterior_linpred <- function(object, ...) {
  if (!inherits(object, "cp_fit")) {
    return(rstantools_generic("posterior_linpred", object)(object, ...))
  }
  UseMethod("posterior_linpred")
}

rstantools_generic <- function(name, object) {
  if (!isNamespaceLoaded("rstantools")) check_fit(object, "object")
  getExportedValue("rstantools", name)
}

#' @rdname predict.cp_fit
#' @rawNamespace S3method(rstantools::posterior_linpred, cp_fit)
#' @export
posterior_linpred.cp_fit <- function(object, newdata = NULL, item = NULL, ndraws = NULL, ...) {
  check_no_dots(...)
  predicted_draws(object, newdata, item, ndraws, "link")
}

#' @rdname predict.cp_fit
#' @rawNamespace S3method(rstantools::posterior_epred, cp_fit)
#' @export
posterior_epred.cp_fit <- function(object, newdata = NULL, item = NULL, ndraws = NULL, ...) {
  check_no_dots(...)
  predicted_draws(object, newdata, item, ndraws, "response")
}

#' @rdname predict.cp_fit
#' @rawNamespace S3method(rstantools::posterior_predict, cp_fit)
#' @export
posterior_predict.cp_fit <- function(object, newdata = NULL, item = NULL, ndraws = NULL, ...) {
  object <- check_supported(check_fit(object, "object"), "simulate")
  check_no_dots(...)
  rows <- prediction_rows(object, newdata, item)
  draws <- pick_draws(object, ndraws)
  check_result_size(draws, nrow(rows$x))
  out <- matrix(NA_integer_, length(draws), nrow(rows$x), dimnames = list(NULL, rows$names))
  for (piece in draw_pieces(object, rows, draws)) {
    out[piece, ] <- simulate_rows(object, rows, draws[piece])
  }
  if (has_controls(object)) {
    codes <- seq(0L, length(object$items))
    attr(out, "levels") <- stats::setNames(codes, c(object$model$control, object$items))
  }
  out
}

# Matched sets and correlated estimates can only be simulated whole, so the draws are divided.
draw_pieces <- function(fit, rows, draws) {
  row_pieces(fit, seq_along(draws), seq_len(nrow(rows$x)))
}

simulate_rows <- function(fit, rows, draws) {
  family_of(fit)$simulate(fit, rows, seq_len(nrow(rows$x)), draws)
}

predicted_draws <- function(fit, newdata, item, ndraws, type) {
  fit <- check_predictable(check_fit(fit, "object"), type)
  rows <- prediction_rows(fit, newdata, item)
  draws <- pick_draws(fit, ndraws)
  outcomes <- outcome_names(fit, type)
  shape <- c(length(draws), nrow(rows$x), max(length(outcomes), 1))
  check_result_size(draws, prod(shape[-1]))
  out <- array(NA_real_, shape, list(NULL, rows$names, outcomes))
  for (at in row_pieces(fit, seq_len(nrow(rows$x)), draws)) {
    out[, at, ] <- unlist(predicted_values(fit, rows, at, draws, type))
  }
  if (is.null(outcomes)) array(out, shape[1:2], dimnames(out)[1:2]) else out
}
