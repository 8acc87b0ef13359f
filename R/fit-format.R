# The format in which a fit is stored.

fit_format_version <- 2L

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
  invisible(if (fit$format_version < fit_format_version) upgrade_fit(fit) else fit)
}

# The one place where a fit of format 1 is brought up to date. It did not keep its data, so
# `model$data` and `model$labels` stay absent. Its test of identical items is made when it is asked
# for, since that reads every row.
upgrade_fit <- function(fit) {
  fit$prior <- upgrade_prior(fit$prior)
  fit$model$column_terms <- terms_from_names(all_terms(fit), fit$model[["terms"]])
  fit$format_version <- fit_format_version
  fit
}
