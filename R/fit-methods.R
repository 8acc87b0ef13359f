#' The usual methods for a fitted model
#'
#' A fit works with the same functions as a model made by [glm()]. Here an estimate is a posterior
#' mean, a standard error is a posterior standard deviation, and an interval is a credible interval
#' with equal probability in each tail. All are in the units of your data, and all are averaged over
#' the plausible ways of clustering the items. See [cp_glossary] for these terms.
#'
#' A fit has no maximized likelihood, so [logLik()], [AIC()], [deviance()] and [anova()] stop with
#' an explanation. To compare two fits, use [loo()][log_lik()].
#'
#' @param object,x (`cp_fit`) A fit made by [cp_fit()] or [cp_meta()].
#' @param parm (`character()` or `integer()`) Which coefficients to give, all by default. Name a
#'   term, such as `"age"` or `"smoking"`, or one coefficient, such as `"beta[Mental,age]"`, or give
#'   positions among the rows of `tidy()`.
#' @param level,conf.level (`numeric(1)`) The probability of the credible interval.
#' @param conf.int (`logical(1)`) Whether to add the limits `conf.low` and `conf.high`.
#' @param exponentiate (`logical(1)`) Whether to exponentiate the estimate and its limits, which
#'   gives odds, hazard or rate ratios. As in \pkg{broom}, `std.error` stays on the log scale.
#' @param complete (`logical(1)`) Has no effect. It is accepted because other packages pass it.
#' @param ... Not used. An unknown argument, which may be misspelt, gives a warning or an error.
#' @return
#' * `coef()` gives a matrix with a row for each item and a column for each term, without the
#'   intercept. A term that was named in `common` has the same value in every row.
#' * `tidy()` gives a data frame with the columns `item`, `term`, `estimate` and `std.error`. It
#'   includes the intercepts, if the model has any. Its last column, `y.level`, repeats `item` under
#'   the name by which \pkg{mice} and \pkg{broom.helpers} tell outcomes apart.
#' * `confint()` and `vcov()` give matrices with the rows of `tidy()`, named as in [cp_fit-draws].
#' * `glance()` gives a data frame of one row. It has the size of the model, `psi` (its posterior
#'   mean if it is uncertain), the number of `clusters` in [cp_partition()], the posterior means of
#'   the number of clusters and of the distance from the center, and the worst R-hat and effective
#'   sample size.
#' * `nobs()` gives the number of rows that were used. A shared control counts once.
#' * `df.residual()` gives `Inf`, as does the column of that name in `glance()`. This tells other
#'   packages not to apply a small-sample correction, which a posterior does not need.
#' * `sigma()` gives each item's residual standard deviation, in a Gaussian model.
#' * `formula()`, `terms()`, `model.matrix()` and `weights()` give what they give for `glm()`. The
#'   terms of `common` are included in `terms()`, and come last in the model matrix.
#' @seealso [update.cp_fit()], [model.frame.cp_fit()], and [cp_fit-packages] for the use of a fit
#'   with \pkg{emmeans}, \pkg{marginaleffects}, \pkg{gtsummary} and \pkg{mice}.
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
  object <- check_fit(object, "object")
  check_no_dots(...)
  items <- length(object$items)
  common <- if (length(object$common_terms) > 0) colMeans(object$draws$common)
  matrix(
    c(coefficient_means(object), rep(common, each = items)),
    nrow = items, dimnames = list(object$items, all_terms(object))
  )
}

#' @rdname cp_fit-methods
#' @export
tidy.cp_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                        exponentiate = FALSE, ...) {
  x <- check_fit(x, "x")
  misnamed <- intersect(...names(), c("level", "prob", "probs"))
  if (length(misnamed) > 0) {
    cp_abort(sprintf("`tidy()` takes `conf.level`, not `%s`.", misnamed[1]))
  }
  warn_unused(...)
  columns <- c("item", "term", "estimate", "std.error")
  if (check_flag(conf.int, "conf.int")) columns <- c(columns, "conf.low", "conf.high")
  level <- check_level(conf.level, "conf.level")
  table <- coefficient_table(x, pick_coefficients(x), level)[columns]
  table$y.level <- table$item
  if (check_flag(exponentiate, "exponentiate")) exponentiate_table(table) else table
}

#' @rdname cp_fit-methods
#' @export
glance.cp_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  warn_unused(...)
  worst <- worst_diagnostics(x)
  data.frame(
    nobs = nobs(x), items = length(x$items), terms = length(all_terms(x)),
    psi = if (is.null(x$draws$psi)) x$prior$psi else mean(x$draws$psi),
    clusters = max(cp_partition(x)), mean.clusters = mean(x$draws$clusters),
    mean.distance = mean(x$draws$distance), chains = count_chains(x), draws = count_draws(x),
    max.rhat = worst$rhat$rhat[1], min.ess = worst$ess$ess_bulk[1], df.residual = Inf
  )
}

#' @rdname cp_fit-methods
#' @importFrom stats confint
#' @export
confint.cp_fit <- function(object, parm = NULL, level = 0.95, ...) {
  object <- check_fit(object, "object")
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
  object <- check_fit(object, "object")
  check_no_dots(...)
  stats::cov(parameter_matrix(object, pick_coefficients(object, parm)))
}

#' @rdname cp_fit-methods
#' @importFrom stats nobs
#' @export
nobs.cp_fit <- function(object, ...) {
  warn_unused(..., .accept = "use.fallback")
  sum(row_counts(object) > 0)
}

#' @rdname cp_fit-methods
#' @importFrom stats df.residual
#' @export
df.residual.cp_fit <- function(object, ...) {
  warn_unused(...)
  Inf
}

#' @rdname cp_fit-methods
#' @importFrom stats sigma
#' @export
sigma.cp_fit <- function(object, ...) {
  object <- check_supported(check_fit(object, "object"), "sigma")
  warn_unused(...)
  stats::setNames(colMeans(as.matrix(object, "sigma")), object$items)
}

#' @rdname cp_fit-methods
#' @importFrom stats formula
#' @export
formula.cp_fit <- function(x, ...) {
  warn_unused(..., .accept = "env")
  check_supported(x, "model_frame")$formula
}

#' @rdname cp_fit-methods
#' @importFrom stats terms
#' @export
terms.cp_fit <- function(x, ...) {
  warn_unused(..., .accept = "data")
  check_supported(x, "model_frame")$model$terms
}

#' @rdname cp_fit-methods
#' @importFrom stats model.matrix
#' @export
model.matrix.cp_fit <- function(object, ...) {
  object <- check_supported(check_fit(object, "object"), "model_frame")
  check_no_dots(...)
  intercept <- if (has_intercepts(object)) extra_terms[["intercept"]]
  x <- cbind(if (has_intercepts(object)) 1, object$model$x)
  dimnames(x) <- list(fitted_row_names(object), c(intercept, all_terms(object)))
  x
}

#' @rdname cp_fit-methods
#' @importFrom stats weights
#' @export
weights.cp_fit <- function(object, ...) {
  warn_unused(...)
  counts <- stats::setNames(row_counts(object), fitted_row_names(object))
  stats::naresid(object$model$na.action, counts)
}

# How many people each row stands for.
row_counts <- function(fit) {
  column_or(fit$model, "weights", 1) * column_or(fit$model, "trials", 1)
}

pick_coefficients <- function(fit, parm = NULL) {
  rows <- fit_coefficients(fit, extra = "intercept")
  if (is.null(parm)) {
    return(rows)
  }
  if (is.numeric(parm)) {
    return(rows[vapply(parm, check_count, integer(1), arg = "parm", max = nrow(rows)), ])
  }
  if (!is.atomic(parm) || length(parm) == 0) abort_argument("parm", "names or positions", parm)
  rows[unlist(lapply(as.character(parm), function(name) {
    found <- which(rows$term_name == name | rows$variable == name)
    if (length(found) > 0) {
      return(found)
    }
    which(rows$term_name %in% all_terms(fit)[pick_terms(fit, name, "parm")])
  })), ]
}
