# Generics that users of glm() may try, whose default methods would fail obscurely or return a
# part of the fit that is not what was asked for.

#' @importFrom stats logLik
#' @export
logLik.cp_fit <- function(object, ...) {
  refuse_likelihood(object, "`logLik()`, `AIC()` or `BIC()`")
}

#' @importFrom stats deviance
#' @export
deviance.cp_fit <- function(object, ...) {
  refuse_likelihood(object, "`deviance()`")
}

#' @importFrom stats anova
#' @export
anova.cp_fit <- function(object, ...) {
  refuse_likelihood(object, "`anova()`")
}

refuse_likelihood <- function(fit, what) {
  cp_abort(c(
    sprintf("A fit has no maximized likelihood, and so no %s.", what),
    if (is.null(family_refusal(fit, "log_lik"))) {
      "Compare fits with `loo()`; `log_lik()` gives the log-likelihood in each draw."
    } else {
      "`pp_check()` shows how well the model fits."
    }
  ))
}
