#' Check that the chains have converged
#'
#' The chains are checked whenever a model is fitted, and you get a warning if the results cannot be
#' trusted yet. `cp_diagnostics()` returns the diagnostics of each parameter, including the standard
#' deviations of [cp_alike()].
#'
#' @details
#' R-hat compares the chains with each other, and should be near 1. The bulk effective sample size
#' is the number of independent draws that would be as informative as the chains. Both are defined
#' by Vehtari et al. (2021), and equal [posterior::rhat()] and [posterior::ess_bulk()].
#'
#' A warning of class `centpart_warning_convergence` is given in these cases, and the usual remedy
#' is a larger `iter`:
#' * An R-hat is above 1.05. For results that you publish, aim for 1.01 or less.
#' * An effective sample size is below 100 for each chain, or below 400 with more than four chains.
#' * Two chains, or the two halves of a single chain, differ by more than 0.25 in the probability
#'   that two items share a cluster. With more than 200 items, 200 evenly spaced ones are compared.
#'
#' The number of clusters and the distance from the center are not judged when one value makes up
#' 95% of their draws, because a few rare departures from it say nothing about convergence. If the
#' prior has `doubt`, the distance is judged in place of `psi`, which depends on nothing else.
#'
#' In a fit to imputed data, each imputation is judged on its own, since their posteriors differ.
#' The table then gives the highest R-hat and the lowest effective sample size of any imputation.
#'
#' To save time, a fit with more than 20,000 draws is first judged on evenly thinned chains, which
#' can only understate the effective sample size. Warnings, summaries and `glance()` show those
#' values, whereas `cp_diagnostics()` computes them again from up to 524,288 draws.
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
  fit <- check_fit(fit)
  found <- if (count_draws(fit) / count_imputations(fit) > convergence_limits$draws) {
    judge_imputations(fit, getOption("mc.cores", 2), most = 2^19)
  } else {
    fit$diagnostics
  }
  found$parameters[c("variable", "rhat", "ess_bulk")]
}

convergence_limits <- list(
  rhat = 1.05, ess_per_chain = 100, gap = 0.25, settled = 0.95, draws = 20000
)

# All that printing a fit needs from Java.
fit_diagnostics <- function(fit, cores = 1) {
  # With very many chains, each still needs enough draws to be judged by.
  found <- judge_imputations(fit, cores, max(convergence_limits$draws, 500 * fit$settings$chains))
  found$estimate <- search_partition(fit$draws$partition, "vi")
  c(found, list(identical = test_identical_items(fit, found$estimate)))
}

# The worst `parameters` and `disagreement` of any imputation, from at most `most` draws of each.
judge_imputations <- function(fit, cores, most) {
  parameters <- fit_parameters(fit)
  each <- lapply(seq_len(count_imputations(fit)), function(imputation) {
    one <- imputation_fit(fit, imputation)
    judged <- rep(TRUE, nrow(parameters))
    # Under doubt psi has five values, whose probabilities follow from the distance.
    judged[parameters$kind == "psi"] <- !has_doubt(fit$prior)
    for (kind in c("clusters", "distance")) {
      judged[parameters$kind == kind] <- !is_settled(one$draws[[kind]])
    }
    found <- as.data.frame(diagnose_parameters(one, parameters, cores, most))
    c(found, list(judged = judged, disagreement = chain_disagreement(one)))
  })
  values <- function(name) lapply(each, `[[`, name)
  judged <- Reduce(`|`, values("judged"))
  # Where some imputations are judged, those in which the quantity is settled do not count.
  worst <- function(name, pick) {
    counted <- Map(function(x, own) replace(x, judged & !own, NA), values(name), values("judged"))
    do.call(pick, c(counted, na.rm = TRUE))
  }
  gaps <- vapply(values("disagreement"), `[[`, numeric(1), "gap")
  list(
    parameters = data.frame(
      variable = parameters$variable, rhat = worst("rhat", pmax),
      ess_bulk = worst("ess_bulk", pmin), judged
    ),
    disagreement = each[[which.max(gaps)]]$disagreement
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
    cp_warn(c(
      if (count_imputations(fit) > 1) "The chains of at least one imputation have not converged.",
      problems, "Raise `iter` before you rely on this fit; see `?cp_diagnostics`."
    ), "convergence")
  }
  signal_cautions(fit)
  invisible(fit)
}
