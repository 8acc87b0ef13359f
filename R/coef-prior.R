#' Priors for coefficients, intercepts and variances
#'
#' These describe the priors of [cp_fit()] other than that of the partition. Under
#' `standardize = TRUE` they apply to the standardized columns, not to the units of your data.
#'
#' `cp_normal()` is a normal prior. **Its second argument is a variance**, not a standard deviation.
#' A vector or matrix with names is matched to the columns of the model matrix by name; one without
#' follows their order.
#'
#' `cp_hierarchical()` learns how far the clusters differ. Each cluster's coefficients are
#' \eqn{N(\mu, \tau^2 I)}, where \eqn{\mu} has the prior `mean` and \eqn{\tau} is half-normal with
#' the given `scale`. Use it when there are many covariates: a fixed, wide prior then makes each
#' extra cluster so costly that modest differences are merged. The draws of \eqn{\mu} are
#' `coef_mean`, in the units of your data. Those of \eqn{\tau} are `coef_scale`; being one number
#' for all terms, it stays on the standardized scale.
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
  variance <- if (is.matrix(x$variance)) {
    sprintf("a %1$d by %1$d matrix", nrow(x$variance))
  } else {
    format_parameter(x$variance)
  }
  sprintf("normal(mean %s, variance %s)", format_parameter(x$mean), variance)
}

#' @export
format.cp_hierarchical <- function(x, ...) {
  sprintf(
    "hierarchical(mean ~ %s, sd ~ half-normal(%s))", format(x$mean), format_parameter(x$scale)
  )
}

#' @export
format.cp_inverse_gamma <- function(x, ...) {
  sprintf("inverse-gamma(shape %s, rate %s)", format_parameter(x$shape), format_parameter(x$rate))
}

#' @export
print.cp_parameter_prior <- function(x, ...) {
  writeLines(format(x))
  invisible(x)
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

check_variance <- function(variance) {
  if (!all_finite(variance) || (!is.matrix(variance) && !all(is.finite(1 / pmax(variance, 0))))) {
    rule <- "a positive finite number, a vector of them or a covariance matrix"
    abort_argument("variance", rule, variance)
  }
  if (!is.matrix(variance)) {
    return(invisible())
  }
  named <- Filter(Negate(is.null), dimnames(variance))
  if (!isSymmetric(unname(variance)) || length(unique(named)) > 1) {
    cp_abort("A matrix `variance` must be symmetric, with the same names on rows and columns.")
  }
  tryCatch(chol(variance), error = function(error) {
    cp_abort("A matrix `variance` must be positive definite.")
  })
}

# The `mean` and the `precision` matrix of a normal prior over the given terms.
expand_normal <- function(prior, terms, arg) {
  mean <- prior$mean[term_positions(names(prior$mean), length(prior$mean), terms, arg)]
  variance <- prior$variance
  if (is.matrix(variance) && length(variance) > 1) {
    named <- if (is.null(rownames(variance))) colnames(variance) else rownames(variance)
    position <- term_positions(named, nrow(variance), terms, arg)
    precision <- chol2inv(chol(variance[position, position]))
  } else {
    position <- term_positions(names(variance), length(variance), terms, arg)
    precision <- diag(1 / variance[position], length(terms))
  }
  list(mean = as.double(mean), precision = as.double(precision))
}

# For each term, which of a prior's `size` values is meant for it.
term_positions <- function(named, size, terms, arg) {
  if (size == 1 && is.null(named)) {
    return(rep(1L, length(terms)))
  }
  position <- if (is.null(named)) seq_along(terms) else match(terms, named)
  if (size != length(terms) || anyNA(position)) {
    cp_abort(c(
      sprintf(
        "`%s` must hold one value without a name, or one for each of the %d terms, but holds %s.",
        arg, length(terms), if (is.null(named)) size else quote_labels(named)
      ),
      if (length(terms) > 0) sprintf("The terms are %s.", quote_labels(terms, 20))
    ))
  }
  position
}
