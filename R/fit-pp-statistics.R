# The statistics of pp_check(), in the data and in data simulated from the fit.

# A row for each of `items` and `terms` whose statistic is defined.
predictive_table <- function(fit, terms, items, level, ndraws) {
  family <- family_of(fit)
  if (is.null(family[["redraw_cases"]])) check_supported(fit, "simulate")
  if (is.null(ndraws)) {
    each <- nrow(fit$model$x) * if (shares_rows(fit)) length(fit$items) else 1
    ndraws <- min(max(2e7 %/% each, 100), 1000, count_draws(fit))
  }
  x <- fit$model$x[, terms, drop = FALSE]
  statistic <- predictive_statistic(fit, x)
  draws <- pick_draws(fit, ndraws)
  pieces <- lapply(draw_pieces(fit, fit$model, draws), function(piece) {
    responses <- replicate_responses(fit, draws[piece])
    lapply(items, function(item) {
      own <- responses(item)
      statistic$of(rbind(own$observed, own$replicated), own$rows)
    })
  })
  table <- do.call(rbind, lapply(seq_along(items), function(i) {
    replicated <- do.call(rbind, lapply(pieces, function(piece) piece[[i]][-1, , drop = FALSE]))
    data.frame(
      item = fit$items[items[i]], term = statistic$terms, statistic = statistic$titles,
      compare_replicates(pieces[[1]][[i]][1, ], replicated, level), row.names = NULL
    )
  }))
  table[is.finite(table$observed) & is.finite(table$predicted), ]
}

compare_replicates <- function(observed, replicated, level) {
  limits <- apply(replicated, 2, stats::quantile, c(1, 1 - level, 1 + level) / 2, na.rm = TRUE)
  # Equal counts must compare equal, in whatever order they were summed.
  slack <- 1e-9 * abs(observed)
  tail <- function(beyond) (colSums(beyond, na.rm = TRUE) + 1) / (colSums(!is.na(beyond)) + 1)
  above <- tail(sweep(replicated, 2, observed - slack, `>=`))
  below <- tail(sweep(replicated, 2, observed + slack, `<=`))
  data.frame(
    observed, predicted = limits[1, ], conf.low = limits[2, ], conf.high = limits[3, ],
    p.value = pmin(2 * above, 2 * below, 1),
    outside = observed + slack < limits[2, ] | observed - slack > limits[3, ]
  )
}

# `of(y, rows)` takes weighted responses, as data sets by `rows`, and gives data sets by `terms`.
predictive_statistic <- function(fit, x) {
  weights <- fit$model$weights
  cases <- !is.null(family_of(fit)$events)
  if (ncol(x) == 0) {
    return(list(
      terms = extra_terms[["intercept"]], titles = if (cases) "cases" else "mean response",
      of = function(y, rows) cbind(rowSums(y) / if (cases) 1 else sum(weights[rows]))
    ))
  }
  if (cases) {
    binary <- colSums(x != 0 & x != 1) == 0
    scaled <- sweep(x, 2, ifelse(binary, 100, 1), `*`)
    titles <- ifelse(binary, "% of cases", "mean in cases")
    of <- function(y, rows) y %*% scaled[rows, , drop = FALSE] / rowSums(y)
  } else {
    titles <- if (has_intercepts(fit)) "crude slope" else "estimate"
    of <- function(y, rows) {
      own <- x[rows, , drop = FALSE]
      weight <- weights[rows]
      if (has_intercepts(fit)) own <- sweep(own, 2, colSums(weight * own) / sum(weight))
      sweep(y %*% own, 2, colSums(weight * own^2), `/`)
    }
  }
  list(terms = colnames(x), titles = titles, of = of)
}

# A function of an item, which gives its `rows`, their `observed` weighted responses, and those
# `replicated` in each of `draws`.
replicate_responses <- function(fit, draws) {
  family <- family_of(fit)
  if (!is.null(family[["redraw_cases"]])) {
    return(function(item) family$redraw_cases(fit, item, draws))
  }
  model <- fit$model
  rows <- prediction_rows(fit)
  simulated <- simulate_rows(fit, rows, draws)
  expected <- if (any(model$weights != 1)) expected_responses(fit, rows, draws)
  function(item) {
    at <- if (has_controls(fit)) seq_along(model$item) else which(model$item == item)
    replicated <- if (has_controls(fit)) simulated == item else simulated[, at, drop = FALSE]
    if (!is.null(expected)) {
      # A row of weight w stands for w people, whose total has w times the mean and the variance.
      weight <- by_draw(model$weights[at], draws)
      mean <- expected[[min(item, length(expected))]][, at, drop = FALSE]
      replicated <- weight * mean + sqrt(weight) * (replicated - mean)
    }
    observed <- model$weights[at] * model$response[at] * (model$item[at] == item)
    list(rows = at, observed = observed, replicated = replicated)
  }
}

# Draws by rows: for each item if the controls are shared, and otherwise for the rows' own items.
expected_responses <- function(fit, rows, draws) {
  at <- seq_len(nrow(rows$x))
  if (has_controls(fit)) {
    return(category_probabilities(item_predictors(fit, rows, at, draws))[-1])
  }
  list(predicted_values(fit, rows, at, draws, "response")[[1]] * by_draw(rows$trials, draws))
}
