# Runs the refits of a sensitivity analysis, here or on the workers of a future plan.

refit_all <- function(fit, priors, changes, cores, progress) {
  # The fit's own prior, settings and seed would only give its draws again.
  known <- length(changes) == 0 & vapply(priors, identical, NA, fit$prior)
  task <- list(
    fit = travelling_fit(fit), changes = changes, cores = cores,
    version = getNamespaceVersion("centpart"), java = getOption("java.parameters")
  )
  results <- if (has_future_plan()) {
    refit_on_workers(priors[!known], task)
  } else {
    lapply(priors[!known], function(prior) {
      if (progress) cp_inform(sprintf("Fitting psi = %s", psi_labels(prior$psi)), "progress")
      refit_fields(prior, task, cores, progress)
    })
  }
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

# Without its draws, and without the environments of its formulas, which may hold anything.
travelling_fit <- function(fit) {
  fit[c("draws", "diagnostics", "sampler_stats", "calibration")] <- NULL
  environment(fit$formula) <- environment(fit$model$terms) <- baseenv()
  if (!is.null(fit[["common"]])) environment(fit$common) <- baseenv()
  fit
}

# What a refit changes. The data stay behind, so that all the fits share one copy of them.
refit_fields <- function(prior, task, cores, progress) {
  settings <- c(task$changes, list(cores = cores, progress = progress))
  fit <- suppressWarnings(
    do.call(refit, c(list(task$fit, prior), settings)),
    classes = "centpart_warning_convergence"
  )
  fit$call$cores <- task$fit$call$cores
  fit$call$progress <- task$fit$call$progress
  unclass(fit)[c("call", "prior", "settings", "draws", "sampler_stats", "diagnostics")]
}

# A plan may also be named in an option or the environment, before future is loaded.
has_future_plan <- function() {
  named <- !is.null(getOption("future.plan")) || nzchar(Sys.getenv("R_FUTURE_PLAN"))
  (named || isNamespaceLoaded("future")) && requireNamespace("future", quietly = TRUE) &&
    !inherits(future::plan(), "sequential")
}

refit_on_workers <- function(priors, task) {
  need_package("future.apply", "Running `cp_sensitivity()` under a future plan")
  # future's default limit guards against data sent by accident; these are sent on purpose.
  previous <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  on.exit(options(previous))
  future.apply::future_lapply(
    priors, refit_on_worker, task = task,
    future.globals = FALSE, future.packages = "centpart", future.chunk.size = 1
  )
}

refit_on_worker <- function(prior, task) {
  version <- getNamespaceVersion("centpart")
  if (!identical(version, task$version)) {
    cp_abort(sprintf(
      "A worker has centpart %s, but this session has %s. Install the same version on both.",
      version, task$version
    ))
  }
  previous <- options(java.parameters = getOption("java.parameters", task$java))
  on.exit(options(previous))
  refit_fields(prior, task, min(task$cores, future::availableCores()), progress = FALSE)
}
