#' Priors for coefficients, intercepts and variances
#'
#' These functions describe the priors of [cp_fit()] other than the prior on the partition. With
#' `standardize = TRUE` they apply to the standardized covariates, and not to the units of your
#' data. For the coefficients we recommend [cp_alike()], which lets the items of a cluster differ.
#' As a `coef_prior`, both `cp_normal()` and `cp_hierarchical()` give all the items of a cluster
#' exactly the same coefficients.
#'
#' `cp_normal()` is a normal prior. **Its second argument is a variance**, not a standard deviation.
#' A vector or matrix with names is matched to the columns of the model matrix by name. Without
#' names, it must follow the order of those columns.
#'
#' `cp_hierarchical()` estimates from the data how much the clusters differ. Each cluster's
#' coefficients are \eqn{N(\mu, \tau^2 I)}, where \eqn{\mu} has the prior `mean` and \eqn{\tau} is
#' half-normal with the given `scale`. This helps when there are many covariates, because a fixed,
#' wide prior then favors a few large clusters, and merges items that differ modestly. The draws of
#' \eqn{\mu} are called `coef_mean`, and are in the units of your data. The draws of \eqn{\tau} are
#' called `coef_scale`. They stay on the standardized scale, because one value serves all terms.
#'
#' `cp_inverse_gamma()` is the prior of a Gaussian cluster's residual variance \eqn{v}, with density
#' proportional to \eqn{v^{-shape - 1} \exp(-rate / v)}.
#'
#' @param mean For `cp_normal()`, (`numeric`) one mean, or one per term. For `cp_hierarchical()`,
#'   (`cp_normal`) the prior of the clusters' common mean.
#' @param variance (`numeric` or `matrix`) One variance, one per term, or a covariance matrix.
#' @param scale (`numeric(1)`) The scale of the half-normal prior on the standard deviation of the
#'   clusters' coefficients about their common mean.
#' @param shape,rate (`numeric(1)`) The positive parameters of the inverse-gamma distribution.
#' @return An object of the function's own name as its class, for `coef_prior`, `intercept_prior`,
#'   `common_prior` or `variance_prior` in [cp_fit()].
#' @examples
#' cp_normal(0, 2)
#' cp_normal(mean = c(age = 0.5, sexM = 0), variance = c(age = 0.25, sexM = 2))
#' cp_hierarchical(scale = 0.5)
#' cp_inverse_gamma(2, 1)
#' @export
cp_normal <- function(mean = 0, variance = 2) {
  if (!all_finite(mean) || !is.null(dim(mean))) {
    abort_argument("mean", "a finite number, or a vector of them", mean)
  }
  check_variance(variance)
  sizes <- c(length(mean), NROW(variance))
  if (min(sizes) > 1 && sizes[1] != sizes[2]) {
    cp_abort(sprintf("`mean` is for %d terms, but `variance` is for %d.", sizes[1], sizes[2]))
  }
  new_parameter_prior(list(mean = mean, variance = variance), "cp_normal")
}

#' @rdname cp_normal
#' @export
cp_hierarchical <- function(mean = cp_normal(0, 2), scale = 1) {
  check_parameter_prior(mean, "mean", "cp_normal")
  scale <- check_number(scale, "scale", min = 0, open = TRUE)
  new_parameter_prior(list(mean = mean, scale = scale), "cp_hierarchical")
}

#' @rdname cp_normal
#' @export
cp_inverse_gamma <- function(shape = 1, rate = 0.1) {
  shape <- check_number(shape, "shape", min = 0, open = TRUE)
  rate <- check_number(rate, "rate", min = 0, open = TRUE)
  new_parameter_prior(list(shape = shape, rate = rate), "cp_inverse_gamma")
}

#' @export
format.cp_normal <- function(x, ...) {
  warn_unused(...)
  variance <- if (is.matrix(x$variance)) {
    sprintf("a %1$d by %1$d matrix", nrow(x$variance))
  } else {
    format_parameter(x$variance)
  }
  sprintf("normal(mean %s, variance %s)", format_parameter(x$mean), variance)
}

#' @export
format.cp_hierarchical <- function(x, ...) {
  warn_unused(...)
  sprintf(
    "hierarchical(mean ~ %s, sd ~ half-normal(%s))", format(x$mean), format_parameter(x$scale)
  )
}

#' @export
format.cp_inverse_gamma <- function(x, ...) {
  warn_unused(...)
  sprintf("inverse-gamma(shape %s, rate %s)", format_parameter(x$shape), format_parameter(x$rate))
}

#' @export
print.cp_parameter_prior <- function(x, ...) {
  warn_unused(...)
  writeLines(format(x))
  invisible(x)
}

# The priors that `coef_prior` takes. Each has a method for the two generics below.
coef_prior_classes <- c("cp_normal", "cp_hierarchical", "cp_alike")

# What the sampler in Java reads of a prior on the coefficients of `terms`.
coef_prior_arguments <- function(prior, terms) {
  UseMethod("coef_prior_arguments")
}

# The prior in full sentences, for the methods paragraph.
coef_prior_sentences <- function(prior) {
  UseMethod("coef_prior_sentences")
}

#' @export
coef_prior_arguments.cp_normal <- function(prior, terms) {
  normal <- expand_normal(prior, terms, "coef_prior")
  list(coef_mean = normal$mean, coef_precision = normal$precision, hierarchical_scale = 0)
}

#' @export
coef_prior_arguments.cp_hierarchical <- function(prior, terms) {
  utils::modifyList(coef_prior_arguments(prior$mean, terms), list(hierarchical_scale = prior$scale))
}

#' @export
coef_prior_sentences.cp_normal <- function(prior) {
  sprintf("Each cluster's coefficients had a %s prior.", format(prior))
}

#' @export
coef_prior_sentences.cp_hierarchical <- function(prior) {
  sprintf(
    paste(
      "The clusters' coefficients were normally distributed about an overall mean, which had a %s",
      "prior, with a standard deviation that had a half-normal prior of scale %s."
    ),
    format(prior$mean), format_parameter(prior$scale)
  )
}

format_parameter <- function(x) {
  shown <- toString(c(sprintf("%.4g", utils::head(x, 6)), if (length(x) > 6) "..."))
  if (length(x) > 1) paste0("[", shown, "]") else shown
}

new_parameter_prior <- function(fields, class) {
  structure(fields, class = c(class, "cp_parameter_prior"))
}

check_parameter_prior <- function(x, arg, classes) {
  if (!inherits(x, classes)) {
    abort_argument(arg, paste("made by", paste0("`", classes, "()`", collapse = " or ")), x)
  }
  x
}

all_finite <- function(x) {
  is.numeric(x) && length(x) > 0 && all(is.finite(x))
}
