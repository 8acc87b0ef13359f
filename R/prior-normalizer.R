# The normalising constant of a centered prior: the mean of exp(-psi * distance) under the base.

# A data frame with the `log_normalizer` of each finite `psi` and its Monte Carlo `std.error`, which
# is 0 where it is exact. A `calibration` of the same center and base saves work.
log_normalizers <- function(prior, psi, calibration = NULL) {
  law <- if (!identical(calibration$method, "local_search")) calibration$law
  if (is.null(law) || any(law$replicate > 0)) {
    exact <- jvm_call("prior.normalize", c(center_arguments(prior), list(psi = psi)))
    if (!is.null(exact$log_normalizer)) {
      return(data.frame(log_normalizer = exact$log_normalizer, std.error = 0))
    }
    if (!identical(calibration$method, "mcmc")) law <- tempered_law(prior)
  }
  law_log_normalizers(law, psi)
}

# For an exact law, or one from the tempered sampler, whose runs each give a whole estimate.
law_log_normalizers <- function(law, psi) {
  log_sum <- function(x) max(x) + log(sum(exp(x - max(x))))
  runs <- lapply(split(law, law$replicate), function(run) {
    vapply(psi, function(one) log_sum(run$log_mass - one * run$distance), 0) - log_sum(run$log_mass)
  })
  runs <- do.call(cbind, runs)
  data.frame(
    log_normalizer = rowMeans(runs),
    std.error = if (ncol(runs) > 1) apply(runs, 1, stats::sd) / sqrt(ncol(runs)) else 0
  )
}

# One law serves every psi, so the last one is kept for a sensitivity analysis or a Bayes factor.
last_tempered_law <- new.env()

# The seed is fixed, so that the same call gives the same prior, and the draws of a fit depend on
# the fit's seed alone.
tempered_law <- function(prior) {
  key <- center_arguments(prior)
  if (!identical(last_tempered_law$entry$key, key)) {
    cores <- check_count(getOption("mc.cores", 2), "mc.cores")
    found <- jvm_call(
      "prior.law", c(key, list(draws = 0L, seed = 1L, cores = cores)),
      if (interactive()) "Normalising the prior"
    )
    law <- as.data.frame(found[c("distance", "log_mass", "replicate")])
    last_tempered_law$entry <- list(key = key, law = law)
  }
  last_tempered_law$entry$law
}

# The largest Monte Carlo error of the logs of the constants; 0 if they are exact.
components_error <- function(prior) {
  max(prior[["components"]]$std.error, 0)
}

describe_estimated_components <- function(prior) {
  if (components_error(prior) > 0) {
    sprintf(
      paste(
        "The center is too large for the prior to be normalised exactly, so the normalising",
        "constants that %s needs were estimated by simulation. The Monte Carlo standard error of",
        "their logarithms is at most %s."
      ),
      if (has_doubt(prior)) "`doubt`" else "cp_gamma()", format(components_error(prior), digits = 2)
    )
  }
}

inform_estimated_components <- function(prior) {
  if (components_error(prior) > 0) cp_inform(describe_estimated_components(prior), "method")
}

# For the methods paragraph. NULL if the constants are exact.
methods_estimated_components <- function(prior) {
  if (components_error(prior) > 0) {
    sprintf(
      paste(
        "The prior's normalising constants were estimated by parallel tempering (Monte Carlo",
        "standard error of their logarithms at most %s)."
      ),
      format(components_error(prior), digits = 2)
    )
  }
}
