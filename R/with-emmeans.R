#' Use a fit with emmeans, marginaleffects, gtsummary and mice
#'
#' These packages accept a fit made by [cp_fit()] like any other regression model. Use them for
#' contrasts that are not a single coefficient, such as the effect of smoking among women in a model
#' with an interaction, and for tables. They need the rows of a study, so a fit of [cp_meta()] is
#' refused, and so is a fit saved by centpart 0.1.0, which kept no copy of its data.
#'
#' @section emmeans:
#' The items are the levels of a factor called `item`. **Put `item` after the bar**, as in
#' `emmeans(fit, ~ smoking | item)`, or emmeans will average over the items. With
#' `type = "response"`, contrasts are odds, hazard or rate ratios. In the multinomial family they
#' compare each item with the controls. Cox and conditional logistic models have no intercept, so
#' only their contrasts have a meaning, and not the means themselves.
#'
#' emmeans works on the posterior draws, for which it needs the coda package. It reports posterior
#' medians and highest-density intervals, which differ a little from the intervals with equal tails
#' of [cp_ratios()]. For a ratio, take the interval on the log scale and exponentiate it.
#'
#' @section marginaleffects:
#' `predictions()`, `comparisons()`, `slopes()` and their averages work on the posterior draws, and
#' report posterior medians, for which they need the collapse package. The column `group` of the
#' result names the item. With stacked data each row is predicted for its own item, or for every
#' item if `newdata` does not name one.
#'
#' `type` is `"response"` or `"link"`, as in [predict.cp_fit()]. Cox and conditional logistic models
#' need `type = "link"`. In a case-control study a predicted probability reflects the share of cases
#' that was sampled, and is not a risk. Give frequency weights again, as `wts`. With many rows, use
#' `datagrid()` or a sample of the rows, since every draw of every prediction is kept in memory.
#'
#' @section broom.helpers and gtsummary:
#' `broom.helpers::tidy_plus_plus()`, on which `gtsummary::tbl_regression()` rests, gives a block of
#' rows for each item. It has the reference levels, the variables' labels and the numbers of cases.
#'
#' @section mice:
#' `mice::pool()` combines a list of fits by Rubin's rules, item by item. It may warn that it
#' assumes a large sample, which is right for a posterior. It is usually better to give the
#' imputations to [cp_fit()] itself, which also pools the clustering.
#'
#' @eval example_fit(
#'   "if (requireNamespace(\"emmeans\", quietly = TRUE) && requireNamespace(\"coda\")) {",
#'   "  means <- emmeans::emmeans(fit, ~ sex | item)",
#'   "  emmeans::contrast(means, \"revpairwise\")", "}"
#' )
#' @name cp_fit-packages
NULL

#' @rawNamespace S3method(emmeans::recover_data, cp_fit)
recover_data.cp_fit <- function(object, data = NULL, ...) { # nolint: object_name_linter.
  # emmeans shows a string as its own error, and would replace any other error by a vague one.
  frame <- tryCatch(stats::model.frame(object), centpart_error = conditionMessage)
  if (is.character(frame)) {
    return(frame)
  }
  terms <- stats::delete.response(object$model$terms)
  # emmeans takes a function in the response for a transformation to undo, as log() is and Surv()
  # is not.
  call <- object$call
  call$formula <- stats::formula(object$model$terms)
  if (has_ratios(object)) call$formula[[2]] <- quote(response)
  if (!is.null(data)) {
    return(emmeans::recover_data(call, terms, NULL, data = data, ...))
  }
  data <- fitted_data(object)
  # The formula may also take constants, such as a spline's knots, from the workspace.
  constants <- setdiff(all.vars(terms), names(data))
  found <- emmeans::recover_data(
    call, terms, NULL, data = data, frame = frame, params = c("pi", constants)
  )
  if (nrow(found) == nrow(data)) found[["(weights)"]] <- row_counts(object)
  found
}

#' @rawNamespace S3method(emmeans::emm_basis, cp_fit)
emm_basis.cp_fit <- function(object, trms, xlev, grid, ...) { # nolint: object_name_linter.
  need_package("coda", "emmeans, to summarize posterior draws,")
  fit <- check_fit(object, "object")
  x <- design_rows(fit, grid)
  clustered <- seq_len(ncol(x)) <= length(fit$terms)
  own <- cbind(if (has_intercepts(fit)) 1, x[, clustered, drop = FALSE])
  items <- length(fit$items)
  coefficients <- pick_coefficients(fit)
  check_basis_size(nrow(x) * items, nrow(coefficients))
  draws <- parameter_matrix(fit, coefficients)
  levels <- stats::setNames(list(fit$items), utils::tail(make.unique(c(names(grid), "item")), 1))
  list(
    X = cbind(diag(items) %x% own, rep(1, items) %x% x[, !clustered, drop = FALSE]),
    bhat = colMeans(draws), V = stats::cov(draws), post.beta = draws, nbasis = matrix(NA),
    dffun = function(k, dfargs) Inf, dfargs = list(),
    misc = c(list(ylevs = levels), emmeans_scale(fit))
  )
}

check_basis_size <- function(cells, coefficients) {
  if (as.double(coefficients) * (cells + coefficients) > largest_result / 4) {
    cp_abort(c(
      sprintf("With %d coefficients, this fit is too large for emmeans.", coefficients),
      "Compute the contrast from the draws that `posterior_linpred()` gives."
    ), "limit")
  }
}

emmeans_scale <- function(fit) {
  if (identical(family_of(fit)$glm_link, "logit")) {
    list(tran = "logit", inv.lbl = "prob")
  } else if (has_ratios(fit)) {
    list(tran = "log", inv.lbl = sub(" ratio$", "", ratio_name(fit)))
  }
}
