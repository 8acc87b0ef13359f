# One polytomous logistic regression with the controls as its reference, so that they count once.

declare_multinomial_family <- function() {
  new_family(
    title = "multinomial logistic regression", ratio = odds_ratio, competing = TRUE,
    sentence = function(fit) {
      "We fitted a Bayesian multinomial logistic regression with the controls as the reference."
    },
    layouts = "shared",
    layout_help = c(
      "`family = \"multinomial\"` needs `control`, the label of the reference outcome.",
      "Its data have one row for each person, and the response names that person's outcome."
    ),
    coef_prior = function() cp_normal(0, 2),
    read_response = read_binary_response, read_outcome = single_trials,
    count_items = count_binary_items, describe_data = describe_binary_data,
    events = weighted_events, classical = function(fit) classical_multinomial(fit),
    inverse_link = category_probabilities, units = binary_units, log_lik = multinomial_log_lik,
    simulate = simulate_outcomes,
    observed = function(fit) outer(fit$model$item, c(0, seq_along(fit$items)), "=="),
    variance = stats::binomial()$variance,
    refusals = list(
      sigma = no_residual_sd,
      deviance_residuals =
        "The multinomial family has no deviance residual for each outcome. Use \"pearson\"."
    )
  )
}

multinomial_log_lik <- function(fit, rows, units, draws) {
  at <- units$row
  case <- rows$item[at] > 0
  own <- matrix(0, length(draws), length(at))
  own[, case] <- own_predictor(fit, rows, at[case], draws)
  own - log_total_odds(fit, rows, at, draws)
}

# Each person's outcome: 0 for a control, or the position of an item.
simulate_outcomes <- function(fit, rows, at, draws) {
  probabilities <- category_probabilities(item_predictors(fit, rows, at, draws))
  left <- stats::runif(length(probabilities[[1]]))
  outcome <- 0L
  for (probability in utils::head(probabilities, -1)) {
    left <- left - probability
    outcome <- outcome + (left > 0)
  }
  outcome
}
