#' The usual methods for a fitted model
#'
#' A fit answers to the same functions as one made by [glm()]. Estimates are posterior means,
#' standard errors are posterior standard deviations, and intervals are credible intervals with
#' equal tails. All are averaged over partitions and are in the units of your data.
#'
#' [update()] refits with a changed formula or other arguments, as it does for `glm()`.
#' [logLik()], [AIC()], [deviance()] and [anova()] have no meaning for a posterior over partitions,
#' and stop with advice; so does [model.frame()], which a fit does not keep.
#'
#' @param object,x (`cp_fit`) A fit made by [cp_fit()].
#' @param parm (`character()` or `integer()`) The coefficients, by position or by name: a term, or a
#'   variable such as `"beta[Mental,age]"`. All by default.
#' @param level,conf.level (`numeric(1)`) The probability of the credible interval.
#' @param conf.int (`logical(1)`) Whether to add `conf.low` and `conf.high`.
#' @param exponentiate (`logical(1)`) Whether to exponentiate the estimate and its interval, which
#'   gives odds ratios. As in \pkg{broom}, `std.error` stays on the scale of the linear predictor.
#' @param complete (`logical(1)`) Has no effect, since no coefficient is ever aliased.
#' @param ... Not used. Where an unknown argument could hide a mistake, it is an error.
#' @return
#' * `coef()`: a matrix, items by terms, without the intercept. The column of a term in `common`
#'   holds one value throughout.
#' * `tidy()`: a data frame with `item`, `term`, `estimate` and `std.error`, intercepts included.
#' * `confint()` and `vcov()`: matrices with the rows of `tidy()`, named as in [cp_fit-draws].
#' * `glance()`: a data frame of one row, with the size of the model, `psi` (its posterior mean if
#'   it has a prior), the `clusters` of [cp_partition()], the posterior means of the number of
#'   clusters and of the distance from the center, and the worst diagnostics.
#' * `nobs()`: the number of rows used, as for `glm()`. A shared control counts once.
#' * `sigma()`: each item's residual standard deviation, in a Gaussian model.
#' * `formula()`, `terms()`, `model.matrix()` and `weights()`: as for `glm()`. The terms of `common`
#'   are in `terms()`, and last in the model matrix.
#' @eval example_fit(
#'   "coef(fit)", "tidy(fit, conf.int = TRUE, exponentiate = TRUE)", "glance(fit)",
#'   "confint(fit, \"age\")"
#' )
#' @name cp_fit-methods
NULL

#' @rdname cp_fit-methods
#' @importFrom stats coef
#' @export
coef.cp_fit <- function(object, complete = TRUE, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  items <- length(object$items)
  twin <- first_twin(object$draws$partition)
  means <- lapply(unique(twin), function(item) {
    colMeans(object$draws$beta[cluster_rows(object, item), , drop = FALSE])
  })
  common <- if (length(object$common_terms) > 0) colMeans(object$draws$common)
  matrix(
    c(do.call(rbind, means[match(twin, unique(twin))]), rep(common, each = items)),
    nrow = items, dimnames = list(object$items, c(object$terms, object$common_terms))
  )
}

#' @rdname cp_fit-methods
#' @export
tidy.cp_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                        exponentiate = FALSE, ...) {
  check_fit(x, "x")
  misnamed <- intersect(...names(), c("level", "prob", "probs"))
  if (length(misnamed) > 0) {
    cp_abort(sprintf("`tidy()` takes `conf.level`, not `%s`.", misnamed[1]))
  }
  columns <- c("item", "term", "estimate", "std.error")
  if (check_flag(conf.int, "conf.int")) columns <- c(columns, "conf.low", "conf.high")
  level <- check_level(conf.level, "conf.level")
  table <- coefficient_table(x, pick_coefficients(x), level)[columns]
  if (check_flag(exponentiate, "exponentiate")) exponentiate_table(table) else table
}

#' @rdname cp_fit-methods
#' @export
glance.cp_fit <- function(x, ...) {
  check_fit(x, "x")
  worst <- worst_diagnostics(x)
  data.frame(
    nobs = nobs(x), items = length(x$items), terms = length(c(x$terms, x$common_terms)),
    psi = if (is.null(x$draws$psi)) x$prior$psi else mean(x$draws$psi),
    clusters = max(cp_partition(x)), mean.clusters = mean(x$draws$clusters),
    mean.distance = mean(x$draws$distance), chains = x$settings$chains, draws = count_draws(x),
    max.rhat = worst$rhat$rhat[1], min.ess = worst$ess$ess_bulk[1]
  )
}

#' @rdname cp_fit-methods
#' @importFrom stats confint
#' @export
confint.cp_fit <- function(object, parm = NULL, level = 0.95, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  level <- check_level(level)
  rows <- pick_coefficients(object, parm)
  limits <- as.matrix(coefficient_table(object, rows, level)[c("conf.low", "conf.high")])
  percents <- format(50 * c(1 - level, 1 + level), trim = TRUE, scientific = FALSE, digits = 3)
  dimnames(limits) <- list(rows$variable, paste(percents, "%"))
  limits
}

#' @rdname cp_fit-methods
#' @importFrom stats vcov
#' @export
vcov.cp_fit <- function(object, parm = NULL, complete = TRUE, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  stats::cov(parameter_matrix(object, pick_coefficients(object, parm)))
}

#' @rdname cp_fit-methods
#' @importFrom stats nobs
#' @export
nobs.cp_fit <- function(object, ...) {
  sum(column_or(object$model, "weights", 1) * column_or(object$model, "trials", 1) > 0)
}

#' @rdname cp_fit-methods
#' @importFrom stats sigma
#' @export
sigma.cp_fit <- function(object, ...) {
  if (has_odds(object)) cp_abort("Only a Gaussian model has a residual standard deviation.")
  stats::setNames(colMeans(as.matrix(object, "sigma")), object$items)
}

#' @rdname cp_fit-methods
#' @importFrom stats formula
#' @export
formula.cp_fit <- function(x, ...) {
  x$formula
}

#' @rdname cp_fit-methods
#' @importFrom stats terms
#' @export
terms.cp_fit <- function(x, ...) {
  x$model$terms
}

#' @rdname cp_fit-methods
#' @importFrom stats model.matrix
#' @export
model.matrix.cp_fit <- function(object, ...) {
  check_no_dots(...)
  x <- cbind(1, object$model$x)
  dimnames(x) <- list(fitted_row_names(object), c(extra_terms[["intercept"]], all_terms(object)))
  x
}

#' @rdname cp_fit-methods
#' @importFrom stats weights
#' @export
weights.cp_fit <- function(object, ...) {
  counts <- stats::setNames(object$model$weights * object$model$trials, fitted_row_names(object))
  stats::naresid(object$model$na.action, counts)
}

pick_coefficients <- function(fit, parm = NULL) {
  rows <- fit_coefficients(fit, extra = "intercept")
  if (is.null(parm)) {
    return(rows)
  }
  if (is.numeric(parm)) {
    return(rows[vapply(parm, check_count, integer(1), arg = "parm", max = nrow(rows)), ])
  }
  pick_labels(parm, c(unique(rows$term_name), rows$variable), "parm")
  rows[unlist(lapply(parm, function(name) which(rows$term_name == name | rows$variable == name))), ]
}
