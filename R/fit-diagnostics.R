#' Check that the chains have converged
#'
#' Every fit is diagnosed when it is made, and warns if its numbers cannot be trusted yet.
#' `cp_diagnostics()` returns the diagnostics of each parameter.
#'
#' @details
#' R-hat and the bulk effective sample size are those of Vehtari et al. (2021), and equal
#' [posterior::rhat()] and [posterior::ess_bulk()]. To save time, a fit of more than 20,000
#' draws is first judged on evenly thinned chains, which can only understate the effective size.
#' Warnings, summaries and `glance()` show those values; `cp_diagnostics()` computes them anew from
#' up to 524,288 draws.
#'
#' A warning of class `centpart_warning_convergence` is given when
#' * an R-hat is above 1.05 (for numbers that you publish, aim at 1.01);
#' * an effective size is below 100 per chain, or below 400 with more than four chains;
#' * two chains, or the halves of a single chain, differ by more than 0.25 in the probability that
#'   two items share a cluster. Beyond 200 items, 200 evenly spaced ones are compared.
#'
#' The number of clusters and the distance are not judged when one value makes up 95% of their
#' draws: the partition is then all but certain, and a rare excursion says nothing about mixing.
#' The usual cure for a warning is a larger `iter`.
#'
#' @param fit (`cp_fit`) A fit made by [cp_fit()].
#' @return A data frame with `variable`, `rhat` and `ess_bulk`. Both are `NA` for a quantity that
#'   is constant.
#' @references Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Rank-normalization,
#'   folding, and localization: an improved R-hat for assessing convergence of MCMC. *Bayesian
#'   Analysis* 16(2), 667-718.
#' @eval example_fit("head(cp_diagnostics(fit))")
#' @export
cp_diagnostics <- function(fit) {
  check_fit(fit)
  table <- fit$diagnostics$parameters[c("variable", "rhat", "ess_bulk")]
  if (count_draws(fit) > convergence_limits$draws) {
    table[-1] <- diagnose_parameters(fit, fit_parameters(fit), getOption("mc.cores", 2))
  }
  table
}

convergence_limits <- list(
  rhat = 1.05, ess_per_chain = 100, gap = 0.25, settled = 0.95, draws = 20000
)

# All that printing a fit needs from Java.
fit_diagnostics <- function(fit, cores = 1) {
  parameters <- fit_parameters(fit)
  # With very many chains, each still needs enough draws to be judged by.
  most <- max(convergence_limits$draws, 500 * fit$settings$chains)
  found <- diagnose_parameters(fit, parameters, cores, most)
  table <- data.frame(variable = parameters$variable, found)
  table$judged <- TRUE
  for (kind in c("clusters", "distance")) {
    table$judged[parameters$kind == kind] <- !is_settled(fit$draws[[kind]])
  }
  list(
    parameters = table,
    disagreement = chain_disagreement(fit),
    estimate = search_partition(fit$draws$partition, "vi")
  )
}

is_settled <- function(draws) {
  isTRUE(mean(abs(draws - stats::median(draws)) < 1e-9) >= convergence_limits$settled)
}

# The widest `gap` between chains in the probability that two `items` are together.
chain_disagreement <- function(fit) {
  items <- evenly_spaced(length(fit$items), 200)
  parts <- max(fit$settings$chains, 2)
  size <- count_draws(fit) %/% parts
  if (length(items) < 2 || size == 0) {
    return(list(gap = 0, items = character()))
  }
  shares <- lapply(seq_len(parts) - 1, function(part) {
    pair_counts(fit$draws$partition[part * size + seq_len(size), items, drop = FALSE]) / size
  })
  gaps <- do.call(pmax, shares) - do.call(pmin, shares)
  pair <- which(upper.tri(diag(length(items))), arr.ind = TRUE)[which.max(gaps), ]
  list(gap = max(gaps), items = fit$items[items[pair]])
}

# The row with the greatest R-hat and that with the least effective size; no row if none is defined.
worst_diagnostics <- function(fit) {
  table <- fit$diagnostics$parameters
  table <- table[table$judged, ]
  list(rhat = table[which.max(table$rhat), ], ess = table[which.min(table$ess_bulk), ])
}

# One sentence per reason to distrust the fit.
convergence_problems <- function(fit) {
  limits <- convergence_limits
  worst <- worst_diagnostics(fit)
  chains <- fit$settings$chains
  wanted <- limits$ess_per_chain * min(chains, 4)
  disagreement <- fit$diagnostics$disagreement
  c(
    if (nrow(worst$ess) == 0) "There are too few draws to judge convergence.",
    if (isTRUE(worst$rhat$rhat > limits$rhat)) {
      sprintf("R-hat is %.2f for %s; it should be near 1.", worst$rhat$rhat, worst$rhat$variable)
    },
    if (isTRUE(worst$ess$ess_bulk < wanted)) {
      sprintf(
        "The effective sample size is %.0f for %s; it should be at least %.0f.",
        floor(worst$ess$ess_bulk), worst$ess$variable, wanted
      )
    },
    if (disagreement$gap > limits$gap) {
      sprintf(
        "The %s disagree on the partition: by %.2f in the probability that %s and %s are together.",
        if (chains > 1) "chains" else "halves of the chain", disagreement$gap,
        quote_labels(disagreement$items[1]), quote_labels(disagreement$items[2])
      )
    }
  )
}

warn_diagnostics <- function(fit) {
  problems <- convergence_problems(fit)
  if (length(problems) > 0) {
    advice <- "Raise `iter` before you rely on this fit; see `?cp_diagnostics`."
    cp_warn(c(problems, advice), "convergence")
  }
  invisible(fit)
}
