#' Predictions from a fit
#'
#' `predict()` and `fitted()` give posterior means, averaged over partitions. The `posterior_`
#' functions give one value per draw: the linear predictor, the expected response, or a simulated
#' response.
#'
#' @section Case-control data:
#' When people were sampled by their outcome, an item's intercept reflects how many of its cases
#' and how many controls the study took, and not how common the disease is. Odds ratios are not
#' affected, but a predicted probability is then that of being a case *in this sample*, and **not a
#' risk**. To get the log odds in the population, subtract `log(f1 / f0)` from the linear predictor,
#' where `f1` and `f0` are the fractions of the population's cases and controls that were sampled.
#' With shared controls, `predict()` says so in a message of class `centpart_message_case_control`.
#'
#' @section Shared controls:
#' Each row is predicted for every item. The linear predictor is the log odds of that item against
#' the controls. The response of the binomial family is the probability of the item among its cases
#' and the controls. That of the multinomial family is the probability of each outcome, the
#' control's first; these sum to 1. `posterior_predict()` draws one outcome per person, with the
#' odds of each item against the control that the model gives, in either family.
#'
#' @param object (`cp_fit`) A fit made by [cp_fit()].
#' @param newdata (`data.frame` or `NULL`) The covariates, and for stacked data the group column.
#'   By default the rows that were fitted. A row with a missing value gives `NA`.
#' @param type (`character(1)`) `"link"` for the linear predictor, or `"response"`.
#' @param se.fit (`logical(1)`) Whether to add the posterior standard deviations.
#' @param interval (`character(1)`) `"credible"` adds an interval for the mean; or `"none"`.
#' @param level (`numeric(1)`) The probability of that interval.
#' @param item (`character()` or `NULL`) The item of all rows, or of each, in place of the group
#'   column.
#' @param ndraws (`integer(1)` or `NULL`) How many evenly spaced draws to use; all by default.
#' @param ... For `fitted()`, arguments of `predict()`; otherwise not used.
#' @return
#' * `predict()` and `fitted()`: a vector, or with shared controls a matrix of rows by items. An
#'   interval adds a last dimension with `fit`, `lwr` and `upr`. With `se.fit`, a list of `fit` and
#'   `se.fit`.
#' * `posterior_linpred()` and `posterior_epred()`: a matrix of draws by rows, or with shared
#'   controls an array of draws by rows by items.
#' * `posterior_predict()`: a matrix of draws by rows, simulated with R's generator. It holds the
#'   number of events out of a row's trials (one trial for new data), or a Gaussian response. With
#'   shared controls it holds 0 for a control and otherwise the item's position; the attribute
#'   `"levels"` names these codes.
#' @seealso [residuals.cp_fit()]
#' @eval example_fit(
#'   "people <- data.frame(age = c(60, 80), sex = \"F\")",
#'   "predict(fit, people, type = \"response\")", "posterior_predict(fit, people, ndraws = 5)"
#' )
#' @importFrom stats predict
#' @export
predict.cp_fit <- function(object, newdata = NULL, type = c("link", "response"),
                           se.fit = FALSE, # nolint: object_name_linter.
                           interval = c("none", "credible"), level = 0.95, item = NULL,
                           ndraws = NULL, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  type <- check_choice(type, "type", c("link", "response"))
  limits <- check_choice(interval, "interval", c("none", "credible")) == "credible"
  summaries <- prediction_summaries(check_flag(se.fit, "se.fit"), limits, check_level(level))
  rows <- prediction_rows(object, newdata, item)
  draws <- pick_draws(object, ndraws)
  if (has_controls(object)) inform_case_control()
  if (length(summaries) == 1 && (type == "link" || !has_odds(object))) {
    # The mean of a linear predictor is that of the mean parameters.
    object$draws <- mean_draw(object, draws)
    draws <- 1L
  }
  outcomes <- outcome_names(object, type)
  out <- array(NA_real_, c(nrow(rows$x), max(length(outcomes), 1), length(summaries)))
  dimnames(out) <- list(rows$names, outcomes, names(summaries))
  for (at in row_pieces(object, seq_len(nrow(rows$x)), draws)) {
    values <- predicted_values(object, rows, at, draws, type)
    for (name in names(summaries)) out[at, , name] <- unlist(lapply(values, summaries[[name]]))
  }
  if (is.null(newdata)) out <- pad_excluded(object, out)
  mean <- prediction_layers(out, if (limits) c("fit", "lwr", "upr") else "fit")
  if (se.fit) list(fit = mean, se.fit = prediction_layers(out, "se")) else mean
}

#' @rdname predict.cp_fit
#' @importFrom stats fitted
#' @export
fitted.cp_fit <- function(object, newdata = NULL, type = "response", ...) {
  predict(object, newdata, type, ...)
}

# The mean of `draws`, as one draw in which each item is a cluster.
mean_draw <- function(fit, draws) {
  items <- seq_along(fit$items)
  means <- function(x) if (!is.null(x)) t(colMeans(x[draws, , drop = FALSE]))
  list(
    partition = t(items), first_row = 1L, beta = coefficient_means(fit, draws),
    intercept = means(fit$draws$intercept), common = means(fit$draws$common)
  )
}

inform_case_control <- function() {
  cp_inform(c(
    "Each intercept reflects the ratio of cases to controls in these data. If people were sampled",
    "by their outcome, these predictions are not risks in the population; see `?predict.cp_fit`."
  ), "case_control")
}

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
  if (has_controls(fit)) {
    c(if (type == "response" && fit$family == "multinomial") fit$model$control, fit$items)
  }
}

# For each of outcome_names(), or for the rows' own items, a matrix of draws by rows.
predicted_values <- function(fit, rows, at, draws, type) {
  etas <- if (has_controls(fit)) {
    item_predictors(fit, rows, at, draws)
  } else {
    list(own_predictor(fit, rows, at, draws))
  }
  if (type == "link" || !has_odds(fit)) {
    etas
  } else if (fit$family == "multinomial") {
    category_probabilities(etas)
  } else {
    lapply(etas, function(eta) 1 / (1 + exp(-eta)))
  }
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
