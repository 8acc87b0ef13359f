#' Matched case-control studies: the conditional logistic family
#'
#' With `family = "clogit"`, [cp_fit()] fits a conditional logistic regression for each item, and
#' reports odds ratios. Cases are compared only with the controls of their own matched set, which
#' `strata()` names in the formula. If the controls were sampled from the risk sets of a cohort, the
#' odds ratios estimate hazard ratios.
#'
#' @section The two layouts:
#' * **With `control`.** Write `subtype ~ x + strata(set)`. The response holds a case's item, or the
#'   label of the controls, and a set belongs to the item of its cases. A set with cases of two
#'   items is an error.
#' * **Stacked, with `group`.** Write `case ~ x + strata(set)`. `group` names the column that holds
#'   the item of every row, the controls' too. Different items may use the same set numbers.
#'   The response may be `cbind(cases, controls)`.
#'
#' @section Matched sets:
#' A set may have any number of cases and controls. The conditional likelihood is exact, like that
#' of [survival::clogit()] by default, and stays quick in sets of thousands of people. A set carries
#' no information if it has no case, no control, or members who all have the same covariates. Such
#' sets are counted in a message and in the summary. The effect of a matching variable cannot be
#' estimated, although its interaction with an exposure can.
#'
#' @section Weights:
#' Weights must be whole numbers. If the rows of every set share one weight, it is the number of
#' such sets, as in a table of matched pairs, and a message says so. Otherwise a row of weight 3
#' stands for three members of its set.
#'
#' @section Predictions and checks:
#' * `predict()` gives log odds ratios against a person whose covariates are all 0. Matching removes
#'   the intercepts, so there is no absolute risk.
#' * `fitted()` gives each person's probability of being a case, given how many cases their set has,
#'   at the posterior means of the coefficients. `residuals()` are taken about those.
#' * `posterior_predict()` and `pp_check()` draw again which members of each set are its cases.
#' * `log_lik()` has a term for each matched set with a case and a control, and `loo()` leaves out
#'   one set at a time.
#'
#' @seealso [centpart-cox] for cohorts, and `vignette("designs", package = "centpart")`.
#' @examples
#' # Synthetic pairs, in which the cases of subtypes a and b are more exposed than their controls.
#' set.seed(1)
#' pairs <- data.frame(set = rep(1:150, each = 2), subtype = c(rbind(c("a", "b", "c"), "none")))
#' pairs$exposure <- rnorm(300, pairs$subtype %in% c("a", "b"))
#' \donttest{
#' fit <- cp_fit(
#'   subtype ~ exposure + strata(set), pairs, cp_prior(c(a = 1, b = 1, c = 2), psi = 3),
#'   control = "none", family = "clogit", cores = 1, seed = 1
#' )
#' cp_ratios(fit)
#' }
#' @name centpart-clogit
NULL

declare_clogit_family <- function() {
  do.call(new_family, c(stratified_methods(describe_clogit_item), list(
    title = "conditional logistic regression", ratio = odds_ratio,
    sentence = function(fit) {
      sprintf(paste(
        "We fitted a Bayesian conditional logistic regression for each item, by the exact",
        "conditional likelihood within matched sets, which were identified by %s."
      ), describe_strata(fit$model))
    },
    layouts = c("shared", "stacked"),
    layout_help = c(
      "`family = \"clogit\"` needs `control`, the label of the controls in a response that names",
      "each case's item, or `group`, the column that names the item of every row."
    ),
    read_response = read_binary_response, read_outcome = read_binary_outcome,
    finish_model = add_matched_sets, check_model = check_matched_sets,
    java_arguments = clogit_arguments,
    count_items = count_clogit_items, describe_data = describe_clogit_data,
    unit = "matched set", units = clogit_units, log_lik = clogit_log_lik,
    simulate = simulate_clogit, fitted = fitted_clogit, synthetic = synthetic_sets,
    observed = function(fit) fit$model$response / pmax(fit$model$trials, 1),
    variance = stats::binomial()$variance, deviance = stats::binomial()$dev.resids,
    refusals = list(sigma = no_residual_sd, predict_response = c(
      "Matching removes the intercepts, so a conditional logistic model predicts no absolute risk.",
      "Use `type = \"link\"` for log odds ratios, or `fitted()` for each person's probability of",
      "being a case of their own matched set."
    ))
  )))
}

# What org.centpart.bridge.StratifiedDecoder reads.
clogit_arguments <- function(fit) {
  model <- fit$model
  c(column_arguments(model), list(
    item = model$sets$item[model$set] - 1L, stratum = model$set - 1L, cases = model$cases,
    people = model$people, copies = model$sets$copies[model$set], offset = model$offset
  ))
}

count_clogit_items <- function(fit) {
  sets <- fit$model$sets
  item <- factor(sets$item, seq_along(fit$items))
  total <- function(x) as.vector(tapply(x * sets$copies, item, sum, default = 0))
  data.frame(cases = total(sets$cases), controls = total(sets$people - sets$cases), sets = total(1))
}

describe_clogit_data <- function(fit) {
  sets <- fit$model$sets
  silent <- sum(count_silent_sets(sets))
  sprintf(
    "%s of %s and %s in %s%s", number_of(sum(sets$cases * sets$copies), "case"),
    number_of(length(fit$items), "item"),
    number_of(sum((sets$people - sets$cases) * sets$copies), "control"),
    number_of(sum(sets$copies), "matched set"),
    if (silent > 0) sprintf(", %s of them without information", format_total(silent)) else ""
  )
}

# A set with no case, or no control, is certain to be as it is.
fitted_clogit <- function(fit) {
  model <- fit$model
  sets <- model$sets[model$set, ]
  people <- model$people * sets$copies
  expected <- expected_cases(fit, describe_clogit_item)
  ifelse(people == 0, NA, ifelse(has_contrast(sets), expected / people, sets$cases > 0))
}

clogit_units <- function(fit, rows) {
  model <- fit$model
  sets <- which(has_contrast(model$sets))
  first <- match(sets, model$set)
  name <- as.character(model$strata[first])
  if (!has_controls(fit)) name <- paste(fit$items[model$item[first]], name, sep = ": ")
  data.frame(
    row = first, name, response = model$sets$cases[sets], trials = model$sets$people[sets],
    weight = 1, copies = model$sets$copies[sets]
  )
}

# Rows by draws, each row under the item of its set.
member_predictor <- function(fit, members, draws) {
  rows <- fit$model
  rows$item <- rows$sets$item[rows$set]
  t(own_predictor(fit, rows, members$rows, draws))
}

clogit_log_lik <- function(fit, rows, units, draws) {
  members <- set_members(fit$model, fit$model$set[units$row])
  pieces <- lapply(in_pieces(draws, length(members$rows), 2^19), function(some) {
    conditional_terms(member_predictor(fit, members, some), members)$log_lik
  })
  t(do.call(cbind, pieces))
}

simulate_clogit <- function(fit, rows, at, draws) {
  model <- fit$model
  if (!identical(rows$x, model$x) || !identical(rows$item, model$item)) {
    cp_abort(c(
      "A conditional logistic model only says which members of a matched set are its cases, so it",
      "simulates the fitted sets alone. Leave out `newdata` and `item`."
    ), c("unsupported", "input"))
  }
  if (any(model$weights != 1)) {
    cp_abort(c(
      "With weights, a row stands for several people, so it has no single simulated response.",
      "Use `pp_check()`, or fit the data with one row for each person."
    ), c("unsupported", "input"))
  }
  members <- set_members(model, which(has_contrast(model$sets)))
  eta <- member_predictor(fit, members, draws)
  cases <- matrix(model$cases, length(draws), length(model$cases), byrow = TRUE)
  for (s in seq_along(draws)) cases[s, members$rows] <- draw_set_cases(eta[, s], members)
  if (has_controls(fit)) cases <- cases * by_draw(model$sets$item[model$set], draws)
  `storage.mode<-`(cases[, at, drop = FALSE], "integer")
}

# One case in each set of four rows. The last set of an item takes the rows that are left over.
synthetic_sets <- function(eta, item) {
  sizes <- tabulate(item)
  key <- paste(item, pmin((sequence(sizes) + 3) %/% 4, pmax(sizes %/% 4, 1)[item]))
  set <- match(key, unique(key))
  case <- tabulate(draw_within(exp(eta), set, seq_len(max(set))), length(eta))
  list(data = list(y = case, set = set), formula = y ~ . + strata(set))
}
