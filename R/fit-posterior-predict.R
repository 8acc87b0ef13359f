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
  check_fit(object, "object")
  check_no_dots(...)
  rows <- prediction_rows(object, newdata, item)
  draws <- pick_draws(object, ndraws)
  check_result_size(draws, nrow(rows$x))
  out <- matrix(NA_integer_, length(draws), nrow(rows$x), dimnames = list(NULL, rows$names))
  for (at in row_pieces(object, seq_len(nrow(rows$x)), draws)) {
    out[, at] <- simulate_responses(object, rows, at, draws)
  }
  if (has_controls(object)) {
    codes <- seq(0L, length(object$items))
    attr(out, "levels") <- stats::setNames(codes, c(object$model$control, object$items))
  }
  out
}

predicted_draws <- function(fit, newdata, item, ndraws, type) {
  check_fit(fit, "object")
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

simulate_responses <- function(fit, rows, at, draws) {
  if (has_controls(fit)) {
    return(simulate_categories(category_probabilities(item_predictors(fit, rows, at, draws))))
  }
  mean <- predicted_values(fit, rows, at, draws, "response")[[1]]
  if (!has_odds(fit)) {
    sigma <- fit$draws$sigma[cluster_cells(fit, draws, rows$item[at])]
    return(mean + sigma * stats::rnorm(length(mean)))
  }
  trials <- rep(rows$trials[at], each = length(draws))
  if (any(trials != round(trials))) {
    cp_abort("Responses cannot be simulated, because some rows' trials are not whole numbers.")
  }
  known <- which(!is.na(mean))
  replace(rep(NA_integer_, length(mean)), known,
          stats::rbinom(length(known), trials[known], mean[known]))
}

simulate_categories <- function(probabilities) {
  left <- stats::runif(length(probabilities[[1]]))
  category <- 0L
  for (probability in utils::head(probabilities, -1)) {
    left <- left - probability
    category <- category + (left > 0)
  }
  category
}
