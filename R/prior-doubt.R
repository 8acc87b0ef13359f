# Doubt about the expert: a prior that gives psi one of five values.

check_doubt <- function(doubt, psi) {
  if (!is_number(doubt) || doubt < 0 || doubt >= 1) {
    abort_argument("doubt", "a single probability that is at least 0 and below 1", doubt)
  }
  if (doubt > 0 && inherits(psi, "cp_gamma")) {
    cp_abort(c(
      "`doubt` cannot be combined with `psi = cp_gamma()`, because each is a prior on `psi`.",
      "Give `psi` a number and keep `doubt`, or keep cp_gamma() and leave `doubt` out."
    ))
  }
  if (doubt > 0 && is_number(psi) && psi == Inf) {
    cp_abort(c(
      "`doubt` cannot be combined with `psi = Inf`, which says that the grouping is certain.",
      paste(
        "Doubt lowers `psi` to a fraction of its value, so it needs a finite `psi`. For a grouping",
        "that is very probably exact, use `cp_calibrate(center, delta = 0, prob = 0.99, doubt = )`."
      )
    ))
  }
  as.double(doubt)
}

# A prior of format version 1 has no such field.
prior_doubt <- function(prior) {
  if (is.null(prior[["doubt"]])) 0 else prior[["doubt"]]
}

# At psi = 0 there is no trust to withdraw, so doubt has no effect.
has_doubt <- function(prior) {
  prior_doubt(prior) > 0 && prior$psi > 0
}

# The values that the penalty can take, in rising order, with their prior probabilities.
psi_mixture <- function(psi, doubt) {
  if (doubt == 0 || psi %in% c(0, Inf)) {
    return(data.frame(psi = psi, probability = 1))
  }
  data.frame(psi = psi * (0:4 / 4), probability = c(doubt * c(0.4, 0.2, 0.2, 0.2), 1 - doubt))
}

# The prior mean of `f(psi)`.
mix_over_psi <- function(psi, doubt, f) {
  mixture <- psi_mixture(psi, doubt)
  Reduce(`+`, Map(function(one, weight) weight * f(one), mixture$psi, mixture$probability))
}

# The constants are stored in the prior, so that no fit works them out again. They are rounded so
# that a checkpoint recognises its prior on a machine whose last digits differ.
doubt_components <- function(prior, calibration) {
  mixture <- psi_mixture(prior$psi, prior$doubt)
  normalizers <- log_normalizers(prior, mixture$psi, calibration)
  normalizers$log_normalizer <- round(normalizers$log_normalizer, 11)
  cbind(mixture, normalizers)
}

describe_mixture <- function(prior) {
  sprintf(
    paste(
      "To allow for a wrong grouping, psi keeps its value with probability %s, is 0 with",
      "probability %s, and is a quarter, a half or three quarters of its value with probability",
      "%s each."
    ),
    format_share(1 - prior$doubt), format_share(0.4 * prior$doubt), format_share(0.2 * prior$doubt)
  )
}

describe_components <- function(prior) {
  if (has_doubt(prior)) c(describe_mixture(prior), describe_estimated_components(prior))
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
        "constants that `doubt` needs were estimated by simulation. The Monte Carlo standard",
        "error of their logarithms is at most %s."
      ),
      format(components_error(prior), digits = 2)
    )
  }
}

inform_estimated_components <- function(prior) {
  if (components_error(prior) > 0) cp_inform(describe_estimated_components(prior), "method")
}

# For the methods paragraph, after the sentence that gives psi. NULL without doubt.
methods_doubt <- function(prior, calibration = NULL) {
  if (!has_doubt(prior)) {
    return(NULL)
  }
  shares <- vapply(prior$components$probability, format_share, "")
  paste(collapse = " ", c(
    sprintf(
      paste(
        "To let the data overrule a wrong grouping, the penalty kept this value with prior",
        "probability %s, was 0 with probability %s, and was a quarter, a half or three quarters of",
        "this value with probability %s each."
      ),
      shares[5], shares[1], shares[2]
    ),
    if (!is.null(calibration)) {
      sprintf(
        "With this doubt included, %s of the prior lay within that distance.",
        format_share(calibration$overall_probability)
      )
    },
    if (components_error(prior) > 0) {
      sprintf(
        paste(
          "The normalising constants of these five priors were estimated by parallel tempering",
          "(Monte Carlo standard error of their logarithms at most %s)."
        ),
        format(components_error(prior), digits = 2)
      )
    }
  ))
}
