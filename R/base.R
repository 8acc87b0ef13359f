#' Exchangeable priors on partitions
#'
#' The base is the prior that a centered prior tilts toward the center, and what is left of it at
#' `psi = 0`. It sees only the clusters' sizes, not which items they hold.
#'
#' * `cp_uniform()` makes all partitions equally likely, and so favours many small clusters.
#' * `cp_dp()`, the Dirichlet process, expects about `alpha * log(1 + items / alpha)` clusters of
#'   unequal sizes.
#' * `cp_py()`, the Pitman-Yor process, adds more small clusters as `sigma` grows.
#' * `cp_dirichlet()` is a mixture of `kappa` components with symmetric
#'   Dirichlet(`gamma / kappa`) weights, and allows at most `kappa` clusters.
#'
#' @param alpha (`numeric(1)`) The concentration: above 0, or above `-sigma` for `cp_py()`.
#' @param sigma (`numeric(1)`) The discount, at least 0 and below 1.
#' @param kappa (`integer(1)`) The most clusters.
#' @param gamma (`numeric(1)`) The total concentration, above 0.
#' @return An object of class `cp_base`, for [cp_prior()] and [cp_calibrate()].
#' @examples
#' cp_dp(1)
#' cp_prior(c(a = 1, b = 1, c = 2), psi = 2, base = cp_py(1, 0.25))
#' @name cp_base
NULL

#' @rdname cp_base
#' @export
cp_uniform <- function() {
  new_base("uniform", numeric())
}

#' @rdname cp_base
#' @export
cp_dp <- function(alpha = 1) {
  new_base("dp", c(alpha = check_number(alpha, "alpha", min = 0, open = TRUE)))
}

#' @rdname cp_base
#' @export
cp_py <- function(alpha, sigma) {
  if (!is_number(sigma) || sigma < 0 || sigma >= 1) {
    abort_argument("sigma", "a single number, at least 0 and below 1", sigma)
  }
  sigma <- as.double(sigma)
  new_base("py", c(alpha = check_number(alpha, "alpha", min = -sigma, open = TRUE), sigma = sigma))
}

#' @rdname cp_base
#' @export
cp_dirichlet <- function(kappa, gamma) {
  new_base("dirichlet", c(
    kappa = check_count(kappa, "kappa"),
    gamma = check_number(gamma, "gamma", min = 0, open = TRUE)
  ))
}

#' @export
format.cp_base <- function(x, ...) {
  warn_unused(...)
  name <- c(
    uniform = "uniform", dp = "Dirichlet process", py = "Pitman-Yor process",
    dirichlet = "symmetric Dirichlet"
  )[[x$name]]
  if (length(x$parameters) == 0) name else sprintf("%s (%s)", name, format_settings(x$parameters))
}

#' @export
print.cp_base <- function(x, ...) {
  warn_unused(...)
  cat("Base: ", format(x), "\n", sep = "")
  invisible(x)
}

new_base <- function(name, parameters) {
  structure(list(name = name, parameters = parameters), class = "cp_base")
}

check_base <- function(base) {
  if (!inherits(base, "cp_base")) {
    abort_argument("base", "made by cp_uniform(), cp_dp(), cp_py() or cp_dirichlet()", base)
  }
  base
}

max_clusters <- function(base) {
  if (base$name == "dirichlet") base$parameters[["kappa"]] else Inf
}

format_settings <- function(x) {
  toString(paste(names(x), "=", vapply(x, format, "", digits = 4)))
}
