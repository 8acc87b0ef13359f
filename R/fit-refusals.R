# Generics that users of glm() may try, whose default methods would fail obscurely or return a
# part of the fit that is not what was asked for.

#' @importFrom stats logLik
#' @export
logLik.cp_fit <- function(object, ...) {
  refuse_likelihood("`logLik()`, `AIC()` or `BIC()`")
}

#' @importFrom stats deviance
#' @export
deviance.cp_fit <- function(object, ...) {
  refuse_likelihood("`deviance()`")
}

#' @importFrom stats anova
#' @export
anova.cp_fit <- function(object, ...) {
  refuse_likelihood("`anova()`")
}

refuse_likelihood <- function(what) {
  cp_abort(c(
    sprintf("A fit has no maximized likelihood, and so no %s.", what),
    "Compare fits with `loo()`; `log_lik()` gives the log-likelihood in each draw."
  ))
}
