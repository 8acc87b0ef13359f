#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' Generics of other packages
#'
#' These are the functions of the same name in \pkg{ggplot2}, \pkg{posterior} and \pkg{loo}.
#' centpart makes them available so that you can use them on a fit without attaching those packages.
#' They work as usual on any other object.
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
  # The method names the model after the expression that the user wrote.
  call <- sys.call()
  call[[1]] <- quote(loo::loo)
  eval.parent(call)
}

generic_owners <- c(
  autoplot = "ggplot2", as_draws = "posterior", as_draws_array = "posterior",
  as_draws_df = "posterior", as_draws_list = "posterior", as_draws_matrix = "posterior",
  as_draws_rvars = "posterior", loo = "loo", pp_check = "bayesplot"
)

# Importing these generics would load their packages with centpart, which is slow. So on the search
# path each of our stand-ins gives way, when it is first used, to the generic itself. R reports no
# masking between identical functions.
adopt_generics <- function(attached) {
  adopt <- function(name, package) {
    force(package)
    own <- attached[[name]]
    delayedAssign(
      name,
      if (requireNamespace(package, quietly = TRUE)) getExportedValue(package, name) else own,
      assign.env = attached
    )
  }
  for (name in names(generic_owners)) adopt(name, generic_owners[[name]])
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    cp_abort(
      sprintf("%s needs the package %s. Run `install.packages(\"%2$s\")`.", purpose, package),
      "dependency"
    )
  }
}
