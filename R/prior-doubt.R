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

# The constants are stored in the prior, so that no fit works them out again.
doubt_components <- function(prior, calibration) {
  if (has_doubt(prior)) {
    mixture <- psi_mixture(prior$psi, prior$doubt)
    cbind(mixture, log_normalizers(prior, mixture$psi, calibration))
  }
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
    methods_estimated_components(prior)
  ))
}
