# Sends the draws to Java, a piece at a time, for their R-hat and effective size.

# A matrix with `rhat` and `ess_bulk` for each parameter. Chains are thinned to `most` draws in all,
# and a call to Java takes about `room` numbers.
diagnose_parameters <- function(fit, parameters, cores, most = 2^19,
                                room = min(jvm_heap() / 64, 2^23)) {
  chains <- as.integer(fit$settings$chains)
  stored <- count_draws(fit) %/% chains
  kept <- seq(1, stored, by = ceiling(stored * chains / most))
  draws <- c(outer(kept, (seq_len(chains) - 1) * stored, "+"))
  diagnose <- series_diagnoser(length(draws), chains, cores)
  owner <- parameter_owners(fit, parameters)
  beta <- parameters$kind == "beta" & !is_alike(fit)
  # Coefficients cross once per cluster, unless they take less room once per item.
  packed <- beta & NROW(fit$draws$beta) <= min(room, length(unique(owner[beta])) * length(draws))
  out <- matrix(NA_real_, nrow(parameters), 2, dimnames = list(NULL, c("rhat", "ess_bulk")))
  for (owners in in_pieces(unique(owner[packed]), length(draws), room)) {
    if (length(owners) == 0) next
    at <- which(packed & owner %in% owners)
    found <- diagnose_clusters(fit, cluster_cells(fit, draws, owners), diagnose, room)
    out[at, ] <- found[match(owner[at], owners) + length(owners) * (parameters$term[at] - 1), ]
  }
  out[!packed, ] <- summarise_parameters(fit, parameters[!packed, ], size = room, function(series) {
    diagnose(if (length(kept) < stored) lapply(series, `[`, draws) else series)
  })
  replace(out, is.nan(out), NA)
}

# One row for each column of `cells`, term after term.
diagnose_clusters <- function(fit, cells, diagnose, room) {
  beta <- fit$draws$beta
  found <- lapply(in_pieces(seq_len(ncol(beta)), nrow(beta), room), function(terms) {
    diagnose(lapply(terms, function(term) beta[, term]), cells)
  })
  do.call(rbind, found)
}

series_diagnoser <- function(draws, chains, cores) {
  ranked <- max(2 * chains * (draws %/% chains %/% 2), 1)
  scores <- stats::qnorm((seq(1, ranked, by = 0.5) - 3 / 8) / (ranked + 1 / 4))
  function(columns, rows = NULL) {
    # NA cannot cross to Java; a column with an infinite value is undefined all the same.
    broken <- vapply(columns, anyNA, logical(1))
    columns[broken] <- lapply(columns[broken], function(x) replace(x, is.na(x), Inf))
    out <- jvm_call("summary.convergence", list(
      columns = columns, rows = rows, draws = draws, chains = chains, scores = scores,
      cores = as.integer(cores)
    ))
    cbind(out$rhat, out$ess_bulk)
  }
}
