# A linear regression for each item, with a residual variance for each cluster and a conjugate
# prior.

declare_gaussian_family <- function() {
  new_family(
    title = "linear regression", ratio = function(fit) NULL, glm_link = "identity",
    sentence = function(fit) "We fitted a Bayesian linear regression for each item.",
    layouts = c("stacked", "rows"), item_limits = c(rows = 5000L),
    coef_prior = function() cp_normal(0, 2), coef_priors = "cp_normal",
    options = c("weights", "offset", "gibbs", "cluster_intercept", "variance_prior"),
    read_response = read_measurements, read_outcome = single_trials,
    response_scaling = gaussian_scaling, java_arguments = gaussian_arguments,
    classical = function(fit) classical_gaussian(fit),
    count_items = function(fit) data.frame(observations = item_totals(fit, 1)),
    describe_data = function(fit) {
      paste0(number_of(sum(item_totals(fit, 1)), "observation"), describe_items(fit))
    },
    log_lik = gaussian_log_lik, simulate = simulate_gaussian,
    observed = function(fit) fit$model$response, variance = stats::gaussian()$variance,
    deviance = stats::gaussian()$dev.resids,
    synthetic = function(eta, item) {
      list(data = list(y = eta + stats::rnorm(length(eta))), formula = y ~ .)
    }
  )
}

read_measurements <- function(y, context) {
  name <- context$name
  refuse_survival_time(y, name)
  y <- plain_values(y)
  if (!(is.numeric(y) || is.logical(y) || inherits(y, "difftime")) || NCOL(y) != 1) {
    # For numbers that arrived as text, this gives the more helpful error.
    if (is.character(y) || is.factor(y)) {
      read_covariate(as.character(y), name, context$rows, bare = TRUE)
    }
    cp_abort(sprintf("The response `%s` must be one column of numbers.", name))
  }
  check_finite(y, name, context$rows)
  list(response = y)
}

gaussian_scaling <- function(model) {
  used <- model$weights > 0
  column_scaling((model$response - model$offset)[used], model$weights[used], binary = FALSE)
}

gaussian_arguments <- function(fit) {
  model <- fit$model
  scaling <- model$scaling
  arguments <- row_arguments(fit)
  arguments$response <-
    (model$response - model$offset - scaling$response_center) / scaling$response_scale
  arguments$offset <- numeric(length(model$item))
  arguments
}

gaussian_log_lik <- function(fit, rows, units, draws) {
  mean <- own_predictor(fit, rows, units$row, draws)
  sd <- residual_sds(fit, rows, units$row, draws)
  mean[] <- stats::dnorm(by_draw(units$response, draws), mean, sd, log = TRUE)
  mean
}

simulate_gaussian <- function(fit, rows, at, draws) {
  mean <- own_predictor(fit, rows, at, draws)
  mean + residual_sds(fit, rows, at, draws) * stats::rnorm(length(mean))
}

residual_sds <- function(fit, rows, at, draws) {
  fit$draws$sigma[cluster_cells(fit, draws, rows$item[at])]
}
