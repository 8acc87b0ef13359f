#' Predictions from a fit
#'
#' `predict()` and `fitted()` give posterior means, averaged over the partitions. The three
#' `posterior_` functions give one value for each draw: the linear predictor, the expected response,
#' or a simulated response. A family for which one of these has no meaning says why.
#'
#' @section Case-control data:
#' When people were sampled by their outcome, an item's intercept reflects how many cases and
#' controls the study took, and not how common the disease is. Odds ratios are not affected, but a
#' predicted probability is then that of being a case *in this sample*, and is **not a risk**. To
#' get the log odds in the population, subtract `log(f1 / f0)` from the linear predictor, where `f1`
#' and `f0` are the fractions of the population's cases and controls that were sampled. With shared
#' controls, `predict()` reminds you of this in a message of class `centpart_message_case_control`.
#'
#' @section Shared controls:
#' Each row is predicted for every item, and the linear predictor is the log odds of that item
#' against the controls. In the binomial family, the response is the probability of being a case
#' among that item's cases and the controls. In the multinomial family, it is the probability of
#' each outcome, beginning with the controls, and these probabilities sum to 1. In either family,
#' `posterior_predict()` draws one outcome for each person, using the model's odds of each item
#' against the controls.
#'
#' @section Cohorts and matched sets:
#' Cox and conditional logistic models have no intercept. Their linear predictor is the log hazard
#' ratio or log odds ratio against a person whose covariates are all 0, so only differences between
#' rows have a meaning. With competing causes, each row is predicted for every cause. For the rows
#' that were fitted, `fitted()` gives the expected number of events, given who was at risk or who
#' was in the matched set. It is computed at the posterior mean of the coefficients.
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
  object <- check_fit(object, "object")
  check_no_dots(...)
  type <- check_choice(type, "type", c("link", "response"))
  check_predictable(object, type)
  limits <- check_choice(interval, "interval", c("none", "credible")) == "credible"
  summaries <- prediction_summaries(check_flag(se.fit, "se.fit"), limits, check_level(level))
  rows <- prediction_rows(object, newdata, item)
  draws <- pick_draws(object, ndraws)
  if (has_controls(object) && has_intercepts(object)) inform_case_control()
  if (length(summaries) == 1 && is.null(prediction_link(object, type))) {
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
  object <- check_fit(object, "object")
  conditional <- family_of(object)[["fitted"]]
  if (is.null(conditional) || !is.null(newdata) || !identical(type, "response")) {
    return(predict(object, newdata, type, ...))
  }
  check_no_dots(...)
  values <- conditional(check_supported(object, "fitted_rows"))
  names <- list(fitted_row_names(object), if (is.matrix(values)) object$items, "fit")
  values <- array(values, c(NROW(values), NCOL(values), 1), names)
  prediction_layers(pad_excluded(object, values), "fit")
}

check_predictable <- function(fit, type) {
  check_supported(fit, "predict")
  if (type == "response") check_supported(fit, "predict_response")
  fit
}

# What takes linear predictors to the scale of `type`; NULL if they are on it already.
prediction_link <- function(fit, type) {
  if (type == "response") family_of(fit)$inverse_link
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
