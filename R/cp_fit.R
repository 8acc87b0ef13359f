#' Cluster outcomes by their risk factors
#'
#' Fits a regression for each of several outcomes, such as the subtypes of a disease, and learns
#' which outcomes have similar risk factors. The outcomes are called items. Items that the data and
#' an expert's grouping place in one cluster borrow strength from each other, which helps the rare
#' ones most. See [cp_glossary] for the terms used here.
#'
#' @section Choosing the family and the layout:
#' | Your study | The call |
#' |---|---|
#' | Cases and shared controls | `subtype ~ x, control = "none", family = "multinomial"` |
#' | Separate rows for each item | `case ~ x, group = "subtype"` |
#' | A cohort with competing causes | `Surv(time, cause) ~ x, family = "cox"` |
#' | A cohort, other outcomes | `Surv(time, status) ~ x, group = "outcome", family = "cox"` |
#' | Matched sets | `subtype ~ x + strata(set), control = "none", family = "clogit"` |
#' | Rates | `events ~ x + offset(log(years)), group = "outcome", family = "poisson"` |
#' | Measurements | `y ~ x, group = "outcome", family = "gaussian"` |
#' | A survey, or published estimates | See [cp_meta()] |
#'
#' With **`control`**, the data have one row for each person, and the response holds either the name
#' of that person's item or the label of the controls. The multinomial family counts each control
#' once. The binomial family, as in Paganin et al. (2021), counts all the controls again for each
#' item, which makes its intervals somewhat too narrow.
#'
#' With **`group`**, the data are stacked: each row belongs to the one item that this column names.
#' A binary response may be 0/1, 1/2, logical, two words such as no and yes, a factor whose second
#' level is the event, or `cbind(events, non_events)`.
#'
#' With **neither**, the Cox family reads the items from `cause`, a factor whose first level is
#' censoring. In the binomial, Poisson and Gaussian families each row is then an item of its own,
#' named by its row name, as in an ordinary mixture model.
#'
#' The Poisson family takes whole counts, with the logarithm of the person-time as an offset. With
#' `standardize = TRUE`, the prior of its intercepts is centered at the crude rate, so the unit of
#' time does not matter. It warns if the counts clearly vary more than the model allows. In that
#' case, fit a quasi-Poisson [glm()] to each item, and give the models to [cp_meta()]. The Cox and
#' conditional logistic families have their own pages, [centpart-cox] and [centpart-clogit].
#'
#' The Gaussian family has a residual variance for each cluster, and the variances of `coef_prior`
#' and `intercept_prior` are multiples of it. [centpart-data] says how labels, missing values and
#' each kind of column are read, and when the fit warns about your data.
#'
#' @eval combination_table()
#'
#' @section Choosing `coef_prior`:
#' We recommend [cp_alike()], under which the items of a cluster have similar coefficients but not
#' identical ones. Under [cp_normal()], which is the paper's model, they are identical, and a rare
#' item then gets the narrow interval of its whole cluster.
#'
#' The prior also affects the clusters. The wider it is and the more covariates there are, the
#' stronger the evidence must be before two items are kept apart. **A vague prior is therefore not
#' neutral: it favors a single cluster.** Keep its variance to the effects that you find plausible;
#' a variance of 2 puts 95% of the prior on ratios between 1/16 and 16. Confounders that should not
#' shape the clusters belong in `common`. See `vignette("priors", package = "centpart")`.
#'
#' @section Standardizing:
#' With `standardize = TRUE`, the priors apply on a scale that does not depend on the unit or the
#' origin of a variable. A variable with two values becomes 0/1. Any other variable, and a Gaussian
#' response, is centered and divided by its standard deviation. All results are reported in the
#' units of your data.
#'
#' An interaction is formed from the standardized variables. In `year * smoke`, the prior for
#' `smoke` therefore describes the effect of smoking in the average year, while the reported
#' coefficient is the effect in the year 0, as in [glm()]. A power such as `I(age^2)` is adjusted
#' for the lower powers before it is standardized. Write products and powers in the formula, because
#' a column that you computed beforehand is taken for an unrelated variable. The origin of a
#' variable still matters if the model leaves out a lower term, as `y ~ year:smoke` does, or if a
#' lower term is in `common` and its interaction is not.
#'
#' The paper's setting is `intercept_prior = cp_normal(0, 2), standardize = FALSE`. It is not the
#' default, because it biases the odds ratios when an intercept is far from 0.
#'
#' @section Multiple imputation:
#' `data` may be a `mids` object from the mice package, or a list of imputed data frames. The model
#' is fitted to each with `chains` chains, and all the draws are pooled, so that the intervals and
#' the clusters reflect the missing data. The first data set decides the standardization and the
#' knots of any splines. Convergence is judged within each data set. If you have set a
#' `future::plan()`, the data sets are fitted in parallel. Use at least 20 imputations, because the
#' pooled intervals are somewhat too narrow with few. Residuals and `loo()` need a fit to one data
#' set, and predictions need `newdata`.
#'
#' @section Limits:
#' A model takes up to 2,000 items and 500 columns in its model matrix. The Gaussian family with one
#' row for each item takes up to 5,000 rows. A run whose draws would take more than 4 GB is refused
#' before it starts; `options(centpart.max_draws_gb = )` changes that limit.
#'
#' @param formula (`formula`) The response and the terms by which the items are clustered, as in
#'   [glm()] or `survival::coxph()`. A dot stands for all the columns that have no other role. The
#'   intercept cannot be removed. `cluster()`, `frailty()`, `tt()`, `pspline()` and `ridge()` are
#'   refused, with advice on what to use instead.
#' @param data (`data.frame`, `mids` or `list`) The data, which may be a tibble or a data.table; or
#'   several imputed versions of them.
#' @param prior (`cp_prior` or `cp_calibration`) The expert's grouping and how far it is trusted,
#'   from [cp_prior()] or [cp_calibrate()].
#' @param group (`character(1)` or `NULL`) For stacked data, the column that names each row's item.
#' @param control (`character(1)`, `numeric(1)` or `NULL`) The value of the response that marks the
#'   controls.
#' @param family (`character(1)`) `"binomial"`, `"multinomial"`, `"gaussian"`, `"cox"`, `"clogit"`
#'   or `"poisson"`. `binomial()`, `gaussian()` and `poisson()` are accepted too.
#' @param coef_prior (`cp_alike`, `cp_normal` or `cp_hierarchical`) The prior of the coefficients.
#'   If you leave it out, the Cox, conditional logistic and Poisson families use `cp_alike()`.
#' @param intercept_prior (`cp_normal`) The prior of each intercept, in a family that has them.
#' @param standardize (`logical(1)`) Whether the priors apply to standardized variables.
#' @param sampler (`character(1)`) `"auto"`, or `"gibbs"` for the paper's sampler, which gives the
#'   same answers but needs far more iterations.
#' @param init (`character(1)` or a partition) Where the chains start: at the `"center"`, with all
#'   items in `"one"` cluster, with `"each"` item apart, or at a partition in any form that a center
#'   takes. `"dispersed"` gives the first three chains those three starts, and the rest random ones.
#' @param chains (`integer(1)`) The number of Markov chains.
#' @param iter (`integer(1)`) The number of iterations in each chain, including the warm-up.
#' @param warmup (`integer(1)`) How many of those iterations tune the sampler and are discarded.
#' @param thin (`integer(1)`) After the warm-up, one draw in every `thin` is kept.
#' @param cores (`integer(1)`) How many processor cores to use. The results do not depend on it.
#' @param seed (`integer(1)` or `NULL`) The random seed. By default it comes from R's generator, so
#'   that [set.seed()] makes the fit reproducible.
#' @param progress (`logical(1)`) Whether to show a progress bar.
#' @param ... Must be empty. The arguments after it must be given by their full names.
#' @param subset (`logical` or `integer`) The rows to use, evaluated in `data`.
#' @param na.action (`function` or `character(1)`) What to do with incomplete rows, as in [glm()].
#'   The rows that it drops are counted for each item, in a message and in the summary.
#' @param weights (`numeric`) Frequency weights, evaluated in `data`. A row of weight 3 counts as
#'   three rows; [centpart-cox] and [centpart-clogit] say how this applies to tied times and to
#'   matched sets. For survey or inverse-probability weights, use [cp_meta()].
#' @param offset (`numeric`) A known part of the linear predictor, evaluated in `data` and added to
#'   any `offset()` terms.
#' @param intercept (`character(1)`) Whether each `"item"` has its own intercept, or the items of a
#'   `"cluster"` share one. The default is `"item"`, except when each row is an item.
#' @param common (`formula` or `NULL`) Terms that have one coefficient for all items, such as
#'   `~ age + site`. They adjust the other effects, but do not shape the clusters. A term that is in
#'   both `formula` and `common` is common.
#' @param common_prior (`cp_normal`) The prior of the coefficients of `common`.
#' @param variance_prior (`cp_inverse_gamma`) The prior of a Gaussian cluster's residual variance.
#' @param auxiliary (`integer(1)`) How many new clusters the binomial `"gibbs"` sampler offers an
#'   item at each move (Neal's Algorithm 8).
#' @param checkpoint (`character(1)` or `NULL`) A file to which the run is saved as it goes. If the
#'   run is cut short, the same call resumes it; see [centpart-checkpoints].
#' @return A `cp_fit`. It is plain R data, which can be saved and printed without Java. It holds the
#'   columns of `data` that the model uses, so share it only with those who may see them. See
#'   [summary.cp_fit()], [cp_ratios()], [cp_partition()] and [cp_similarity()].
#' @references Paganin, Herring, Olshan and Dunson (2021). Centered partition processes: informative
#'   priors for clustering. *Bayesian Analysis* 16(1). \doi{10.1214/20-BA1197}
#' @eval example_fit("fit", "cp_odds_ratios(fit)")
#' @export
cp_fit <- function(formula, data, prior, group = NULL, control = NULL, family = "binomial",
                   coef_prior = cp_normal(0, 2), intercept_prior = cp_normal(0, 25),
                   standardize = TRUE, sampler = c("auto", "gibbs"), init = "dispersed",
                   chains = 4, iter = 2000, warmup = iter %/% 2, thin = 1,
                   cores = getOption("mc.cores", 2), seed = NULL, progress = interactive(), ...,
                   subset = NULL, na.action = getOption("na.action"), # nolint: object_name_linter.
                   weights = NULL, offset = NULL, intercept = c("item", "cluster"),
                   common = NULL, common_prior = cp_normal(0, 2),
                   variance_prior = cp_inverse_gamma(1, 0.1), auxiliary = 3, checkpoint = NULL) {
  call <- match.call()
  check_call(call, match.call(expand.dots = FALSE)$...)
  family <- check_family(family)
  layout <- check_layout(group, control, family)
  if (missing(coef_prior)) coef_prior <- family$coef_prior()
  if (missing(intercept) && layout == "rows") intercept <- "cluster"
  fit <- new_fit(
    call, family$name, prior, coef_prior,
    run_settings(chains, iter, warmup, thin, cores, seed, progress, init, checkpoint),
    standardize, sampler, intercept, auxiliary, intercept_prior, common, common_prior,
    variance_prior
  )
  check_combination(fit, layout)

  roles <- list(
    layout = layout, group = group, control = control, subset = substitute(subset),
    weights = substitute(weights), offset = substitute(offset), caller = parent.frame()
  )
  sample_fit(build_model(fit, formula, data, roles, na.action))
}

# The fields of a fit that do not come from the data, checked. `run` is from run_settings(). With
# `terms`, `common_terms` and `model` added, it is ready for sample_fit().
new_fit <- function(call, family, prior, coef_prior, run, standardize, sampler = "auto",
                    intercept = "item", auxiliary = 3, intercept_prior = cp_normal(0, 25),
                    common = NULL, common_prior = cp_normal(0, 2),
                    variance_prior = cp_inverse_gamma(1, 0.1)) {
  calibration <- if (inherits(prior, "cp_calibration")) prior
  prior <- as_prior(prior)
  settings <- c(run, list(
    sampler = check_choice(sampler, "sampler", c("auto", "gibbs")),
    standardize = check_flag(standardize, "standardize"),
    intercept = check_choice(intercept, "intercept", c("item", "cluster")),
    auxiliary = check_count(auxiliary, "auxiliary", max = 1000)
  ))
  list(
    format_version = fit_format_version, call = call, family = family, prior = prior,
    coef_prior = check_parameter_prior(coef_prior, "coef_prior", coef_prior_classes),
    intercept_prior = check_intercept_prior(intercept_prior),
    common_prior = check_parameter_prior(common_prior, "common_prior", "cp_normal"),
    variance_prior = check_parameter_prior(variance_prior, "variance_prior", "cp_inverse_gamma"),
    common = common, calibration = calibration, items = prior$items, settings = settings
  )
}
