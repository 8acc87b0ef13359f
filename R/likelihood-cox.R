# Cox's partial likelihood of one item in R, for residuals, checks and classical fits. See
# R/likelihood-strata.R for the form of the description.

describe_cox_item <- function(model, item) {
  ranges <- risk_ranges(model, item)
  rows <- ranges$rows
  if (length(rows) == 0) {
    return(describe_no_cases())
  }
  sets <- risk_sets(ranges)
  observed <- ranges$observed
  weights <- model$weights[rows]
  events <- which(observed > 0)
  set <- ranges$last[events]
  # Efron's approximation: each of d tied events has a factor of its own, in which a share 0, 1/d,
  # ... of their risks has left the risk set, and which counts with their mean weight.
  tied <- tabulate(set)
  gone <- (order(order(set)) - 1 - cumsum(c(0, tied))[set]) / tied[set]
  tied_sums <- summation(events, set)
  set_sums <- summation(seq_along(set), set)
  counts <- (tied_sums(observed) / tied)[set]
  efron_sums <- function(values) sets$sums(values)[set] - gone * tied_sums(values)[set]
  at <- function(eta, x = NULL) {
    eta <- eta - (min(eta) + max(eta)) / 2
    risks <- weights * exp(eta)
    totals <- efron_sums(risks)
    cumulative <- sets$spread(set_sums(counts / totals))
    cumulative[events] <- cumulative[events] - set_sums(counts * gone / totals)[set]
    expected <- risks * cumulative
    out <- list(
      value = sum(observed * eta) - sum(counts * log(totals)), expected = expected,
      residual = observed - expected
    )
    if (!is.null(x)) {
      x <- center_within(x, linked_rows(ranges))
      means <- matrix(apply(x * risks, 2, efron_sums), length(set)) / totals
      out$information <- crossprod(x, x * expected) - crossprod(means, means * counts)
    }
    out
  }
  redraw <- function(eta) {
    drawn <- sets$draw(weights * exp(eta - (min(eta) + max(eta)) / 2), set)
    replace(numeric(length(rows)), sort(unique(drawn)), group_sums(observed[events], drawn))
  }
  list(rows = rows, observed = observed, cases = sum(observed), at = at, redraw = redraw)
}
