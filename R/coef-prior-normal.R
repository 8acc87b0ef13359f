# A normal prior over several terms: its checks, and how its values are matched to the terms.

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
