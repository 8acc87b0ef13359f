# A log-linear model for the rate of each item's events. The offset is the log of the person-time.

declare_poisson_family <- function() {
  new_family(
    title = "Poisson regression", sentence = poisson_sentence, glm_link = "log",
    ratio = function(fit) c(name = "rate ratio", short = "RR"), layouts = c("stacked", "rows"),
    layout_help = c(
      "Give a row for each item and group of people, and name the column of items in `group`:",
      "`cp_fit(events ~ x + offset(log(years)), data, prior, group = \"outcome\", family = ...)`."
    ),
    options = c("common", "weights", "offset", "cluster_intercept"),
    read_response = read_counts, read_outcome = single_trials, finish_model = finish_rates,
    response_scaling = function(model) c(log_crude_rate(model), 1),
    check_model = warn_overdispersion, java_arguments = poisson_arguments,
    cautions = function(fit) c(overdispersion = describe_overdispersion(fit$model$overdispersed)),
    count_items = count_rate_items, describe_data = describe_rates, events = weighted_events,
    inverse_link = function(etas) lapply(etas, exp), log_lik = poisson_log_lik,
    simulate = simulate_counts, observed = function(fit) fit$model$response,
    variance = stats::poisson()$variance, deviance = stats::poisson()$dev.resids,
    classical = classical_poisson, refusals = list(sigma = no_residual_sd),
    synthetic = synthetic_counts
  )
}

read_counts <- function(y, context) {
  name <- context$name
  y <- read_measurements(y, context)$response
  bad <- which(y < 0 | abs(y - round(y)) > 1e-7 * pmax(abs(y), 1))
  if (length(bad) > 0) {
    cp_abort(c(
      sprintf(
        "The response `%s` must be a whole number of events, 0 or more, but is not in %s.",
        name, name_rows(context$rows[bad])
      ),
      "If it is a rate, give the count of events instead, and add `offset(log(person_time))`."
    ))
  }
  list(response = round(as.double(y)))
}

finish_rates <- function(model, fit) {
  if (!any(model$response * model$weights > 0)) cp_abort("There is no event in any row.")
  check_log_offset(model)
  # Person-time weighs the rows in standardizing, so that pooling or splitting them changes nothing.
  model$row_counts <- person_time(model) * exp(log_crude_rate(model))
  model$overdispersed <- overdispersed_items(model, fit$items)
  model
}

# Person-time that was not logged gives offsets that are all positive and far apart.
check_log_offset <- function(model) {
  limits <- range(model$offset)
  written <- c(term_variables(model$terms)[attr(model$terms, "offset")], model$offset_call)
  advice <- c(
    sprintf("The offset runs from %.3g to %.3g, which suggests that it is not a logarithm.",
            limits[1], limits[2]),
    "It must be the logarithm of the person-time, as in `offset(log(years))`."
  )
  # Beyond this, a product of person-time and a rate could overflow.
  if (max(abs(limits)) > 300) cp_abort(advice)
  if (limits[1] >= 0 && diff(limits) > 10 && !any(grepl("log", as.character(written)))) {
    cp_warn(advice, "offset")
  }
}

person_time <- function(model) {
  model$weights * exp(model$offset)
}

# The prior of the intercepts is centered here, so that the unit of time does not change the fit.
log_crude_rate <- function(model) {
  log(sum(model$weights * model$response) / sum(person_time(model)))
}

poisson_arguments <- function(fit) {
  arguments <- row_arguments(fit)
  arguments$offset <- arguments$offset + fit$model$scaling$response_center
  arguments
}

has_person_time <- function(fit) {
  !is.null(attr(fit$model$terms, "offset")) || !is.null(fit$model$offset_call)
}

count_rate_items <- function(fit) {
  counts <- data.frame(events = item_totals(fit, fit$model$response))
  if (has_person_time(fit)) counts$person.time <- item_totals(fit, exp(fit$model$offset))
  counts
}

# The items often share their person-time, so its total over the items would mean nothing.
describe_rates <- function(fit) {
  counts <- count_rate_items(fit)
  events <- paste0(number_of(sum(counts$events), "event"), describe_items(fit))
  if (!has_person_time(fit)) {
    return(events)
  }
  time <- range(counts$person.time)
  time <- unique(vapply(ifelse(time < 100, signif(time, 3), round(time)), format_total, ""))
  sprintf("%s, with a person-time of %s for each item", events, paste(time, collapse = " to "))
}

poisson_sentence <- function(fit) {
  sprintf(
    "We fitted a Bayesian Poisson regression for each item%s.",
    if (has_person_time(fit)) ", with the logarithm of the person-time as an offset" else ""
  )
}

poisson_log_lik <- function(fit, rows, units, draws) {
  eta <- own_predictor(fit, rows, units$row, draws)
  by_draw(units$response, draws) * eta - exp(eta) - by_draw(lgamma(units$response + 1), draws)
}

simulate_counts <- function(fit, rows, at, draws) {
  mean <- exp(own_predictor(fit, rows, at, draws))
  known <- which(!is.na(mean))
  counts <- matrix(NA_integer_, length(draws), length(at))
  replace(counts, known, stats::rpois(length(known), mean[known]))
}

synthetic_counts <- function(eta, item) {
  years <- stats::runif(length(eta), 0.5, 1.5)
  list(
    data = list(y = stats::rpois(length(eta), years * exp(eta)), years = years),
    formula = y ~ . + offset(log(years))
  )
}

classical_poisson <- function(fit) {
  model <- fit$model
  separate_likelihoods(fit, function(item) {
    rows <- which(model$item == item & model$weights > 0)
    events <- model$weights[rows] * model$response[rows]
    list(
      rows = rows, cases = sum(events),
      start = log((sum(events) + 0.5) / sum(model$weights[rows] * exp(model$offset[rows]))),
      at = function(eta, x = NULL) {
        expected <- model$weights[rows] * exp(eta)
        list(
          value = sum(events * eta - expected), residual = events - expected,
          information = if (!is.null(x)) weighted_crossprod(x, expected)
        )
      }
    )
  })
}
