#' Odds ratios and effects of the covariates
#'
#' `cp_odds_ratios()` gives the odds ratio of each term, per unit of the covariate as it is in your
#' data. `cp_effects()` gives the same table on the scale of the linear predictor: log odds
#' ratios, or the slopes of a Gaussian model.
#'
#' @details
#' **By item**, each draw contributes the coefficients of the cluster that the item is in, so the
#' interval includes the uncertainty about the grouping.
#'
#' **By cluster**, the clusters are those of `partition`. Each draw contributes the coefficients of
#' the sampled cluster that holds the largest share of that cluster's data: its cases when controls
#' are shared, and otherwise its observations. A tie goes to the earlier item. No draw is left out.
#'
#' The estimate is the posterior mean on the scale of the linear predictor, so an odds ratio is
#' `exp(coef(fit))`. Intervals have equal tails. A term in `common` appears once, with
#' `"(common)"` as its item, or as the `items` of cluster `NA`.
#'
#' @param fit (`cp_fit` or `cp_sensitivity`) A fit, or the fits of [cp_sensitivity()].
#' @param by (`character(1)`) `"item"` or `"cluster"`.
#' @param level (`numeric(1)`) The probability of the credible interval.
#' @param terms,items (`character()` or `NULL`) The terms and items to show; all by default.
#' @param partition (a center in any form, or `NULL`) The clusters, when `by = "cluster"`; by
#'   default those of [cp_partition()].
#' @param intercept (`logical(1)`) Whether `cp_effects()` adds rows for `(Intercept)` and, in a
#'   Gaussian model, for the residual standard deviation `(Sigma)`. A cluster has an intercept only
#'   if the model was fitted with `intercept = "cluster"`.
#' @param ... Passed on to the method for a fit.
#' @return A data frame with one row per item and term: `item`, `term`, `estimate`, `conf.low`,
#'   `conf.high`, and `prob.above.one`, the posterior probability that the odds ratio exceeds 1.
#'   `cp_effects()` has `std.error` and `prob.positive` in place of the last. By cluster, `cluster`
#'   and `items` replace `item`. For a sensitivity analysis, `psi` comes first.
#' @seealso [cp_contrast()] to compare two items, and [plot.cp_fit()] for a forest plot.
#' @eval example_fit("cp_odds_ratios(fit)", "cp_odds_ratios(fit, by = \"cluster\")")
#' @export
cp_odds_ratios <- function(fit, ...) {
  UseMethod("cp_odds_ratios")
}

#' @rdname cp_odds_ratios
#' @export
cp_effects <- function(fit, ...) {
  UseMethod("cp_effects")
}

#' @export
cp_odds_ratios.default <- function(fit, ...) {
  check_fit(fit)
}

#' @export
cp_effects.default <- function(fit, ...) {
  check_fit(fit)
}

#' @rdname cp_odds_ratios
#' @export
cp_odds_ratios.cp_fit <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL,
                                  partition = NULL, ...) {
  check_has_odds(fit)
  check_no_dots(...)
  table <- exponentiate_table(cp_effects(fit, by, level, terms, items, partition))
  table$std.error <- NULL
  names(table)[names(table) == "prob.positive"] <- "prob.above.one"
  table
}

#' @rdname cp_odds_ratios
#' @export
cp_effects.cp_fit <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL,
                              partition = NULL, intercept = FALSE, ...) {
  check_fit(fit)
  check_no_dots(...)
  level <- check_level(level)
  if (any(terms %in% extra_terms)) {
    cp_abort("`terms` picks covariates. `cp_effects(fit, intercept = TRUE)` adds the intercepts.")
  }
  extra <- if (check_flag(intercept, "intercept")) names(extra_terms)
  if (check_choice(by, "by", c("item", "cluster")) == "item") {
    if (!is.null(partition)) cp_abort("`partition` is used only with `by = \"cluster\"`.")
    return(coefficient_table(fit, fit_coefficients(fit, items, terms, extra), level))
  }
  labels <- if (is.null(partition)) cp_partition(fit) else given_partition(fit, partition)
  clusters <- unique(labels[pick_labels(items, fit$items, "items")])
  rows <- fit_coefficients(fit, fit$items[1], terms, intersect(extra, clustered_kinds(fit)))
  cluster_table(fit, rows, labels, clusters, level)
}

# A partition in any form, numbered as cp_partition() numbers its own.
given_partition <- function(fit, partition) {
  labels <- as_partitions(as_partition(partition, "partition"), "partition", fit$prior$centers[[1]])
  as_first_seen(as.vector(labels))
}

coefficient_table <- function(fit, rows, level) {
  summaries <- summarise_parameters(fit, rows, function(draws) summarise_effects(draws, level))
  data.frame(item = rows$item_name, term = rows$term_name, summaries, row.names = NULL)
}

summarise_effects <- function(draws, level) {
  probs <- c(1 - level, 1 + level) / 2
  one <- function(x) {
    c(mean(x), stats::quantile(x, probs, names = FALSE), stats::sd(x), mean(x > 0))
  }
  shape <- c(estimate = 0, conf.low = 0, conf.high = 0, std.error = 0, prob.positive = 0)
  t(vapply(draws, one, shape))
}

exponentiate_table <- function(table) {
  columns <- intersect(c("estimate", "conf.low", "conf.high"), names(table))
  table[columns] <- lapply(table[columns], exp)
  table
}

has_odds <- function(fit) {
  fit$family != "gaussian"
}

check_has_odds <- function(fit) {
  if (!has_odds(fit)) {
    cp_abort("A Gaussian model has no odds ratios. `cp_effects()` gives its slopes.")
  }
}

check_level <- function(level, arg = "level") {
  check_number(level, arg, 0, 1, open = TRUE)
}

# A misspelt argument would otherwise change a published number without a word.
check_no_dots <- function(...) {
  if (...length() > 0) {
    given <- c(...names(), character(...length()))[seq_len(...length())]
    given <- ifelse(is.na(given) | given == "", "one without a name", paste0("`", given, "`"))
    cp_abort(sprintf("Unknown argument: %s.", toString(given)))
  }
}

# The dots must name arguments of `.target`, after its first. `.what` begins the error's sentence.
check_known_arguments <- function(.what, .target, ...) {
  known <- setdiff(names(formals(.target))[-1], "...")
  unknown <- setdiff(rlang::names2(list(...)), known)
  if (length(unknown) > 0) {
    cp_abort(sprintf(
      "%s has no argument %s. It takes %s.", .what,
      if (unknown[1] == "") "without a name" else paste0("`", unknown[1], "`"),
      if (length(known) == 0) "none" else toString(paste0("`", known, "`"))
    ))
  }
}
