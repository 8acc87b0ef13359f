#' How much do the results depend on psi?
#'
#' Fits the same model again for several values of `psi`, the penalty for leaving the expert's
#' grouping. At 0 the expert is ignored, and at `Inf` the expert's grouping is taken as certain. The
#' data are taken from the fit, and every refit uses the fit's seed. It works on every kind of fit,
#' including those of [cp_meta()] and those of imputed data. See [cp_glossary] for the terms used.
#'
#' If the fit's prior has `doubt`, every finite value of `psi` keeps that doubt. Each value is then
#' the penalty when the expert is trusted, and the data can still overrule it. There is no doubt at
#' `psi = Inf`. If the fit has a [cp_gamma()] prior on `psi`, each refit fixes `psi` instead.
#'
#' @section Running in parallel:
#' By default the fits run one after another, and each runs `cores` chains at a time. If you have
#' set a plan of the \pkg{future} package, each fit goes to one of the plan's workers. For that you
#' need the package \pkg{future.apply}, and each worker needs Java and the same version of centpart.
#'
#' ```r
#' future::plan("multisession", workers = 4)            # this computer
#' future::plan("cluster", workers = c("n1", "n2"))     # others, over SSH
#' future::plan(future.batchtools::batchtools_slurm)    # a Slurm cluster
#' ```
#'
#' The draws are the same either way. A worker takes this session's `java.parameters` unless it has
#' its own. Do not use `"multicore"`: Java cannot go on running in a forked copy of R.
#'
#' @inheritParams cp_diagnostics
#' @param psi (`numeric()` or `NULL`) The penalties, from 0 to `Inf`. By default they are 0, then
#'   half, once and twice the fit's own value, and `Inf` if the prior allows it.
#' @param ... Settings of [cp_fit()] to change in every refit: `chains`, `iter`, `warmup`, `thin`,
#'   `init` or `seed`. For the methods, arguments of the method for a fit.
#' @param cores (`integer(1)`) How many chains of a fit run at once.
#' @param progress (`logical(1)`) Whether to show progress. Workers never do.
#' @param x,object (`cp_sensitivity`) The result of `cp_sensitivity()`.
#' @param row.names,optional Not used.
#' @return A list of class `cp_sensitivity` with `psi` in ascending order, the `fits` named by it,
#'   their estimated `partitions` as the rows of a matrix, and a `table`.
#'
#'   `summary()`, `glance()` and `as.data.frame()` return that table, with a row for each `psi`:
#'   * `clusters` is the number of clusters in [cp_partition()], and `mean.clusters` is the
#'     posterior mean of that number.
#'   * `mean.distance` is the posterior mean of the distance from the expert's grouping, and
#'     `prob.center` is the probability that this distance is 0.
#'   * `departures` is the number of items that [cp_departures()] lists.
#'   * `change` is how far the estimated partition lies from that of `fit`, as the variation of
#'     information in bits. It is 0 if they are the same.
#'   * `max.rhat` and `min.ess` are the worst of the convergence diagnostics.
#'   * `prob.overruled`, if the prior has `doubt`, is the probability from [cp_doubt()].
#'
#'   `tidy()`, [cp_ratios()], [cp_odds_ratios()] and [cp_effects()] stack the tables of the fits,
#'   with `psi` as the first column. `coef()` gives an array of items by terms by `psi`.
#'
#'   Each row of `partitions` is numbered as by [cp_partition()]. The printout and the plot renumber
#'   the clusters, so that a cluster keeps its number from one value of `psi` to the next.
#' @seealso [plot.cp_sensitivity()]
#' @eval example_fit(
#'   "over_psi <- cp_sensitivity(fit, c(0, 2, Inf))", "over_psi",
#'   "cp_odds_ratios(over_psi, terms = \"age\", items = \"Nervous\")"
#' )
#' @export
cp_sensitivity <- function(fit, psi = NULL, ..., cores = getOption("mc.cores", 2),
                           progress = interactive()) {
  fit <- check_fit(fit)
  psi <- check_psi_values(if (is.null(psi)) default_psi_values(fit) else psi)
  changes <- check_refit_changes(list(...))
  cores <- check_count(cores, "cores")
  progress <- check_flag(progress, "progress")
  fits <- each_said_once(refit_all(fit, priors_over_psi(fit, psi), changes, cores, progress))
  partitions <- do.call(rbind, lapply(fits, cp_partition))
  rows <- lapply(fits, sensitivity_row, reference = cp_partition(fit))
  table <- data.frame(do.call(rbind, rows), row.names = NULL)
  if (has_doubt(fit$prior)) table$prob.overruled <- vapply(fits, overruled_or_na, 0)
  warn_sensitivity(fits)
  structure(
    list(format_version = 1L, psi = psi, fits = fits, partitions = partitions, table = table),
    class = "cp_sensitivity"
  )
}

check_sensitivity <- function(x, arg = "x") {
  if (!inherits(x, "cp_sensitivity")) abort_argument(arg, "made by `cp_sensitivity()`", x)
  if (!identical(x$format_version, 1L)) {
    cp_abort(sprintf("`%s` was made by a newer version of centpart. Update the package.", arg))
  }
  x$fits <- lapply(x$fits, check_fit)
  x
}

check_own_sensitivity <- function(sensitivity, fit) {
  sensitivity <- check_sensitivity(sensitivity, "sensitivity")
  essence <- function(x) {
    list(
      unclass(x)[c("family", "items", "terms", "coef_prior", "intercept_prior")],
      x$model[c("x", "response", "item", "weights")], with_psi(x$prior, 0, doubt = 0)
    )
  }
  if (!identical(essence(sensitivity$fits[[1]]), essence(fit))) {
    cp_abort("`sensitivity` was made from another fit: its data, model or priors differ.")
  }
  sensitivity
}

check_psi_values <- function(psi) {
  if (!is.numeric(psi) || length(psi) == 0 || anyNA(psi) || any(psi < 0)) {
    abort_argument("psi", "one or more numbers from 0 to Inf", psi)
  }
  sort(unique(as.double(psi)))
}

default_psi_values <- function(fit) {
  own <- if (has_gamma_psi(fit$prior)) signif(mean(fit$draws$psi), 2) else fit$prior$psi
  if (own %in% c(0, Inf)) {
    cp_abort(sprintf(
      "Give `psi`, such as `psi = c(0, 5, 10, Inf)`. The fit's own value is %s, %s", own,
      "from which no other values can be chosen for you."
    ))
  }
  fixed <- tryCatch(with_psi(fit$prior, Inf)$psi, centpart_error_input = function(error) NULL)
  c(0, own / 2, own, 2 * own, fixed)
}

# The fit's own prior is kept as it is, since constants that were simulated would come out anew.
priors_over_psi <- function(fit, psi) {
  lapply(stats::setNames(psi, psi_labels(psi)), function(value) {
    if (identical(value, fit$prior$psi)) {
      return(fit$prior)
    }
    with_psi(fit$prior, value, calibration = fit[["calibration"]])
  })
}

# As few digits as tell the values apart.
psi_labels <- function(psi) {
  for (digits in 3:17) {
    labels <- vapply(psi, format, "", digits = digits, scientific = 4, decimal.mark = ".")
    if (!anyDuplicated(labels)) break
  }
  labels
}

sensitivity_row <- function(fit, reference) {
  row <- glance(fit)
  data.frame(
    psi = fit$prior$psi, row[c("clusters", "mean.clusters", "mean.distance")],
    prob.center = mean(fit$draws$distance < 1e-9), departures = nrow(cp_departures(fit)),
    change = cp_distance(cp_partition(fit), reference), row[c("max.rhat", "min.ess")]
  )
}

overruled_or_na <- function(fit) {
  if (has_doubt(fit$prior)) cp_doubt(fit)$overruled else NA_real_
}

unconverged <- function(fits) {
  names(fits)[lengths(lapply(fits, convergence_problems)) > 0]
}

warn_sensitivity <- function(fits) {
  unsure <- unconverged(fits)
  if (length(unsure) > 0) {
    problems <- vapply(fits[unsure], function(fit) convergence_problems(fit)[1], "")
    cp_warn(c(
      sprintf("At psi = %s: %s", unsure, problems),
      "Raise `iter` before you rely on these fits; see `?cp_diagnostics`."
    ), "convergence")
  }
}
