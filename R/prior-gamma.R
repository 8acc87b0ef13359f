#' Estimate the penalty psi from the data
#'
#' With `psi = cp_gamma(shape, rate)` in [cp_prior()], the penalty has a gamma prior and is
#' estimated along with the clusters. It rises if the data agree with the expert's grouping and
#' falls if they do not, and it appears as `psi` among the draws of the fit.
#'
#' Use it when you cannot say how far to trust the grouping. If you can say, but want protection
#' against an expert who is wrong, use the `doubt` of [cp_calibrate()] instead. The two cannot be
#' combined.
#'
#' The data hold only one partition, which says little about `psi`, so this prior matters. Put its
#' mean, `shape / rate`, near a value from [cp_calibrate()], and keep `shape` at 1 or 2 so that
#' values near 0 remain plausible.
#'
#' The method needs the prior's normalising constant at many values of `psi`. For a large center
#' (for example, more than about 140 items in 3 groups, or 30 in 10), [cp_prior()] estimates those
#' constants by simulation, and a message gives their Monte Carlo error.
#'
#' @param shape (`numeric(1)`) The shape of the gamma distribution, from 0.05 to a million.
#' @param rate (`numeric(1)`) The rate of the gamma distribution, which must be above 0.
#' @return An object of class `cp_gamma`, to be given as the `psi` of [cp_prior()].
#' @seealso [cp_bayes_factor()] measures the evidence for the grouping.
#' @examples
#' prior <- cp_prior(c(a = 1, b = 1, c = 2, d = 2), psi = cp_gamma(2, 0.5))
#' prior
#' cp_probability(prior, c(a = 1, b = 1, c = 2, d = 2))
#' @export
cp_gamma <- function(shape, rate) {
  structure(class = "cp_gamma", list(
    shape = check_number(shape, "shape", min = 0.05, max = 1e6),
    rate = check_number(rate, "rate", min = 0, open = TRUE)
  ))
}

#' @export
format.cp_gamma <- function(x, ...) {
  warn_unused(...)
  sprintf("Gamma(%s)", format_settings(unlist(x)))
}

#' @export
print.cp_gamma <- function(x, ...) {
  warn_unused(...)
  shown <- vapply(
    c(x$shape / x$rate, stats::qgamma(c(0.05, 0.95), x$shape, x$rate)), format, "",
    digits = 3
  )
  cat(sprintf("psi ~ %s: mean %s, 90%% from %s to %s\n", format(x), shown[1], shown[2], shown[3]))
  invisible(x)
}

# NULL if Java can tabulate the exact normalising constant, as it always can for up to 10 items.
# Otherwise a table of estimates, fine enough that straight lines between them add little error.
gamma_components <- function(prior) {
  if (length(prior$items) <= 10 || jvm_call("prior.reach", center_arguments(prior))$exact_gamma) {
    return(NULL)
  }
  law <- tempered_law(prior)
  estimate <- function(psi) cbind(psi, law_log_normalizers(law, psi))
  table <- estimate(c(0, 4^(0:12)))
  coarse <- seq_len(nrow(table) - 1)
  while (length(coarse) > 0) {
    middle <- estimate((table$psi[coarse] + table$psi[coarse + 1]) / 2)
    line <- (table$log_normalizer[coarse] + table$log_normalizer[coarse + 1]) / 2
    table <- rbind(table, middle)
    table <- table[order(table$psi), ]
    bent <- match(middle$psi[line - middle$log_normalizer > 0.01], table$psi)
    coarse <- c(bent - 1, bent)
  }
  data.frame(table, row.names = NULL)
}
