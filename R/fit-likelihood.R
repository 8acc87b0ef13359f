# The log-likelihood of given people in given draws.

# Draws by units.
unit_log_lik <- function(fit, rows, units, draws) {
  family_of(fit)$log_lik(fit, rows, units, draws) * by_draw(units$weight, draws)
}

# Over the items, log(1 + sum(odds)) if they compete for a row, and otherwise
# sum(log(1 + odds)). It takes one logarithm in all, unless that overflows.
log_total_odds <- function(fit, rows, at, draws) {
  competing <- family_of(fit)$competing
  etas <- item_predictors(fit, rows, at, draws)
  total <- 1
  for (eta in etas) total <- if (competing) total + exp(eta) else total * (1 + exp(eta))
  if (is.finite(max(total))) {
    return(log(total))
  }
  if (competing) {
    return(log_normaliser(etas))
  }
  -Reduce(`+`, lapply(etas, function(eta) log_logistic(-eta)))
}

log_logistic <- function(eta) {
  stats::plogis(eta, log.p = TRUE)
}
