# The format in which a fit is stored.

fit_format_version <- 1L

# Returns the fit in the current format.
check_fit <- function(fit, arg = "fit") {
  if (inherits(fit, "cp_sensitivity")) {
    cp_abort(sprintf(
      "`%s` is a sensitivity analysis. Take one of its fits, as with `$fits[[\"%s\"]]`.",
      arg, names(fit$fits)[1]
    ))
  }
  if (!inherits(fit, "cp_fit")) abort_argument(arg, "a fit made by `cp_fit()`", fit)
  if (!isTRUE(fit$format_version <= fit_format_version)) {
    cp_abort("This fit was made by a newer version of centpart. Update the package to read it.")
  }
  invisible(fit)
}
