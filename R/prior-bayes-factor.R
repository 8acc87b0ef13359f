#' Do the data favour the expert's grouping?
#'
#' The Bayes factor of a fit's centered prior against its base: how many times more probable the
#' data are with the pull toward the center than without it. It works for a fixed `psi`, `Inf`
#' included, and for [cp_gamma()].
#'
#' The model is refitted under the base, and the two posteriors are joined by bridge sampling
#' (Meng and Wong 1996). Where they overlap too little, more fits are made at values of `psi` in
#' between. If the overlap stays poor, or the chains mix badly, the result is `NA`, with a warning
#' that says why.
#'
#' Like any Bayes factor, it depends on the prior of the coefficients.
#'
#' @param fit (`cp_fit`) A fit from [cp_fit()].
#' @param max_refits (`integer(1)`) The most further fits, each about as long as `fit`.
#' @param ... Settings of [cp_fit()] for the refits, such as `iter` and `cores`.
#' @return An object of class `cp_bayes_factor`: a list with `bayes_factor`, `log_bayes_factor`,
#'   `std.error` (the Monte Carlo error of the log), `reliable`, `problem` (why it is not, or
#'   `NULL`), and `psi` (the values of the refits).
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

# A rung is a posterior's draws of the distance, with the log of its prior over the base. The
# constants of the rungs in between cancel, so only the fit's own tilt must be normalised.
fit_rung <- function(fit) {
  prior <- fit$prior
  if (learns_psi(prior)) {
    rung <- new_rung(fit, mean(fit$draws$psi), function(distance) log_tilts(prior, distance))
    table <- prior[["components"]]
    errors <- 0
    if (components_error(prior) > 0) {
      errors <- stats::approx(table$psi, table$std.error, fit$draws$psi, rule = 2)$y
    }
    return(c(rung, normalizer_se = mean(errors)))
  }
  normalizer <- if (is.finite(prior$psi)) {
    log_normalizers(prior, prior$psi, fit[["calibration"]])
  } else {
    list(log_normalizer = -log_tilts(prior, 0), std.error = 0)
  }
  rung <- new_rung(fit, prior$psi, function(distance) {
    -normalizer$log_normalizer - replace(prior$psi * distance, distance == 0, 0)
  })
  c(rung, normalizer_se = normalizer$std.error)
}

# Each refit has a seed of its own, so that the rungs' errors are independent.
refit_rung <- function(fit, psi, index, ...) {
  settings <- list(...)
  seed <- if (is.null(settings$seed)) fit$settings$seed else resolve_seed(settings$seed)
  settings$seed <- (as.double(seed) + index) %% .Machine$integer.max
  # The bridge needs only the distance, whose mixing bayes_factor_problem() judges.
  other <- suppressWarnings(
    do.call(refit, c(list(fit, with_psi(fit$prior, psi, doubt = 0)), settings)),
    classes = "centpart_warning"
  )
  new_rung(other, psi, function(distance) -psi * distance)
}

new_rung <- function(fit, psi, tilt) {
  force(tilt)
  list(psi = psi, tilt = tilt, distance = fit$draws$distance, chains = fit$settings$chains)
}

# The log ratio of two rungs' evidences, their overlap from 0 to 1, and each draw's pull on it.
bridge_rungs <- function(lower, upper) {
  distance <- c(lower$distance, upper$distance)
  log_odds <- upper$tilt(distance) - lower$tilt(distance)
  is_lower <- seq_along(distance) <= length(lower$distance)
  # The chance that a draw would be credited to the other rung.
  strays <- function(ratio) stats::plogis(ifelse(is_lower, 1, -1) * (log_odds - ratio))
  balance <- function(ratio) sum(c(-1, 1) * tapply(strays(ratio), is_lower, mean))
  limits <- range(log_odds[is.finite(log_odds)]) + c(-30, 30)
  ratio <- -Inf
  if (balance(limits[1]) > 0) ratio <- stats::uniroot(balance, limits, tol = 1e-10)$root
  share <- if (is.finite(ratio)) strays(ratio) else 0 * distance
  pull <- share / max(mean(share), 1e-300)
  list(
    log_ratio = ratio, overlap = 2 * mean(share), lower = pull[is_lower], upper = -pull[!is_lower]
  )
}

# Each rung's share of the variance, and its effective number of draws. Batch means give them,
# unless whole chains disagree by more.
rung_errors <- function(rungs, bridges) {
  vapply(seq_along(rungs), function(k) {
    pull <- (if (k > 1) bridges[[k - 1]]$upper else 0) +
      (if (k < length(rungs)) bridges[[k]]$lower else 0)
    variance <- variance_of_mean(pull, rungs[[k]]$chains)
    effective <- if (variance > 1e-4) stats::var(pull) / variance else Inf
    c(variance = variance, effective = min(effective, length(pull)))
  }, c(variance = 0, effective = 0))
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
