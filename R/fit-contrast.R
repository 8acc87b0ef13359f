#' Compare a risk factor between two items
#'
#' Does a covariate act differently on two outcomes? In each draw, the contrast is the coefficient
#' of `a` less that of `b`. It is exactly 0 whenever the two items share a cluster, so its posterior
#' has a lump at 0, and an interval may begin or end there.
#'
#' @inheritParams cp_diagnostics
#' @param a,b (`character(1)`) The two items.
#' @param terms (`character()` or `NULL`) The terms to compare; by default all that a cluster
#'   shares.
#' @param level (`numeric(1)`) The probability of the credible interval.
#' @param exponentiate (`logical(1)`) Whether to give the ratio of the two odds ratios in place of
#'   the difference of their logarithms. The default does so unless the model is Gaussian.
#' @return A data frame with one row per term: `a`, `b`, `term`, `estimate`, `conf.low`,
#'   `conf.high`, and the posterior probabilities that the effect on `a` is the same as that on `b`
#'   (`prob.shared`), greater (`prob.greater`) or less (`prob.less`), which sum to 1.
#' @eval example_fit("cp_contrast(fit, \"Mental\", \"Circulatory\")")
#' @export
cp_contrast <- function(fit, a, b, terms = NULL, level = 0.95,
                        exponentiate = has_ratios(fit)) {
  check_fit(fit)
  level <- check_level(level)
  if (check_flag(exponentiate, "exponentiate")) check_has_ratios(fit)
  first <- pick_item(fit, a, "a")
  second <- pick_item(fit, b, "b")
  asked <- if (!is.null(terms)) all_terms(fit)[pick_terms(fit, terms)]
  common <- intersect(asked, fit$common_terms)
  if (length(common) > 0) {
    cp_abort(sprintf("%s is common to all items, so it has no contrast.", quote_labels(common)))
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
