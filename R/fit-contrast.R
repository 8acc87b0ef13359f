#' Compare a risk factor between two items
#'
#' Does a covariate act differently on two outcomes? The contrast is the coefficient of item `a`
#' minus that of item `b`, or by default the ratio of their two odds, hazard or rate ratios.
#'
#' Under [cp_alike()] two items always differ a little, even when they share a cluster. Under the
#' other priors the contrast is exactly 0 whenever they share a cluster, so its interval may begin
#' or end exactly at 0, which is a ratio of 1.
#'
#' @inheritParams cp_diagnostics
#' @param a,b (`character(1)`) The two items.
#' @param terms (`character()` or `NULL`) The terms to compare, named as in [cp_ratios()]. By
#'   default, all that are not `common`.
#' @param level (`numeric(1)`) The probability of the credible interval.
#' @param exponentiate (`logical(1)` or `NULL`) Whether to give the ratio of the two ratios in place
#'   of the difference of their logarithms. By default it does so whenever the model has ratios.
#' @return A data frame with one row for each term, and the columns `a`, `b`, `term`, `estimate`,
#'   `conf.low` and `conf.high`. `prob.greater` and `prob.less` are the posterior probabilities that
#'   the effect on `a` is greater or less than that on `b`, and `prob.shared` is the probability
#'   that the two items share a cluster. Where the items of a cluster are identical, these three
#'   sum to 1. Under `cp_alike()`, the first two do.
#' @eval example_fit("cp_contrast(fit, \"Mental\", \"Circulatory\")")
#' @export
cp_contrast <- function(fit, a, b, terms = NULL, level = 0.95, exponentiate = NULL) {
  fit <- check_fit(fit)
  if (is.null(exponentiate)) exponentiate <- known_ratios(fit)
  level <- check_level(level)
  if (check_flag(exponentiate, "exponentiate")) check_has_ratios(fit)
  first <- pick_item(fit, a, "a")
  second <- pick_item(fit, b, "b")
  asked <- if (!is.null(terms)) all_terms(fit)[pick_terms(fit, terms)]
  common <- intersect(asked, fit$common_terms)
  if (length(common) > 0) {
    cp_abort(sprintf(
      "%s is common to all items, so its effect cannot differ between two of them.",
      quote_labels(common)
    ))
  }
  extra <- if (is.null(terms)) setdiff(clustered_kinds(fit), "sigma")
  rows <- fit_coefficients(fit, a, terms, extra)
  rows <- rows[rows$kind != "common", ]
  others <- rows
  others$item[] <- second
  draws <- Map(`-`, parameter_draws(fit, rows), parameter_draws(fit, others))
  summaries <- as.data.frame(summarise_effects(draws, level))
  each <- function(value) rep(value, nrow(rows))
  table <- data.frame(
    a = each(fit$items[first]), b = each(fit$items[second]), term = rows$term_name,
    summaries[c("estimate", "conf.low", "conf.high")],
    prob.shared = each(mean(fit$draws$partition[, first] == fit$draws$partition[, second])),
    prob.greater = summaries$prob.positive,
    prob.less = vapply(draws, function(x) mean(x < 0), numeric(1))
  )
  if (exponentiate) exponentiate_table(table) else table
}

pick_item <- function(fit, item, arg) {
  if (length(item) != 1) abort_argument(arg, "the name of one item", item)
  pick_labels(item, fit$items, arg)
}
