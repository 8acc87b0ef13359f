# Runs the refits of a sensitivity analysis.

refit_all <- function(fit, priors, changes, cores, progress) {
  # The fit's own prior, settings and seed would only give its draws again.
  known <- length(changes) == 0 & vapply(priors, identical, NA, fit$prior)
  results <- map_fits(
    priors[!known], refit_fields, fit = travelling_fit(fit), changes = changes, cores = cores,
    progress = progress, titles = paste("Fitting psi =", names(priors)[!known])
  )
  fit_under <- function(fields) {
    fit$calibration <- NULL
    fit[names(fields)] <- fields
    fit$settings$cores <- cores
    fit
  }
  fits <- stats::setNames(rep(list(fit), length(priors)), names(priors))
  fits[!known] <- lapply(results, fit_under)
  fits
}

# Each refit would repeat what there is to say about the data and the priors.
each_said_once <- function(code) {
  said <- character()
  once <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% said) tryInvokeRestart(restart)
      said <<- c(said, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code, centpart_warning = once("muffleWarning"), centpart_message = once("muffleMessage")
  )
}

check_refit_changes <- function(changes) {
  allowed <- c("chains", "iter", "warmup", "thin", "init", "seed")
  unknown <- setdiff(rlang::names2(changes), allowed)
  if (length(unknown) > 0) {
    cp_abort(sprintf(
      "`cp_sensitivity()` can change %s, but not %s.", toString(paste0("`", allowed, "`")),
      if (unknown[1] == "") "an argument without a name" else paste0("`", unknown[1], "`")
    ))
  }
  # A seed from R's generator is drawn here, so that it does not depend on where the fits run.
  if ("seed" %in% names(changes)) changes$seed <- resolve_seed(changes$seed)
  changes
}

# The fields that a refit makes anew.
sampled_fields <- c("draws", "sampler_stats", "diagnostics")

travelling_fit <- function(fit) {
  fit[c(sampled_fields, "calibration")] <- NULL
  without_environments(fit)
}

# What a refit changes. The data stay behind, so that all the fits share one copy of them. What the
# suppressed warnings say is in sensitivity_notes(), for all the fits together.
refit_fields <- function(prior, fit, changes, cores, progress) {
  settings <- c(changes, list(cores = cores, progress = progress))
  found <- suppressWarnings(
    do.call(refit, c(list(fit, prior), settings)),
    classes = paste0("centpart_warning_", c("convergence", "identical", "conflict"))
  )
  found$call$cores <- fit$call$cores
  found$call$progress <- fit$call$progress
  unclass(found)[c("call", "prior", "settings", sampled_fields)]
}
