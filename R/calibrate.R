#' Choose psi from how far the truth may lie from the expert's grouping
#'
#' `cp_calibrate()` turns a statement such as "I am 90% sure that the true grouping lies within a
#' distance `delta` of the expert's" into a prior for [cp_fit()]. It finds the smallest penalty
#' `psi` under which the prior probability of a distance of at most `delta` is at least `prob`.
#' [cp_glossary] explains the words that are used here.
#'
#' To choose `delta`, print a calibration. It lists changes to your grouping, such as one item
#' moving or two groups merging, and shows which lie within `delta`. You can also ask the expert for
#' the largest revision that would not surprise them, and measure it with [cp_distance()].
#'
#' With `doubt`, the statement describes the expert when trusted, so `psi` is the same as without
#' doubt. The overall prior probability of lying within `delta` is then lower than `prob`, and the
#' printout gives both. We recommend `doubt = 0.25`.
#'
#' `update()` calibrates again with some of the settings changed.
#'
#' @section Methods:
#' The default, `"auto"`, suits nearly every use. It takes `"exact"` where that is quick and
#' `"mcmc"` otherwise, and the printout gives the Monte Carlo error if there is any.
#'
#' * `"exact"` sums over all partitions if there are at most 12 items, or if the distance is
#'   `"count"` or `"sizes"`. The result then has no Monte Carlo error. With more items it computes
#'   the prior's normalising constant exactly, and estimates the distribution of the distance from
#'   independent draws.
#' * `"mcmc"` takes up to 2,000 items. It makes eight independent runs of a Markov chain sampler
#'   that covers a range of `psi` (parallel tempering), and takes the Monte Carlo error from the
#'   differences between the runs.
#' * `"local_search"` is the method of Paganin et al. (2021), and is offered so that the paper can
#'   be reproduced. It counts the partitions that lie within `steps` splits and merges of the
#'   center, and estimates the other counts from uniform draws. It can miss partitions at a middling
#'   distance, and warns when they could matter. `update()` reuses its counts for any `delta`,
#'   `prob` and `base`.
#'
#' @inheritParams cp_prior
#' @param delta (`numeric(1)`) The distance from the center within which the truth probably lies. It
#'   must be at least 0. The default distance, `"vi"`, is measured in bits.
#' @param prob (`numeric(1)`) The prior probability that the truth lies within `delta` when the
#'   expert is trusted. It must be above 0 and below 1.
#' @param method (`character(1)`) `"auto"`, `"exact"`, `"mcmc"` or `"local_search"`. See the section
#'   on methods.
#' @param seed (`integer(1)` or `NULL`) The seed of the random numbers. By default it is drawn from
#'   R's generator, so `set.seed()` makes the result reproducible.
#' @param ... These dots must be empty. The arguments that follow them must be named in full.
#' @param draws (`integer(1)` or `NULL`) The number of draws, from 400 to a million. Four times as
#'   many draws halve the Monte Carlo error. By default `"exact"` makes 40,000 at the chosen `psi`,
#'   `"mcmc"` makes 3,200 at each `psi` that it visits, and `"local_search"` makes 20,000.
#' @param steps (`integer(1)` or `NULL`) The number of steps of the local search. By default it
#'   takes as many as are quick, up to four.
#' @param cores (`integer(1)`) The largest number of processor cores to use. The result does not
#'   depend on it.
#' @param progress (`logical(1)`) Whether to show a progress bar.
#' @param doubt (`numeric(1)`) The prior probability that the expert deserves less trust than
#'   `delta` and `prob` say. It must be at least 0 and below 1; see the section on doubt in
#'   [cp_prior()]. `update()` keeps the calibration's own doubt unless you give another.
#' @return An object of class `cp_calibration`, which can be given as the `prior` of [cp_fit()],
#'   [cp_sample()] and [cp_probability()]. It is a list, and these are its main elements:
#'   * `psi` is the penalty, and `psi_se` is its Monte Carlo standard error (0 if it has none).
#'   * `probability` is the prior probability of lying within `delta` when the expert is trusted,
#'     and `overall_probability` is the same with the `doubt` included. Their Monte Carlo standard
#'     errors are `probability_se` and `overall_probability_se`.
#'   * `method` is the method that was used.
#'   * `prior` is the [cp_prior()] with this `psi` and `doubt`.
#'   * `examples` is a data frame of changes to the center and their distances.
#'   * `search` describes a local search. It holds its `steps`, the `bound` up to which its counts
#'     are exact, and the `counts` by `distance` and `configuration`.
#' @inherit cp_prior references
#' @seealso [cp_cdf()] gives the prior distribution of the distance at any `psi`.
#' @examples
#' center <- list(septal = c("ASD", "VSD", "AVSD"), outflow = c("TOF", "TGA", "DORV"))
#' calibration <- cp_calibrate(center, delta = 0.6, prob = 0.9, doubt = 0.25)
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
      "`delta` is missing. It says how far the true grouping may lie from the center.",
      "To help you choose, these are the distances of some changes to your center:",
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
#' @param object (`cp_calibration`) A calibration from `cp_calibrate()`.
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
      paste(
        "The calibration is imprecise: `psi` = %.3g has a Monte Carlo standard error of %.2g.",
        "Calibrate again with a larger value of `draws`."
      ),
      x$psi, x$psi_se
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
