# A logistic regression for each item. Shared controls are counted again for each item.

declare_binomial_family <- function() {
  new_family(
    title = "logistic regression", ratio = odds_ratio, glm_link = "logit",
    sentence = function(fit) {
      sprintf(
        "We fitted a Bayesian logistic regression for each item%s.",
        if (has_controls(fit)) ", comparing its cases with all the controls" else ""
      )
    },
    layouts = c("shared", "stacked", "rows"), coef_prior = function() cp_normal(0, 2),
    options = c("common", "weights", "offset", "gibbs", "cluster_intercept", "auxiliary"),
    read_response = read_binary_response, read_outcome = read_binary_outcome,
    count_items = count_binary_items, describe_data = describe_binary_data,
    events = weighted_events, classical = function(fit) classical_binomial(fit),
    non_events = function(fit) (fit$model$trials - fit$model$response) * fit$model$weights,
    inverse_link = function(etas) lapply(etas, function(eta) 1 / (1 + exp(-eta))),
    units = binary_units, log_lik = binomial_log_lik, simulate = simulate_binomial,
    observed = observed_proportions, variance = stats::binomial()$variance,
    deviance = stats::binomial()$dev.resids, refusals = list(sigma = no_residual_sd),
    synthetic = function(eta, item) {
      list(data = list(y = stats::rbinom(length(eta), 1, stats::plogis(eta))), formula = y ~ .)
    }
  )
}

no_residual_sd <- "Only a Gaussian model has a residual standard deviation."

read_binary_response <- function(y, context) {
  list(response = prepare_binary(y, context$name, context$rows))
}

read_binary_outcome <- function(frame, weights, context) {
  if (context$layout == "shared") {
    return(single_trials(frame, weights, context))
  }
  binomial_response(frame[[1]], context$name, frame[["(row)"]], weights, context[["event"]])
}

single_trials <- function(frame, weights, context) {
  list(response = as.double(frame[[1]]), trials = rep(1, nrow(frame)), weights = weights)
}

count_binary_items <- function(fit) {
  events <- item_totals(fit, fit$model$response)
  if (has_controls(fit)) {
    return(data.frame(cases = events))
  }
  data.frame(observations = item_totals(fit, column_or(fit$model, "trials", 1)), events)
}

describe_binary_data <- function(fit) {
  totals <- colSums(count_binary_items(fit))
  if (has_controls(fit)) {
    controls <- sum(column_or(fit$model, "weights", 1)[fit$model$item == 0])
    return(sprintf(
      "%s of %s and %s", number_of(totals[["cases"]], "case"),
      number_of(length(fit$items), "item"), number_of(controls, "shared control")
    ))
  }
  paste0(
    number_of(totals[["observations"]], "observation"), " with ",
    number_of(totals[["events"]], "event"), describe_items(fit)
  )
}

# A row of counts stands for its people with the event and its people without.
binary_units <- function(fit, rows) {
  people <- row_units(fit, rows)[rep(seq_len(nrow(rows)), each = 2), ]
  people$trials <- 1
  people$response <- c(1, 0)
  people$copies <- people$copies * c(rbind(rows$response, rows$trials - rows$response))
  people
}

binomial_log_lik <- function(fit, rows, units, draws) {
  at <- units$row
  if (has_controls(fit)) {
    case <- rows$item[at] > 0
    out <- matrix(0, length(draws), length(at))
    out[, case] <- log_logistic(own_predictor(fit, rows, at[case], draws))
    if (!all(case)) out[, !case] <- -log_total_odds(fit, rows, at[!case], draws)
    return(out)
  }
  eta <- own_predictor(fit, rows, at, draws)
  events <- units$response
  others <- units$trials - events
  ways <- lgamma(units$trials + 1) - lgamma(events + 1) - lgamma(others + 1)
  by_draw(ways, draws) + by_draw(events, draws) * log_logistic(eta) +
    by_draw(others, draws) * log_logistic(-eta)
}

simulate_binomial <- function(fit, rows, at, draws) {
  if (has_controls(fit)) {
    return(simulate_outcomes(fit, rows, at, draws))
  }
  trials <- by_draw(rows$trials[at], draws)
  if (any(trials != round(trials))) {
    cp_abort("Responses cannot be simulated, because some rows' trials are not whole numbers.")
  }
  risk <- stats::plogis(own_predictor(fit, rows, at, draws))
  known <- which(!is.na(risk))
  events <- matrix(NA_integer_, length(draws), length(at))
  replace(events, known, stats::rbinom(length(known), trials[known], risk[known]))
}

# With shared controls, a case says nothing about the other items.
observed_proportions <- function(fit) {
  model <- fit$model
  if (!has_controls(fit)) {
    return(ifelse(model$trials > 0, model$response / model$trials, 0))
  }
  outer(model$item, seq_along(fit$items), function(own, item) {
    ifelse(own == 0 | own == item, own == item, NA)
  })
}
