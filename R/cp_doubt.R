#' Did the data overrule the expert?
#'
#' A prior with `doubt` allows the penalty `psi` to be lower than the value that you gave or
#' calibrated. `cp_doubt()` gives the posterior probability that it is lower, which is the
#' probability that the data overruled the expert. Before seeing the data, that probability was
#' `doubt` itself.
#'
#' A posterior probability well above `doubt` means that the data disagree with the grouping more
#' than the expert allowed for, so the fit has given the grouping less weight. One below `doubt`
#' means that the data support the grouping. One close to `doubt` means that the data say little
#' about it. [cp_departures()] shows which items left their groups.
#'
#' With a hundred items or more, the five values of `psi` favour such different partitions that a
#' chain moves between them slowly, or not at all. If the chains disagree, the printout says so.
#'
#' @param fit (`cp_fit`) A fit whose prior has `doubt` above 0; see [cp_prior()].
#' @return An object of class `cp_doubt`, which is a list with these elements:
#'   * `overruled` is the posterior probability that `psi` is below its full value, and `std.error`
#'     is its Monte Carlo standard error.
#'   * `doubt` is the prior probability of the same event.
#'   * `by_chain` is a matrix of that posterior probability, with a row for each chain and a
#'     column for each imputed data set (a single column for an ordinary fit).
#'   * `psi` is a data frame of the five values of `psi`, with the `prior` and the `posterior`
#'     probability of each.
#' @seealso [cp_bayes_factor()] and [cp_support()] also compare the grouping with the data.
#' @examples
#' prior <- cp_prior(list(small = c("4", "6"), large = "8"), psi = 4, doubt = 0.25)
#' fit <- cp_fit(mpg ~ wt, mtcars, prior, group = "cyl", family = "gaussian", seed = 1)
#' cp_doubt(fit)
#' @export
cp_doubt <- function(fit) {
  fit <- check_fit(fit)
  if (!has_doubt(fit$prior)) {
    cp_abort(if (prior_doubt(fit$prior) > 0) {
      "The prior of this fit has `psi` = 0. It ignores the expert, so there is nothing to overrule."
    } else {
      c(
        "The prior of this fit has no `doubt`, so there is no such probability to report.",
        "Fit again with a prior such as `cp_calibrate(center, delta, doubt = 0.25)`."
      )
    })
  }
  components <- fit$prior$components
  given <- psi_given_distance(fit$prior, fit$draws$distance)
  lowered <- rowSums(given[, -ncol(given), drop = FALSE])
  chains <- count_chains(fit)
  structure(class = "cp_doubt", list(
    overruled = mean(lowered), std.error = sqrt(variance_of_mean(lowered, chains)),
    doubt = fit$prior$doubt,
    by_chain = matrix(colMeans(matrix(lowered, ncol = chains)), fit$settings$chains),
    psi = data.frame(
      psi = components$psi, prior = components$probability, posterior = colMeans(given)
    ),
    prior = fit$prior
  ))
}

#' @export
format.cp_doubt <- function(x, ...) {
  warn_unused(...)
  percent <- function(p) {
    if (p > 0.99) "over 99%" else if (p < 0.01) "under 1%" else sprintf("%.0f%%", 100 * p)
  }
  ranges <- apply(x$by_chain, 2, range)
  widest <- ranges[, which.max(diff(ranges))]
  paste(collapse = " ", c(
    sprintf(
      "The probability that the data overruled the expert is %s; before the data it was %s.",
      percent(x$overruled), format_share(x$doubt)
    ),
    if (diff(widest) > 0.25) {
      sprintf(
        "Do not rely on this yet: the chains give from %s to %s. Fit with a larger `iter`.",
        percent(widest[1]), percent(widest[2])
      )
    }
  ))
}

#' @export
print.cp_doubt <- function(x, ...) {
  warn_unused(...)
  points <- if (x$std.error < 0.001) "under 0.1" else sprintf("%.1f", 100 * x$std.error)
  error <- sprintf("Its Monte Carlo standard error is %s percentage points.", points)
  cat(strwrap(c(format(x), error)), "", "The probability of each value of psi:", sep = "\n")
  print(data.frame(psi = signif(x$psi$psi, 4), round(x$psi[-1], 3)), row.names = FALSE)
  writeLines(strwrap(describe_estimated_components(x$prior)))
  invisible(x)
}

# A row for each distance, with the probability of each value of psi. Averaging these rows is more
# precise than counting the draws of psi.
psi_given_distance <- function(prior, distance) {
  components <- prior$components
  logs <- sweep(
    -outer(distance, components$psi), 2, log(components$probability) - components$log_normalizer,
    `+`
  )
  proportions(exp(logs - apply(logs, 1, max)), 1)
}
