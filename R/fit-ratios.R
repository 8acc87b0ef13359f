#' Odds ratios, hazard ratios, rate ratios and other effects
#'
#' `cp_ratios()` gives the ratio that the model estimates for each item and term, per unit of the
#' covariate as it is in your data. That is an odds ratio in the logistic models, a hazard ratio in
#' a Cox model and a rate ratio in a Poisson model. `cp_odds_ratios()` gives the same table, but
#' stops with an error if the ratios are not odds ratios. `cp_effects()` gives the coefficients
#' themselves, which are the logarithms of the ratios, or the slopes of a Gaussian model.
#'
#' @details
#' The estimate is the posterior mean of the coefficient, so a ratio equals `exp(coef(fit))`. The
#' intervals are credible intervals with equal tails. A term in `common` appears once, with
#' `"(common)"` as its item, or as the `items` of cluster `NA`. See [cp_glossary] for the terms used
#' here.
#'
#' @section Results by item:
#' These are averaged over all the sampled partitions, so their intervals include the uncertainty
#' about which items belong together. Report them when you make a statement about one outcome.
#'
#' @section Results by cluster:
#' The clusters are those of `partition`. The sampled clusters change from one draw to the next, so
#' in each draw we use the sampled cluster that holds the largest share of the reported cluster's
#' data. That share is measured in cases or events when the items share their rows, and otherwise in
#' observations. A tie goes to the earlier item, and no draw is left out.
#'
#' Under [cp_alike()], the result for a cluster is its **mean effect** \eqn{\theta}, about which its
#' items vary. Its interval describes that mean, and need not contain the effect of each item.
#'
#' @param fit (`cp_fit` or `cp_sensitivity`) A fit, or the fits of [cp_sensitivity()].
#' @param by (`character(1)`) `"item"` or `"cluster"`.
#' @param level (`numeric(1)`) The probability of the credible interval.
#' @param terms (`character()` or `NULL`) The terms to show; all by default. Give the name of a
#'   coefficient, such as `"smokingformer"`, or the name of a variable, such as `"smoking"`, which
#'   picks all the levels of a factor or all the columns of a spline. An interaction is picked by
#'   its own name, such as `"smoking:sex"`.
#' @param items (`character()` or `NULL`) The items to show; all by default.
#' @param partition (a center in any form, or `NULL`) The clusters, when `by = "cluster"`. By
#'   default they are those of [cp_partition()].
#' @param intercept (`logical(1)`) Whether `cp_effects()` adds rows for `(Intercept)`, where the
#'   model has one, and for the residual standard deviation `(Sigma)` of a Gaussian model. A cluster
#'   has an intercept only if the model was fitted with `intercept = "cluster"`.
#' @param ... Passed on to the method for a fit.
#' @return A data frame with one row for each item and term. Its columns are `item`, `term`,
#'   `estimate`, `conf.low`, `conf.high`, and `prob.above.one`, which is the posterior probability
#'   that the ratio exceeds 1. `cp_effects()` has `std.error` and `prob.positive` in place of that
#'   last column. By cluster, `cluster` and `items` replace `item`. For a sensitivity analysis, the
#'   first column is `psi`.
#' @seealso [cp_contrast()] to compare two items, and [plot.cp_fit()] for a forest plot.
#' @eval example_fit("cp_ratios(fit)", "cp_ratios(fit, by = \"cluster\", terms = \"sex\")")
#' @rdname cp_odds_ratios
#' @export
cp_ratios <- function(fit, ...) {
  UseMethod("cp_ratios")
}

#' @rdname cp_odds_ratios
#' @export
cp_odds_ratios <- function(fit, ...) {
  UseMethod("cp_odds_ratios")
}

#' @export
cp_ratios.default <- function(fit, ...) {
  check_fit(fit)
}

#' @export
cp_odds_ratios.default <- function(fit, ...) {
  check_fit(fit)
}

#' @rdname cp_odds_ratios
#' @export
cp_ratios.cp_fit <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL,
                             partition = NULL, ...) {
  check_has_ratios(check_fit(fit))
  check_no_dots(...)
  table <- exponentiate_table(cp_effects(fit, by, level, terms, items, partition))
  table$std.error <- NULL
  names(table)[names(table) == "prob.positive"] <- "prob.above.one"
  table
}

#' @rdname cp_odds_ratios
#' @export
cp_odds_ratios.cp_fit <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL,
                                  partition = NULL, ...) {
  if (!identical(ratio_name(check_fit(fit)), "odds ratio")) {
    cp_abort(sprintf("This %s has no odds ratios. %s", model_name(fit), where_effects_are(fit)))
  }
  cp_ratios(fit, by, level, terms, items, partition, ...)
}

# What the exponential of a coefficient is called; NULL where it has no meaning.
ratio_name <- function(fit) {
  family_of(fit)$ratio(fit)[["name"]]
}

has_ratios <- function(fit) {
  !is.null(ratio_name(fit))
}

# Estimates of an unstated kind are taken for log ratios only when the user asks for ratios.
known_ratios <- function(fit) {
  has_ratios(fit) && is.null(attr(family_of(fit)$ratio(fit), "assumed"))
}

reports_ratios <- function(fit) {
  known_ratios(fit) && length(all_terms(fit)) > 0
}

check_has_ratios <- function(fit) {
  if (!has_ratios(fit)) {
    cp_abort(sprintf(
      "This %s has no odds ratios, hazard ratios or rate ratios. %s",
      model_name(fit), where_effects_are(fit)
    ))
  }
}

where_effects_are <- function(fit) {
  if (has_ratios(fit)) {
    sprintf("`cp_ratios()` gives its %ss.", ratio_name(fit))
  } else {
    "`cp_effects()` gives its coefficients."
  }
}
