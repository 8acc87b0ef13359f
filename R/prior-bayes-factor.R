#' Do the data favour the expert's grouping?
#'
#' `cp_bayes_factor()` says how many times more probable the data are under the fit's prior, which
#' favours the expert's grouping, than under the base, which ignores it. A value above 1 is evidence
#' for the grouping, and a value below 1 is evidence against it. It works for a fixed `psi`
#' (including `Inf`), for a prior with `doubt`, and for [cp_gamma()].
#'
#' Like any Bayes factor, it depends on the prior of the coefficients. A prior with `doubt` gives
#' the base itself a probability of `0.4 * doubt`, so its Bayes factor cannot fall below that
#' number, however wrong the grouping is. For such a fit, [cp_doubt()] is often easier to read.
#'
#' The model is fitted again under the base, and the two posteriors are compared by bridge sampling
#' (Meng and Wong 1996). If they overlap too little, more fits are made at values of `psi` in
#' between. If the overlap stays poor, or the chains mix badly, the result is `NA` and a warning
#' says why. For a large center the prior's normalising constant is estimated by simulation, and its
#' error is included in the standard error.
#'
#' @param fit (`cp_fit`) A fit to a single data set. A fit that pools imputed data sets is refused.
#' @param max_refits (`integer(1)`) The largest number of further fits to make. Each takes about as
#'   long as `fit` did.
#' @param ... Settings of [cp_fit()] for the further fits, such as `iter` and `cores`.
#' @return An object of class `cp_bayes_factor`, which is a list with these elements:
#'   * `bayes_factor` is the estimate, and `log_bayes_factor` is its natural logarithm.
#'   * `std.error` is the Monte Carlo standard error of the logarithm, and `normalizer_se` is the
#'     part of it that comes from an estimated normalising constant.
#'   * `reliable` says whether the estimate can be trusted. If it cannot, `problem` says why.
#'   * `psi` holds the penalties of the further fits.
#' @references Meng and Wong (1996). Simulating ratios of normalizing constants via a simple
#'   identity: a theoretical exploration. *Statistica Sinica* 6(4).
#' @examples
#' center <- list(small = c("4", "6"), large = "8")
#' fit <- cp_fit(mpg ~ wt, mtcars, cp_prior(center, psi = cp_gamma(2, 1)), group = "cyl",
#'               family = "gaussian", seed = 1)
#' cp_bayes_factor(fit)
#' @export
cp_bayes_factor <- function(fit, max_refits = 8, ...) {
  fit <- check_fit(fit)
  if (count_imputations(fit) > 1) {
    cp_abort(c(
      "A Bayes factor belongs to one data set, but this fit pools several imputed ones.",
      "Fit each imputed data set alone and compare their Bayes factors, or use cp_support()."
    ), "unsupported")
  }
  max_refits <- check_count(max_refits, "max_refits")
  if (identical(fit$prior$psi, 0)) {
    return(new_bayes_factor(fit, 0, 0, NULL, numeric()))
  }
  target <- tryCatch(fit_rung(fit), centpart_error_input = conditionMessage)
  if (is.character(target)) {
    problem <- paste("The prior could not be normalised.", target)
    return(new_bayes_factor(fit, NA, NA, problem, numeric()))
  }
  rungs <- list(refit_rung(fit, 0, 1, ...), target)
  bridges <- list(bridge_rungs(rungs[[1]], target))
  repeat {
    overlaps <- vapply(bridges, `[[`, 0, "overlap")
    at <- which.min(overlaps)
    if (overlaps[at] >= 0.2 || length(bridges) >= max_refits) break
    ends <- c(rungs[[at]]$psi, rungs[[at + 1]]$psi)
    psi <- if (is.finite(ends[2])) mean(ends) else max(2 * ends[1], length(fit$items))
    rung <- refit_rung(fit, psi, length(rungs), ...)
    halves <- list(bridge_rungs(rungs[[at]], rung), bridge_rungs(rung, rungs[[at + 1]]))
    bridges <- append(bridges[-at], halves, at - 1)
    rungs <- append(rungs, list(rung), at)
  }
  errors <- rung_errors(rungs, bridges)
  new_bayes_factor(
    fit, sum(vapply(bridges, `[[`, 0, "log_ratio")),
    sqrt(sum(errors["variance", ]) + target$normalizer_se^2),
    bayes_factor_problem(overlaps, errors, target$normalizer_se),
    vapply(utils::head(rungs, -1), `[[`, 0, "psi"), target$normalizer_se
  )
}

#' @export
print.cp_bayes_factor <- function(x, ...) {
  warn_unused(...)
  cat("Bayes factor of the centered prior against its base", format(x$prior), "", sep = "\n")
  if (!x$reliable) {
    cat(strwrap(paste("It cannot be estimated reliably.", x$problem)), sep = "\n")
    return(invisible(x))
  }
  size <- abs(x$log_bayes_factor)
  cat(strwrap(sprintf(
    "%s (log %.2f, Monte Carlo standard error %s). The data are %s times as probable %s.",
    format(signif(x$bayes_factor, 3)), x$log_bayes_factor, format(x$std.error, digits = 2),
    format(signif(exp(size), 3)),
    if (x$log_bayes_factor >= 0) {
      "with the pull toward the center as without it"
    } else {
      "without the pull toward the center as with it"
    }
  )), sep = "\n")
  if (isTRUE(x$normalizer_se > 0)) {
    cat(strwrap(paste(
      "The center is too large for its prior to be normalised exactly, so the normalising",
      "constant was estimated by simulation. The standard error above includes its error of",
      paste0(format(x$normalizer_se, digits = 2), ".")
    )), sep = "\n")
  }
  invisible(x)
}

new_bayes_factor <- function(fit, estimate, error, problem, psi, normalizer_se = 0) {
  if (!is.null(problem)) {
    cp_warn(c("The Bayes factor cannot be estimated reliably.", problem), "bayes_factor")
    estimate <- error <- NA_real_
  }
  structure(class = "cp_bayes_factor", list(
    bayes_factor = exp(estimate), log_bayes_factor = estimate, std.error = error,
    reliable = is.null(problem), problem = problem, psi = psi, prior = fit$prior,
    normalizer_se = normalizer_se
  ))
}

bayes_factor_problem <- function(overlaps, errors, normalizer_se) {
  if (min(overlaps) < 0.03) {
    "The posteriors with and without the center overlap too little. Raise `max_refits`."
  } else if (min(errors["effective", ]) < 50) {
    "The chains are too short, or mix too slowly between partitions. Fit with a larger `iter`."
  } else if (sum(errors["variance", ]) > 0.5^2) {
    "The Monte Carlo error of its log is above 0.5. Fit with a larger `iter`."
  } else if (normalizer_se > 0.5) {
    paste(
      "The center is too large for its prior to be normalised exactly, and the Monte Carlo error",
      "of the estimate is above 0.5. Fit with a prior from cp_calibrate() with more `draws`."
    )
  }
}
