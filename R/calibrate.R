#' Choose psi from how far the truth may lie from the center
#'
#' `cp_calibrate()` turns "I am 90% sure that the truth lies within `delta` of the center" into the
#' least `psi` with `P(distance <= delta) >= prob`. Printing the result shows which changes to the
#' center lie within `delta` and which beyond. `update()` calibrates again with some of the
#' settings changed.
#'
#' @section Methods:
#' * `"exact"` sums over all partitions for up to 12 items, and for the distances `"count"` and
#'   `"sizes"`; there is then no Monte Carlo error. For more items it normalises the prior exactly,
#'   by a recursion over the center's groups, and estimates the distribution of the distance from
#'   independent draws.
#' * `"mcmc"` runs eight independent tempered samplers over a ladder of `psi`, and takes the Monte
#'   Carlo error from their spread.
#' * `"auto"` is `"exact"` where that is quick, and `"mcmc"` otherwise.
#' * `"local_search"` is the method of Paganin et al. (2021). It counts the partitions within
#'   `steps` splits and merges of the center, and estimates the other counts from uniform draws.
#'   It sees only the nearest and the typical partitions, and warns when those in between could
#'   matter. Use it to reproduce the paper. `update()` reuses its counts for any `delta`, `prob` and
#'   `base`.
#'
#' @inheritParams cp_prior
#' @param delta (`numeric(1)`) The distance from the center, at least 0. VI is in bits.
#' @param prob (`numeric(1)`) The prior probability of lying within `delta`, above 0 and below 1.
#' @param method (`character(1)`) `"auto"`, `"exact"`, `"mcmc"` or `"local_search"`.
#' @param seed (`integer(1)` or `NULL`) The seed; by default one from R's generator.
#' @param ... Not used. The arguments after it must be named in full.
#' @param draws (`integer(1)` or `NULL`) The number of draws, from 400 to a million. By default
#'   40,000 at the chosen `psi` for `"exact"`, 3,200 at each `psi` of the ladder for `"mcmc"`, and
#'   20,000 for `"local_search"`. Four times as many halve the Monte Carlo error.
#' @param steps (`integer(1)` or `NULL`) The steps of the local search; by default as many as are
#'   quick, up to four.
#' @param cores (`integer(1)`) The most threads to use. The result does not depend on it.
#' @param progress (`logical(1)`) Whether to show a progress bar.
#' @return An object of class `cp_calibration`, which serves as the `prior` of [cp_fit()],
#'   [cp_sample()] and [cp_probability()]. It is a list that holds, among others:
#'   * `psi`, and `psi_se`, its Monte Carlo standard error (0 if there is none);
#'   * `probability`, which is `P(distance <= delta)` at `psi`, and `probability_se`;
#'   * `method`, the one that was used;
#'   * `prior`, the [cp_prior()] at `psi`;
#'   * `examples`, a data frame of changes to the center and their distances;
#'   * `search`, for the local search: its `steps`, the `bound` up to which its counts are exact,
#'     and the `counts` by `distance` and `configuration`.
#' @inherit cp_prior references
#' @seealso [cp_cdf()] for the distribution of the distance at any `psi`.
#' @examples
#' center <- list(septal = c("ASD", "VSD", "AVSD"), outflow = c("TOF", "TGA", "DORV"))
#' calibration <- cp_calibrate(center, delta = 0.6, prob = 0.9)
#' calibration
#' update(calibration, base = cp_uniform())$psi
#' @export
cp_calibrate <- function(center, delta, prob = 0.9, base = cp_dp(1), distance = "vi",
                         method = c("auto", "exact", "mcmc", "local_search"), seed = NULL, ...,
                         weights = NULL, draws = NULL, steps = NULL,
                         cores = getOption("mc.cores", 2), progress = interactive(), doubt = 0) {
  refuse_prior_dots("cp_calibrate", ...)
  prior <- cp_prior(center, 0, base, distance, weights, doubt)
  if (missing(delta)) {
    cp_abort(c(
      "`delta` is missing: how far may the truth lie from the center? For scale:",
      format_examples(distance_examples(prior))
    ))
  }
  method <- check_choice(method, "method", c("auto", "exact", "mcmc", "local_search"))
  if (!is.null(steps) && method != "local_search") {
    cp_abort("`steps` belongs to `method = \"local_search\"`.")
  }
  settings <- list(
    method = method,
    draws = if (is.null(draws)) 0L else check_count(draws, "draws", min = 400, max = 1e6),
    steps = if (is.null(steps)) 0L else check_count(steps, "steps"),
    seed = resolve_seed(seed)
  )
  calibrate(prior, delta, prob, settings, NULL, cores, progress)
}

#' @rdname cp_calibrate
#' @param object (`cp_calibration`) A calibration.
#' @export
update.cp_calibration <- function(object, delta = object$delta, prob = object$prob,
                                  base = object$prior$base, ...,
                                  cores = getOption("mc.cores", 2), progress = interactive(),
                                  doubt = NULL) {
  refuse_prior_dots("update", ...)
  prior <- as_prior(object, "object")
  prior <- with_psi(prior, 0, calibration_doubt(object, doubt))
  prior$base <- check_base(base)
  calibrate(prior, delta, prob, object$settings, object$search, cores, progress)
}

calibrate <- function(prior, delta, prob, settings, search, cores, progress) {
  aim <- list(
    delta = check_number(delta, "delta", min = 0),
    prob = check_number(prob, "prob", min = 0, max = 1, open = TRUE)
  )
  arguments <- c(center_arguments(prior), aim, settings, cores = check_count(cores, "cores"))
  label <- if (check_flag(progress, "progress")) "Calibrating"
  if (settings$method == "local_search") {
    if (is.null(search)) search <- local_search(arguments, label)
    found <- reweigh_search(search, arguments)
  } else {
    found <- jvm_call("prior.calibrate", arguments, label)
  }
  law <- as.data.frame(found[c("distance", "log_mass", "replicate")])
  if (is.na(found$psi)) abort_unreachable(prior, aim, law)
  calibration <- structure(class = "cp_calibration", c(
    list(format_version = prior_format_version, psi = found$psi), aim,
    list(
      doubt = prior$doubt, method = found$method, prior = prior, settings = settings, law = law,
      search = search, examples = distance_examples(prior, aim$delta)
    )
  ))
  calibration$prior <- with_psi(prior, found$psi, calibration = calibration)
  calibration <- with_errors(calibration)
  inform_estimated_components(calibration$prior)
  warn_thin_search(calibration, calibration$psi, calibration$doubt)
  warn_rough_calibration(calibration)
  calibration
}

# The error of psi is that of the probability, over the probability's slope in psi.
with_errors <- function(calibration) {
  law <- calibration$law
  at <- law_cdf(calibration, calibration$delta, calibration$psi)
  mass <- law_masses(calibration, calibration$psi)
  part <- law_parts(calibration)
  means <- rowsum(mass * law$distance, part) / rowsum(mass, part)
  within <- law$distance <= calibration$delta + distance_tolerance
  slope <- sum((mass * (means[part] - law$distance))[within])
  calibration$probability <- at$probability
  calibration$probability_se <- at$std.error
  overall <- law_cdf(calibration, calibration$delta, calibration$psi, calibration$doubt)
  calibration$overall_probability <- overall$probability
  calibration$overall_probability_se <- overall$std.error
  # psi stays at 0 unless the error could take the probability below `prob`.
  settled <- calibration$psi == 0 && at$probability - 2 * at$std.error >= calibration$prob
  calibration$psi_se <- if (isTRUE(settled || at$std.error == 0)) 0 else at$std.error / slope
  calibration
}

abort_unreachable <- function(prior, aim, law) {
  least <- min(law$distance[law$log_mass > -Inf], Inf)
  cause <- if (length(distinct_centers(prior)) > 1) {
    "The centers disagree, so"
  } else if (nlevels(prior$centers[[1]]) > max_clusters(prior$base)) {
    "`base` allows fewer clusters than the center has, so"
  } else {
    "Under this prior,"
  }
  cp_abort(c(
    sprintf("No `psi` puts a probability of %s within `delta` = %s.", aim$prob, aim$delta),
    sprintf("%s the nearest partition found lies at %s.", cause, format(least, digits = 4))
  ))
}

warn_rough_calibration <- function(x) {
  if (x$method == "mcmc" && x$probability_se > 0.02 && x$psi_se > 0.05 * x$psi) {
    cp_warn(sprintf(
      "`psi` = %.3g has a Monte Carlo standard error of %.2g. Raise `draws`.", x$psi, x$psi_se
    ), "calibration")
  }
}

refuse_prior_dots <- function(caller, ...) {
  if (...length() > 0) {
    given <- setdiff(...names(), c("", NA))
    cp_abort(if (length(given) > 0) {
      sprintf("%s() does not take %s here.", caller, toString(sprintf("`%s`", given)))
    } else {
      sprintf("%s() was given too many unnamed arguments.", caller)
    })
  }
}
