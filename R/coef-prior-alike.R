#' A prior under which the items of a cluster are alike, but not identical
#'
#' With `coef_prior = cp_alike()`, each item has its own coefficients, which vary about the mean of
#' its cluster. A rare item then borrows strength from the others in its cluster, and its interval
#' still allows for the possibility that it differs from them. This is the prior that we recommend.
#' Under [cp_normal()] the items of a cluster have identical coefficients, so a rare item is given
#' the narrow interval of its whole cluster.
#'
#' @details
#' For item \eqn{i} in cluster \eqn{k}, and for term \eqn{j}, the model is
#' \deqn{\beta_{ij} \sim N(\theta_{kj}, w_j^2), \qquad \theta_{kj} \sim N(\mu_j, b_j^2).}{
#'   beta[i,j] ~ N(theta[k,j], w[j]^2),   theta[k,j] ~ N(mu[j], b[j]^2).}
#' Here \eqn{\theta} is the cluster's mean and \eqn{\mu} is the overall mean, which has the prior
#' `mean`. The standard deviations within and between clusters are estimated from the data, for each
#' term: \eqn{w_j = w \exp(s z_j)} and \eqn{b_j = b \exp(s z'_j)}, where \eqn{w} and \eqn{b} are
#' half-normal with the scales `within` and `between`, \eqn{s} is `spread`, and each \eqn{z} is
#' standard normal.
#'
#' With `standardize = TRUE` these priors apply to the log odds, hazard or rate ratio for one
#' standard deviation of a continuous covariate, or for the two values of a binary one. For example,
#' a standard deviation of 0.2 within clusters means that 95% of the items have a ratio between 0.68
#' and 1.48 times that of their cluster.
#'
#' Results by item describe \eqn{\beta}, and results by cluster describe \eqn{\theta}. The
#' [draws][cp_fit-draws] of \eqn{w_j}, \eqn{b_j} and \eqn{\mu_j} are called `within`, `between` and
#' `coef_mean`, and are in the units of your data. See [cp_glossary] for the terms used here.
#'
#' This prior cannot be combined with the Gaussian family, with `sampler = "gibbs"` or with
#' `intercept = "cluster"`.
#'
#' @param mean (`cp_normal`) The prior of the overall mean of each term's coefficient.
#' @param within (`numeric(1)`) The scale of the half-normal prior on the standard deviation of the
#'   items about their cluster's mean. With 0, the items of a cluster are identical.
#' @param between (`numeric(1)`) The scale of the half-normal prior on the standard deviation of the
#'   clusters' means about the overall mean. It must be above 0.
#' @param spread (`numeric(1)`) How much these two standard deviations may differ from one term to
#'   another, as a standard deviation of their logarithms. With 0, all terms have the same two.
#' @return An object of class `cp_alike`, for the argument `coef_prior` of [cp_fit()].
#' @seealso [cp_normal()] for the prior of Paganin et al. (2021).
#' @examples
#' cp_alike()
#' cp_alike(mean = cp_normal(0, 1), within = 0.25)
#' @export
cp_alike <- function(mean = cp_normal(0, 2), within = 0.5, between = 1, spread = 0.5) {
  fields <- list(
    mean = check_parameter_prior(mean, "mean", "cp_normal"),
    within = check_number(within, "within", min = 0),
    between = check_number(between, "between", min = 0, open = TRUE),
    spread = check_number(spread, "spread", min = 0)
  )
  new_parameter_prior(fields, "cp_alike")
}

#' @export
format.cp_alike <- function(x, ...) {
  warn_unused(...)
  sprintf(
    "alike(mean ~ %s, sd within clusters %s, sd between clusters ~ half-normal(%s), spread %s)",
    format(x$mean),
    if (x$within > 0) sprintf("~ half-normal(%s)", format_parameter(x$within)) else "0",
    format_parameter(x$between), format_parameter(x$spread)
  )
}

#' @export
coef_prior_arguments.cp_alike <- function(prior, terms) { # nolint: object_name_linter.
  scales <- c(prior$within, prior$between, prior$spread)
  c(coef_prior_arguments(prior$mean, terms), list(alike_scales = scales))
}

#' @export
coef_prior_sentences.cp_alike <- function(prior) { # nolint: object_name_linter.
  half_normal <- function(scale) {
    paste("a standard deviation that had a half-normal prior of scale", format_parameter(scale))
  }
  c(
    if (prior$within > 0) {
      sprintf(
        "Each item's coefficients were normally distributed about its cluster's means, with %s.",
        half_normal(prior$within)
      )
    },
    sprintf(
      "The clusters' %s were normally distributed about an overall mean, with %s.",
      if (prior$within > 0) "means" else "coefficients", half_normal(prior$between)
    ),
    sprintf("The overall mean had a %s prior.", format(prior$mean)),
    if (prior$spread > 0) {
      sprintf(
        "Each standard deviation varied between terms by a log-normal factor (log-scale SD %s).",
        format_parameter(prior$spread)
      )
    }
  )
}
