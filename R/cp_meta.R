#' Cluster outcomes from their estimates and standard errors
#'
#' `cp_meta()` takes an estimated effect for each outcome in place of the rows of the data, and
#' treats each estimate as normally distributed about its true value, as a meta-analysis does. Use
#' it for published or biobank results, for survey designs, for clustered or overlapping outcomes,
#' and for data that cannot leave their site. The words item, center and psi are explained in
#' [cp_glossary].
#'
#' @section Two forms of data:
#' * **A data frame** has the columns `item`, `estimate` and `std.error`, and also `term` if there
#'   are several exposures. Odds, hazard and rate ratios must be given as their logarithms, with the
#'   standard error of the logarithm. Rows for `(Intercept)` are left out.
#' * **A named list of fitted models** has one model for each item, such as those of [glm()],
#'   [lm()], `survival::coxph()`, `survival::clogit()` or `survey::svyglm()`. Any model with
#'   [coef()] and [vcov()] methods will do. The covariance between a model's terms is used, and its
#'   intercept is left out. Different models are taken to be independent.
#'
#' An item may lack a term. Its effect of that term is then predicted from the other items.
#'
#' The normal approximation is poor for an item with very few cases, fewer than about ten. If you
#' have the rows of the data, [cp_fit()] needs no such approximation.
#'
#' @section Correlated items:
#' Estimates are correlated when one person can have several of the outcomes, or when the items
#' share their controls. Give their joint `covariance` in that case. For Cox models that were fitted
#' to the same people, it is the [crossprod()] of the models' `dfbeta` residuals, placed side by
#' side; `vignette("designs", package = "centpart")` has an example. Correlated items need
#' [cp_alike()] as their `coef_prior`, and at most 4,000 estimates can be correlated with each
#' other.
#'
#' @section Standardizing:
#' With `standardize = TRUE`, the priors apply to each term's effects divided by a unit of that
#' term, so it does not matter whether a weight was measured in grams or in kilograms. The terms'
#' units are in proportion to their median standard errors, which has the effect of standardizing
#' the covariates. They are just large enough that no estimate lies clearly beyond one unit, meaning
#' by more than two standard errors, and they are at least twice the median standard error.
#' Results are reported in the units of your estimates. To state a prior in those
#' units, such as one for a log odds ratio, set `standardize = FALSE`.
#'
#' @param data (`data.frame` or `list`) The estimates, or a named list of fitted models.
#' @param covariance (`matrix` or `NULL`) The covariance of the estimates, with a row and a column
#'   for each row of the data frame, in the same order. With it, `std.error` may be left out.
#' @param coef_prior (`cp_alike`, `cp_normal` or `cp_hierarchical`) The prior of the true effects.
#' @param standardize (`logical(1)`) Whether the priors apply to standardized effects.
#' @param measure (`character(1)` or `NULL`) What the estimates are: `"log odds ratio"`,
#'   `"log hazard ratio"`, `"log rate ratio"`, `"log risk ratio"`, `"log ratio"` or `"difference"`.
#'   Tables and plots then show ratios under their own name. For fitted models it is read from the
#'   models. If it is not known, results are shown on the scale of the estimates, and [cp_ratios()]
#'   exponentiates them on request.
#' @param terms (`character()` or `NULL`) The terms to analyse, for example the exposure without the
#'   confounders. By default all are used. For fitted models, the name of a factor picks all of its
#'   levels.
#' @param common (`character()`, `formula` or `NULL`) Terms that have one effect across all items,
#'   such as `c("age", "sex")` or `~ age + sex`. They do not drive the clustering.
#' @param common_prior (`cp_normal`) The prior of the effects of `common`.
#' @param sampler (`character(1)`) Only `"auto"` is available for estimates.
#' @inheritParams cp_fit
#' @return A `cp_fit`, as from [cp_fit()]. It has no intercepts, and cannot predict for new data.
#'   Its observations are the estimates: [log_lik()] gives the density of each estimate given the
#'   others.
#' @seealso [cp_unpooled()] for the estimates as they were given, and [cp_heterogeneity()].
#' @examples
#' # Synthetic log odds ratios of one exposure for six outcomes.
#' estimates <- data.frame(
#'   item = c("lung", "larynx", "mouth", "colon", "rectum", "anus"),
#'   estimate = c(0.92, 0.71, 1.10, 0.05, -0.12, 0.40),
#'   std.error = c(0.08, 0.25, 0.40, 0.07, 0.15, 0.45)
#' )
#' center <- list(airway = c("lung", "larynx", "mouth"), bowel = c("colon", "rectum", "anus"))
#' fit <- cp_meta(estimates, cp_prior(center, psi = 2), measure = "log odds ratio", seed = 1)
#' cp_ratios(fit)
#' @export
cp_meta <- function(data, prior, covariance = NULL, coef_prior = cp_alike(), standardize = TRUE,
                    ..., measure = NULL, terms = NULL, common = NULL,
                    common_prior = cp_normal(0, 2), sampler = "auto", init = "dispersed",
                    chains = 4, iter = 2000, warmup = iter %/% 2, thin = 1,
                    cores = getOption("mc.cores", 2), seed = NULL, progress = interactive(),
                    checkpoint = NULL) {
  call <- match.call()
  check_known_arguments("`cp_meta()`", cp_meta, ...)
  absent <- setdiff(c("data", "prior"), names(call))
  if (length(absent) > 0) cp_abort(sprintf("`%s` is missing, with no default.", absent[1]))
  if (!is.null(measure)) measure <- check_choice(measure, "measure", names(effect_measures))
  fit <- new_fit(
    call, "meta", prior, coef_prior,
    run_settings(chains, iter, warmup, thin, cores, seed, progress, init, checkpoint),
    standardize, sampler, common = common, common_prior = common_prior
  )
  check_combination(fit, "stacked")
  given <- if (is.data.frame(data)) {
    read_estimate_table(data, covariance, fit$items, terms, measure)
  } else {
    read_fitted_models(data, covariance, fit$items, terms, measure)
  }
  fit <- c(fit, estimates_model(given, fit))
  family_of(fit)$check_model(fit)
  sample_fit(fit)
}

# What the estimates can be, with the name and the abbreviation of their exponentials.
effect_measures <- list(
  `log odds ratio` = c(name = "odds ratio", short = "OR"),
  `log hazard ratio` = c(name = "hazard ratio", short = "HR"),
  `log rate ratio` = c(name = "rate ratio", short = "RR"),
  `log risk ratio` = c(name = "risk ratio", short = "RR"),
  `log ratio` = c(name = "ratio", short = "ratio"), difference = NULL
)

# The fields of a fit that come from the estimates. Both readers give `estimates`, a data frame of
# `row`, `item` (a position), `term`, `label` (the formula's term), `estimate`, `std.error` and
# `block`; the `covariances` of those blocks; and the `measure`. The model has a row for each
# estimate, whose covariates mark its term, so that the linear predictor is the true effect.
estimates_model <- function(given, fit) {
  estimates <- given$estimates
  check_every_item_estimated(estimates$item, fit$items)
  shared <- is_picked_term(estimates, common_term_names(fit[["common"]]), "common", none = FALSE)
  if (all(shared)) {
    cp_abort("Every term is in `common`, so the items of a cluster would share nothing.")
  }
  terms <- unique(estimates$term[!shared])
  columns <- c(terms, unique(estimates$term[shared]))
  check_column_limit(rep(1, length(columns)))
  term <- match(estimates$term, columns)
  n <- nrow(estimates)
  x <- matrix(0, n, length(columns), dimnames = list(NULL, columns))
  x[cbind(seq_len(n), term)] <- 1
  units <- if (fit$settings$standardize) {
    term_units(split(estimates, term))
  } else {
    rep(1, length(columns))
  }
  model <- list(
    layout = "stacked", group = "item", x = x, item = estimates$item, term = term,
    response = estimates$estimate, std.error = estimates$std.error, block = estimates$block,
    covariances = given$covariances, measure = given$measure, rows = estimates$row,
    row_names = given$row_names, trials = rep(1, n), weights = rep(1, n), offset = numeric(n),
    dropped = stats::setNames(integer(length(fit$items)), fit$items),
    column_terms = estimates$label[match(columns, estimates$term)],
    scaling = list(
      center = numeric(length(columns)), scale = 1 / unname(units), response_center = 0,
      response_scale = 1
    )
  )
  list(terms = terms, common_terms = setdiff(columns, terms), model = model)
}

# The priors' unit for each term. Standard errors are in inverse proportion to the spread of their
# covariates, so units in proportion to them act as standardized covariates do. Units from each
# term's own effects would not: cp_alike() expects the terms to vary about equally among items, and
# one large effect would make its term seem to vary far less than the others.
term_units <- function(by_term) {
  errors <- vapply(by_term, function(one) lower_median(one$std.error), 0)
  least <- vapply(by_term, function(one) effect_unit(one$estimate, one$std.error), 0)
  errors * max(least / errors)
}

# The least unit for one term. Taking off two standard errors keeps a noisy estimate from widening
# the priors, the maximum keeps a precise outlier inside them, and the floor keeps them wider than
# the noise when every effect is near zero.
effect_unit <- function(estimate, std_error) {
  max(abs(estimate) - 2 * std_error, 2 * lower_median(std_error))
}

# Of two standard errors, one of them enormous, this is the other.
lower_median <- function(x) {
  stats::quantile(x, 0.5, names = FALSE, type = 1)
}

common_term_names <- function(common) {
  if (inherits(common, "formula") && length(common) == 2) {
    return(without_backticks(attr(stats::terms(common, allowDotAsName = TRUE), "term.labels")))
  }
  if (!is.null(common) && !is.character(common)) {
    abort_argument("common", "the names of terms, or a formula such as `~ age + sex`", common)
  }
  common
}

# Whether each estimate's term, or the formula's term that made it, is among those `wanted`.
is_picked_term <- function(estimates, wanted, arg, none = TRUE) {
  if (is.null(wanted)) {
    return(rep(none, nrow(estimates)))
  }
  known <- unique(c(estimates$term, estimates$label))
  wanted <- known[pick_labels(wanted, known, arg)]
  estimates$term %in% wanted | estimates$label %in% wanted
}

check_every_item_estimated <- function(item, items) {
  empty <- tabulate(item, length(items)) == 0
  if (any(empty)) {
    cp_abort(c(
      sprintf("No estimate is left for %s.", quote_labels(items[empty])),
      "Every item needs at least one. Take such an item out of both the center and `data`."
    ))
  }
}
