# Methods of a calibration that users may try on a plain prior, which holds no law of the distance.

#' @export
plot.cp_prior <- function(x, ...) {
  refuse_plain_prior("plot")
}

#' @export
quantile.cp_prior <- function(x, ...) {
  refuse_plain_prior("quantile")
}

refuse_plain_prior <- function(generic) {
  cp_abort(c(
    sprintf("`%s()` needs a calibration, not a prior from `cp_prior()`.", generic),
    "Call it on the result of `cp_calibrate()`, or draw from this prior with `cp_sample()`."
  ))
}
