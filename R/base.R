#' Priors on partitions that ignore the expert
#'
#' The *base* is the prior on partitions that would apply if there were no expert, and it is all
#' that remains at `psi = 0`. It depends only on the number and the sizes of the clusters, and not
#' on which items they hold. The default, `cp_dp(1)`, suits most analyses.
#'
#' * `cp_dp()` is the Dirichlet process. It expects a few large clusters and some small ones, about
#'   `alpha * log(1 + items / alpha)` in all.
#' * `cp_py()` is the Pitman-Yor process. It expects more small clusters as `sigma` grows.
#' * `cp_dirichlet()` allows at most `kappa` clusters. It is a mixture of `kappa` components whose
#'   weights have a symmetric Dirichlet distribution with parameter `gamma / kappa`.
#' * `cp_uniform()` makes all partitions equally probable. Most partitions have many small clusters,
#'   so this base favours those.
#'
#' @param alpha (`numeric(1)`) The concentration; a larger value gives more clusters. It must be
#'   above 0 for `cp_dp()`, and above `-sigma` for `cp_py()`.
#' @param sigma (`numeric(1)`) The discount, which must be at least 0 and below 1.
#' @param kappa (`integer(1)`) The largest number of clusters that is allowed.
#' @param gamma (`numeric(1)`) The total concentration, which must be above 0. A larger value makes
#'   the clusters more equal in size.
#' @return An object of class `cp_base`, to be given as the `base` of [cp_prior()] or
#'   [cp_calibrate()].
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
