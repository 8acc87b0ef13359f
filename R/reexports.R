#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' Generics of other packages
#'
#' These call the functions of the same name in \pkg{ggplot2}, \pkg{posterior} and \pkg{loo}, which
#' are loaded only then. It does not matter which package masks which: both do the same, for a fit
#' and for any other object.
#'
#' @param x,object (any) What the generic works on, such as a fit made by [cp_fit()].
#' @param ... Passed on to the method.
#' @return What the method returns.
#' @seealso [plot.cp_fit()], [cp_fit-draws] and [log_lik()] for the methods.
#' @examples
#' as_draws_df(cbind(a = 1:3, b = 4:6))
#' @name centpart-generics
NULL

#' @rdname centpart-generics
#' @export
autoplot <- function(object, ...) {
  ggplot2::autoplot(object, ...)
}

#' @rdname centpart-generics
#' @export
as_draws <- function(x, ...) {
  posterior::as_draws(x, ...)
}

#' @rdname centpart-generics
#' @export
as_draws_array <- function(x, ...) {
  posterior::as_draws_array(x, ...)
}

#' @rdname centpart-generics
#' @export
as_draws_df <- function(x, ...) {
  posterior::as_draws_df(x, ...)
}

#' @rdname centpart-generics
#' @export
as_draws_list <- function(x, ...) {
  posterior::as_draws_list(x, ...)
}

#' @rdname centpart-generics
#' @export
as_draws_matrix <- function(x, ...) {
  posterior::as_draws_matrix(x, ...)
}

#' @rdname centpart-generics
#' @export
as_draws_rvars <- function(x, ...) {
  posterior::as_draws_rvars(x, ...)
}

#' @rdname centpart-generics
#' @export
loo <- function(x, ...) {
  need_package("loo", "`loo()`")
  loo::loo(x, ...)
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cp_abort(
      sprintf("%s needs the package %s. Run `install.packages(\"%2$s\")`.", purpose, package),
      "dependency"
    )
  }
}
