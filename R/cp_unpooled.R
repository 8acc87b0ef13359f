#' What each outcome's own data say
#'
#' `cp_unpooled()` gives the classical estimate of each item's effects, with no prior and with
#' nothing borrowed from other items. Set it beside [cp_effects()] to see how far the model has
#' moved each estimate. It uses the rows, weights and offsets of the fit, and needs no sampling.
#'
#' @details
#' The estimates are those of maximum likelihood, and the intervals are Wald intervals.
#'
#' | Family | The estimates equal those of |
#' |---|---|
#' | Binomial, Poisson | [glm()] on the item's rows, with all the controls if they are shared |
#' | Multinomial | `nnet::multinom()` on all the rows |
#' | Cox, conditional logistic | `survival::coxph()` or `survival::clogit()` for that item |
#' | Gaussian | [lm()] on the item's rows, with its t intervals |
#' | [cp_meta()] | The estimates as they were given |
#'
#' Each item has its own intercept and its own coefficient for every term, also for the terms in
#' `common`. For multiply imputed data, the estimates are combined by Rubin's rules. In a
#' multinomial model of more than 1,000 coefficients, an item with fewer than two cases for each
#' term is compared with the controls alone, and a message says so.
#'
#' @section When there is no estimate:
#' If none of an item's cases is exposed, or all of them are, the maximum-likelihood estimate is
#' infinite. This is called separation, and it also arises when a spline has no case beyond a knot.
#' Such a row has `penalized = TRUE`. Its estimate comes from a fit in which the affected
#' coefficients have a normal penalty with mean 0 and standard deviation 2.5, for a change from one
#' value of a two-valued column to the other, or for one standard deviation of any other column. It
#' shows the direction of the effect, but its size depends on the penalty. The item's other rows
#' keep their maximum-likelihood values. In the multinomial family, the penalized fit compares that
#' item alone with the controls.
#'
#' The estimate is `NA` if the item's data hold no information on a term: the term does not vary in
#' its rows, the earlier terms determine it, or the item lacks it in [cp_meta()].
#'
#' @param fit (`cp_fit`) A fit made by [cp_fit()] or [cp_meta()].
#' @param level (`numeric(1)`) The confidence level of the intervals.
#' @param terms,items (`character()` or `NULL`) The terms and items to show; all by default. The
#'   name of a factor picks all of its levels.
#' @return A data frame with one row for each item and term, and the columns `item`, `term`,
#'   `estimate`, `std.error`, `conf.low`, `conf.high` and `penalized`. Ratios are on the log scale,
#'   and in the units of your data.
#' @seealso [cp_heterogeneity()] to ask whether the effects differ between items.
#' @eval example_fit("cp_unpooled(fit)")
#' @export
cp_unpooled <- function(fit, level = 0.95, terms = NULL, items = NULL) {
  fit <- check_fit(fit)
  terms <- pick_terms(fit, terms)
  weights <- diag(length(all_terms(fit)))[terms, , drop = FALSE]
  table <- unpooled_comparisons(fit, weights, level, pick_labels(items, fit$items, "items"))
  table$comparison <- all_terms(fit)[terms[table$comparison]]
  names(table)[names(table) == "comparison"] <- "term"
  table
}

# The table of cp_unpooled() for sums of coefficients. `weights` has a row for each `comparison`,
# and a column for each of all_terms(). `items` are positions.
unpooled_comparisons <- function(fit, weights, level = 0.95, items = seq_along(fit$items)) {
  level <- check_level(level)
  refusal <- classical_refusal(fit)
  if (!is.null(refusal)) cp_abort(refusal, c("unsupported", "input"))
  imputations <- lapply(classical_estimates(fit), function(own) {
    do.call(rbind, lapply(own[items], compare_coefficients, weights))
  })
  pooled <- rubins_rules(imputations)
  error <- sqrt(pooled$variance)
  margin <- error * stats::qt((1 + level) / 2, ifelse(pooled$df > 0, pooled$df, NA))
  data.frame(
    item = rep(fit$items[items], each = nrow(weights)), comparison = seq_len(nrow(weights)),
    estimate = pooled$estimate, std.error = error, conf.low = pooled$estimate - margin,
    conf.high = pooled$estimate + margin, penalized = pooled$penalized, row.names = NULL
  )
}

# Why the items cannot be fitted on their own, or NULL if they can.
classical_refusal <- function(fit) {
  if (length(all_terms(fit)) == 0) {
    "The model has no covariates, so there are no effects to estimate for each item."
  } else if (fit$model$layout == "rows") {
    "Each item is one row of the data, which is too little to estimate its effects on its own."
  } else {
    family_refusal(fit, "classical")
  }
}

# A family's `classical(fit)` returns two functions.
# * `estimates()` gives a list with an element for each item: its `estimate` and their `covariance`
#   over all_terms(), in the user's units, with an `estimate` of NA where there is no information;
#   the residual `df`; which estimates are infinite (`diverges`); if any is, a `penalized` estimate
#   and covariance; and its number of `cases`, if that is known.
# * `tests(terms, own)` takes that list too, and gives the `statistic` and `df` of the test that
#   each of `terms` has one effect in all items.
classical_fit <- function(fit, imputation) {
  fit$draws <- NULL
  family_of(fit)$classical(imputation_fit(fit, imputation))
}

# A large model takes long to fit, and its tables and plots all need the same estimates.
last_classical_estimates <- new.env()

# The items' `estimates()` in each imputation.
classical_estimates <- function(fit) {
  data <- lapply(c(list(fit$model), fit[["imputed"]]), Filter, f = Negate(is.language))
  key <- rlang::hash(list(fit$family, data))
  if (!identical(last_classical_estimates$entry$key, key)) {
    own <- lapply(seq_len(count_imputations(fit)), function(i) classical_fit(fit, i)$estimates())
    last_classical_estimates$entry <- list(key = key, own = own)
  }
  last_classical_estimates$entry$own
}

compare_coefficients <- function(own, weights) {
  absent <- is.na(own$estimate)
  combine <- function(source) {
    cbind(
      estimate = drop(weights %*% replace(source$estimate, absent, 0)),
      variance = rowSums((weights %*% source$covariance) * weights)
    )
  }
  involves <- function(terms) rowSums(weights[, terms, drop = FALSE] != 0) > 0
  result <- combine(own)
  penalized <- involves(own$diverges) & !involves(absent)
  if (any(penalized)) result[penalized, ] <- combine(own$penalized)[penalized, ]
  result[involves(absent), ] <- NA
  cbind(result, df = own$df, penalized)
}

# With the degrees of freedom of Barnard and Rubin (1999), Biometrika 86.
rubins_rules <- function(imputations) {
  m <- length(imputations)
  across <- function(name) do.call(cbind, lapply(imputations, function(x) x[, name]))
  estimate <- rowMeans(across("estimate"))
  variance <- rowMeans(across("variance"))
  df <- rowMeans(across("df"))
  if (m > 1) {
    between <- (1 + 1 / m) * rowSums((across("estimate") - estimate)^2) / (m - 1)
    variance <- variance + between
    missing <- between / variance
    observed <- ifelse(df == Inf, Inf, df * (df + 1) / (df + 3) * (1 - missing))
    df <- 1 / (missing^2 / (m - 1) + 1 / observed)
  }
  penalized <- rowSums(across("penalized")) > 0
  list(estimate = estimate, variance = variance, df = df, penalized = penalized)
}
