# The log-likelihood of given people in given draws.

# Draws by units.
unit_log_lik <- function(fit, rows, units, draws) {
  each <- function(x) rep(x, each = length(draws))
  if (has_controls(fit)) {
    return(shared_log_lik(fit, rows, units$row, draws) * each(units$weight))
  }
  eta <- own_predictor(fit, rows, units$row, draws)
  eta[] <- if (has_odds(fit)) {
    events <- units$response
    others <- units$trials - events
    ways <- lgamma(units$trials + 1) - lgamma(events + 1) - lgamma(others + 1)
    each(ways) + each(events) * log_logistic(eta) + each(others) * log_logistic(-eta)
  } else {
    sigma <- fit$draws$sigma[cluster_cells(fit, draws, rows$item[units$row])]
    stats::dnorm(each(units$response), eta, sigma, log = TRUE)
  }
  eta * each(units$weight)
}

shared_log_lik <- function(fit, rows, at, draws) {
  case <- rows$item[at] > 0
  out <- matrix(0, length(draws), length(at))
  out[, case] <- own_predictor(fit, rows, at[case], draws)
  if (fit$family == "multinomial") {
    return(out - log_total_odds(fit, rows, at, draws))
  }
  out[, case] <- log_logistic(out[, case])
  if (!all(case)) out[, !case] <- -log_total_odds(fit, rows, at[!case], draws)
  out
}

# Over the items, log(1 + sum(odds)) in the multinomial family and sum(log(1 + odds)) in the
# binomial. It takes one logarithm in all, unless that overflows.
log_total_odds <- function(fit, rows, at, draws) {
  multinomial <- fit$family == "multinomial"
  etas <- item_predictors(fit, rows, at, draws)
  total <- 1
  for (eta in etas) total <- if (multinomial) total + exp(eta) else total * (1 + exp(eta))
  if (is.finite(max(total))) {
    return(log(total))
  }
  if (multinomial) {
    return(log_normaliser(etas))
  }
  -Reduce(`+`, lapply(etas, function(eta) log_logistic(-eta)))
}

log_logistic <- function(eta) {
  stats::plogis(eta, log.p = TRUE)
}
