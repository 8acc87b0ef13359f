#' Cohort studies: the Cox family
#'
#' With `family = "cox"`, [cp_fit()] fits a proportional hazards model for each item by Cox's
#' partial likelihood, and reports hazard ratios. Every item has a baseline hazard of its own in
#' each stratum, which is left unspecified, so there are no intercepts.
#'
#' @section The two layouts:
#' * **Competing causes.** Write `Surv(time, cause) ~ ...`, with one row for each person. `cause` is
#'   a factor whose first level marks censoring, and whose other levels are the items. For each
#'   cause, the other causes count as censoring, so the results are cause-specific hazard ratios.
#'   To leave a cause out of the center, keep its rows and give them the first level.
#' * **Stacked.** Write `Surv(time, status) ~ ...`, and name with `group` the column that says which
#'   outcome a row is about. This serves outcomes that do not compete. The items' likelihoods are
#'   multiplied as if they were independent. If the same people tend to have several of the
#'   outcomes, use [cp_meta()] with a robust covariance instead.
#'
#' `Surv(start, stop, cause)` gives delayed entry, such as with age as the time scale. It also gives
#' covariates that change with time, with one row for each period in which they are constant. A row
#' is at risk after its start, up to and including its stop. The formula may hold `strata()` and
#' `offset()` terms. The survival package need not be attached.
#'
#' A time that is missing or negative is an error, and so is a stop that is not after its start.
#'
#' @section Ties and weights:
#' The likelihood is that of [survival::coxph()] with its defaults. Ties are handled by Efron's
#' approximation, and times that differ only by rounding error count as tied.
#'
#' Weights are frequencies, and are used as `coxph()` uses them. A row of weight 3 counts as three
#' people at risk and as three events, but Efron's correction for ties counts it as one row. This
#' differs from repeating the row only when a sizeable part of a risk set has its event at one time,
#' as in a life table. The fit warns when that matters. For sampling weights, as in a case-cohort
#' study, fit each item with a robust variance and use [cp_meta()].
#'
#' @section Predictions and checks:
#' * `predict()` gives log hazard ratios against a person whose covariates are all 0. Absolute risks
#'   need the baseline hazards, and are not given.
#' * `fitted()` gives each row's expected number of events, and `residuals()` the martingale,
#'   Pearson or deviance residuals, at the posterior means of the coefficients.
#' * `pp_check()` draws again, at each event time, which member of the risk set has the event.
#' * `log_lik()`, `loo()` and `posterior_predict()` are refused, because the partial likelihood has
#'   no term for each person and says nothing of when events occur.
#'
#' @seealso [centpart-clogit] for matched sets, and `vignette("designs", package = "centpart")`.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' center <- c(Digestive = "organ", Genitourinary = "organ", Mental = "brain", Nervous = "brain")
#' cohort <- survival::flchain
#' # Survivors, and those who died of any other cause, are censored.
#' cohort$cause <- factor(cohort$chapter, c("censored", names(center)))
#' cohort$cause[is.na(cohort$cause)] <- "censored"
#' \donttest{
#' fit <- cp_fit(
#'   Surv(futime, cause) ~ I(age / 10) + strata(sex), cohort, cp_prior(center, psi = 3),
#'   family = "cox", cores = 1, seed = 1
#' )
#' cp_ratios(fit)
#' }
#' @name centpart-cox
NULL

declare_cox_family <- function() {
  do.call(new_family, c(stratified_methods(describe_cox_item), list(
    title = "Cox regression", sentence = describe_cox_model,
    ratio = function(fit) c(name = "hazard ratio", short = "HR"),
    layouts = c("causes", "stacked"),
    layout_help = c(
      "`family = \"cox\"` does not take `control`. In `Surv(time, cause)`, make `cause` a factor",
      "whose first level marks the people who were censored."
    ),
    formula_functions = list(Surv = surv_placeholder),
    read_response = read_survival_response, read_outcome = read_survival_outcome,
    check_model = check_cox_model, java_arguments = cox_arguments,
    count_items = count_cox_items, describe_data = describe_cox_data,
    fitted = function(fit) {
      weights <- replace(fit$model$weights, fit$model$weights == 0, NA)
      expected_cases(fit, describe_cox_item, has_causes(fit)) / weights
    },
    observed = function(fit) {
      if (has_causes(fit)) outer(fit$model$item, seq_along(fit$items), "==") else fit$model$response
    },
    variance = stats::poisson()$variance, deviance = stats::poisson()$dev.resids,
    synthetic = synthetic_follow_up, refusals = cox_refusals()
  )))
}

cox_refusals <- function() {
  list(
    sigma = no_residual_sd,
    predict_response = c(
      "A Cox model leaves the baseline hazard unspecified, so it predicts no absolute risk.",
      "Use `type = \"link\"` for log hazard ratios, or `fitted()` for the expected events in the",
      "rows that were fitted."
    ),
    simulate = c(
      "A Cox model leaves the baseline hazard unspecified, so event times cannot be simulated.",
      "`pp_check()` compares the observed cases with those that the model draws from each risk set."
    ),
    log_lik = c(
      "The partial likelihood of a Cox model has no separate term for each person, because people",
      "also appear in the risk sets of others. So there is no pointwise log-likelihood for `loo()`",
      "to use. Check the fit with `pp_check()`, and compare priors with `cp_sensitivity()`."
    )
  )
}

has_causes <- function(fit) {
  fit$model$layout == "causes"
}

# What org.centpart.bridge.StratifiedDecoder reads.
cox_arguments <- function(fit) {
  rows <- row_arguments(fit)
  rows$trials <- NULL
  c(rows, time_ranks(fit$model), list(
    stratum = row_strata(fit$model) - 1L, competing = has_causes(fit)
  ))
}

check_cox_model <- function(fit) {
  model <- fit$model
  ranges <- risk_ranges(model)
  if (length(ranges$rows) > 0) check_terms_vary(fit, ranges$rows, linked_rows(ranges), "risk set")
  if (any(model$weights[model$response > 0] > 1)) check_weighted_ties(fit)
  causes <- names(Filter(is.factor, model$data[names(model$data) %in% all.vars(model$terms[[2]])]))
  if (has_causes(fit) && any(causes %in% all.vars(fit$call$subset))) {
    cp_warn(c(
      "`subset` chooses people by how their follow-up ended, which can bias the hazard ratios.",
      "People who go on to have another cause belong in the risk sets until then. To leave a cause",
      "out, keep its rows and give them the first level, which stands for censoring."
    ), "subset")
  }
}

# Efron's correction takes (d - 1) / 2d of the tied risks out of a risk set, on average. With d rows
# in place of d people, the shortfall is about the relative bias of a log hazard ratio. It is
# mentioned if, for a log hazard ratio of 0.5, that is a quarter of a standard error.
check_weighted_ties <- function(fit) {
  matters <- vapply(seq_along(fit$items), function(item) {
    ranges <- risk_ranges(fit$model, item)
    if (length(ranges$rows) == 0) {
      return(FALSE)
    }
    ended <- group_sums(ranges$observed, ranges$last)
    tied <- tabulate(ranges$last[ranges$observed > 0])
    at_risk <- weight_at_risk(ranges, fit$model$weights[ranges$rows])
    sum(ended * (ended / tied - 1) / (2 * at_risk)) > 0.5 * sqrt(sum(ended))
  }, NA)
  if (any(matters)) {
    cp_warn(c(
      sprintf("The weights of %s stand for many tied events.", quote_labels(fit$items[matters])),
      "As in coxph(), the correction for ties counts each row once, which pulls the hazard ratios",
      "towards 1. Repeat each row as often as its weight says, or fit the counts and person-time",
      "with `family = \"poisson\"`."
    ), "ties")
  }
}

follow_up_time <- function(model) {
  model$stop - column_or(model, "start", 0)
}

count_cox_items <- function(fit) {
  time <- follow_up_time(fit$model)
  data.frame(
    events = item_totals(fit, fit$model$response),
    person_time = if (has_causes(fit)) sum(time * fit$model$weights) else item_totals(fit, time)
  )
}

describe_cox_data <- function(fit) {
  model <- fit$model
  time <- sum(follow_up_time(model) * model$weights)
  sprintf(
    "%s of %s in %s, with %s units of person-time%s",
    number_of(sum(weighted_events(fit)), "event"),
    number_of(length(fit$items), if (has_causes(fit)) "competing cause" else "outcome"),
    number_of(sum(model$weights), "observation"),
    format_total(if (time < 100) signif(time, 3) else round(time)),
    if (has_causes(fit)) "" else " summed over the outcomes"
  )
}

describe_cox_model <- function(fit) {
  model <- fit$model
  paste0(
    "We fitted a Bayesian Cox proportional hazards model for ",
    if (has_causes(fit)) "each cause, with the other causes censored" else "each outcome",
    ", by the partial likelihood with Efron's approximation for ties.",
    if (!has_causes(fit)) " Given their coefficients, the outcomes were taken to be independent.",
    if (!is.null(model$start)) " We allowed for delayed entry into the risk sets.",
    if (!is.null(model$strata)) {
      sprintf(" The baseline hazards were stratified by %s.", describe_strata(model))
    }
  )
}

# Constant hazards, with follow-up that ends at time 1.
synthetic_follow_up <- function(eta, item) {
  time <- stats::rexp(length(eta), exp(eta))
  list(
    data = list(time = pmin(time, 1), status = as.integer(time < 1)),
    formula = Surv(time, status) ~ .
  )
}
