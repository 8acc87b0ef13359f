#' Cluster outcomes by their risk factors
#'
#' Fits one regression per item. The items of a cluster share their coefficients, and the partition
#' into clusters is unknown, with a prior centered on an expert's grouping.
#'
#' @section Three layouts of data:
#' * **Shared controls**, with `control`: one row a person. The response holds the name of an item
#'   or the control label, and each item is compared with all the controls.
#' * **Stacked**, with `group`: each row belongs to one item. A binary response is 0/1, 1/2,
#'   logical, two words such as no/yes, a factor whose second level is the event, or
#'   `cbind(events, non_events)`.
#' * **One row an item**, with neither: an ordinary mixture model. Row names name the items.
#'
#' Items are matched to the center by name. See [centpart-data] for how labels, missing values and
#' each kind of column are read.
#'
#' @section Families:
#' * `"binomial"`: a logistic regression for each item, as in Paganin et al. (2021). Shared controls
#'   are counted again for each item of a cluster, which makes its intervals somewhat too narrow.
#' * `"multinomial"`: one polytomous regression with the controls as its reference, so that they
#'   count once. It needs `control`.
#' * `"gaussian"`: a linear regression, with a residual variance for each cluster. The prior is
#'   conjugate: the variances of `coef_prior` and `intercept_prior` are multiples of that variance.
#'
#' @eval combination_table()
#'
#' @section What `coef_prior` does to the clustering:
#' Each cluster pays for its own coefficients, and pays more the wider their prior and the more of
#' them there are. With many covariates a wide prior makes each extra cluster costly, so that items
#' with real but modest differences are merged. **A vague prior is not neutral: it favors one
#' cluster.** Keep the variance to the effects that you find plausible (the default of 2 puts 95% on
#' odds ratios from 1/16 to 16), learn it with [cp_hierarchical()], and move confounders to
#' `common`. See `vignette("priors", package = "centpart")`.
#'
#' @section Standardizing:
#' With `standardize = TRUE` the priors apply on a scale that does not depend on a column's unit or
#' origin. A column of the model matrix with two values becomes 0/1. Any other, and a Gaussian
#' response, is centered and divided by its standard deviation. Results are in the units of your
#' data. The paper's setting, `intercept_prior = cp_normal(0, 2), standardize = FALSE`, is not the
#' default because it biases the odds ratios when the intercept is far from 0.
#'
#' @section Limits:
#' A model takes up to 2,000 items and 500 columns in its model matrix. The Gaussian family with one
#' row an item takes up to 5,000 rows.
#'
#' @param formula (`formula`) The response and the terms whose coefficients a cluster shares, as in
#'   [glm()]. `.` stands for all columns that have no other role. There is always an intercept.
#' @param data (`data.frame`) The data; a tibble or data.table will do.
#' @param prior (`cp_prior` or `cp_calibration`) The prior on partitions, from [cp_prior()] or
#'   [cp_calibrate()].
#' @param group (`character(1)` or `NULL`) For stacked data, the column that names each row's item.
#' @param control (`character(1)`, `numeric(1)` or `NULL`) For shared controls, the value of the
#'   response that marks them.
#' @param family (`character(1)`) `"binomial"`, `"multinomial"` or `"gaussian"`. `binomial()` and
#'   `gaussian()` are accepted too.
#' @param coef_prior (`cp_normal` or `cp_hierarchical`) The prior of a cluster's coefficients.
#' @param intercept_prior (`cp_normal`) The prior of each intercept.
#' @param standardize (`logical(1)`) Whether the priors apply to standardized columns.
#' @param sampler (`character(1)`) `"auto"`, or `"gibbs"` for the paper's sampler, which has the
#'   same posterior but mixes far more slowly.
#' @param init (`character(1)` or a partition) Where the chains start: at the `"center"`, in `"one"`
#'   cluster, with `"each"` item apart, or at a partition in any form that a center takes.
#'   `"dispersed"` gives the first three chains those three starts, and the others random ones.
#' @param chains (`integer(1)`) The number of chains.
#' @param iter (`integer(1)`) The iterations of each chain, warm-up included.
#' @param warmup (`integer(1)`) How many of them tune the sampler and are discarded.
#' @param thin (`integer(1)`) Every `thin`-th draw after the warm-up is kept.
#' @param cores (`integer(1)`) How many chains run at once. The draws do not depend on it.
#' @param seed (`integer(1)` or `NULL`) The seed; by default it comes from R's generator.
#' @param progress (`logical(1)`) Whether to show a progress bar.
#' @param ... Must be empty. The arguments after it need their full names.
#' @param subset (`logical` or `integer`) The rows to use, evaluated in `data`.
#' @param na.action (`function` or `character(1)`) What to do with incomplete rows, as in [glm()].
#'   Rows that it drops are counted by item, in a message and in the summary.
#' @param weights (`numeric`) Frequency weights, evaluated in `data`: a row of weight 3 counts as
#'   three rows, in every family. They are not survey weights.
#' @param offset (`numeric`) A known part of the linear predictor, evaluated in `data` and added to
#'   any `offset()` terms.
#' @param intercept (`character(1)`) Whether each `"item"` has its own intercept, or a `"cluster"`
#'   shares one. The default is `"item"`, except with one row an item.
#' @param common (`formula` or `NULL`) Terms with one coefficient across all items, such as
#'   `~ age + site`. They adjust the odds ratios but do not drive the clustering. A term that is in
#'   `formula` too is common.
#' @param common_prior (`cp_normal`) The prior of the coefficients of `common`.
#' @param variance_prior (`cp_inverse_gamma`) The prior of a Gaussian cluster's residual variance.
#' @param auxiliary (`integer(1)`) How many new clusters the logistic `"gibbs"` sampler offers an
#'   item at each move (Neal's Algorithm 8).
#' @param checkpoint (`character(1)` or `NULL`) A file to which the run is saved as it goes. If it
#'   is cut short, the same call resumes it and returns the draws of an unbroken run.
#' @return A `cp_fit`: plain R data, which can be saved and printed without Java. See
#'   [summary.cp_fit()], [cp_partition()], [cp_similarity()] and [cp_odds_ratios()].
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
