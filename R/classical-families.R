# The `classical` fields of the binomial, Gaussian and multinomial families.

# Shared controls make the items' estimates correlated, so only the multinomial model can test them.
classical_binomial <- function(fit) {
  classical <- separate_likelihoods(fit, function(item) logistic_likelihood(fit$model, item))
  if (has_controls(fit)) {
    classical$tests <- function(terms, own) multinomial_tests(fit, classical$design, terms, own)
  }
  classical
}

logistic_likelihood <- function(model, item) {
  rows <- which(model$item %in% c(0, item) & model$weights * model$trials > 0)
  trials <- model$weights[rows] * model$trials[rows]
  events <- model$weights[rows] * model$response[rows]
  others <- trials - events
  list(
    rows = rows, cases = min(sum(events), sum(others)),
    start = log((sum(events) + 0.5) / (sum(others) + 0.5)) - mean_or_zero(model$offset[rows]),
    at = function(eta, x = NULL) {
      log_risk <- log_logistic(eta)
      risk <- exp(log_risk)
      spared <- exp(log_risk - eta)
      list(
        value = sum(trials * log_risk - others * eta), residual = events * spared - others * risk,
        information = if (!is.null(x)) weighted_crossprod(x, trials * risk * spared)
      )
    }
  )
}

mean_or_zero <- function(x) {
  if (length(x) > 0) mean(x) else 0
}

# Each item's residual variance is its own, and is profiled out.
classical_gaussian <- function(fit) {
  model <- fit$model
  separate_likelihoods(fit, function(item) {
    rows <- which(model$item == item & model$weights > 0)
    weights <- model$weights[rows]
    y <- model$response[rows]
    n <- sum(weights)
    # A perfect fit would have an infinite likelihood.
    least <- 1e-22 * sum(weights * y^2) + 1e-100
    list(
      rows = rows, cases = n, observations = n, start = mean_or_zero(y - model$offset[rows]),
      at = function(eta, x = NULL) {
        squares <- sum(weights * (y - eta)^2) + least
        list(
          value = -n / 2 * log(squares), residual = n * weights * (y - eta) / squares,
          information = if (!is.null(x)) weighted_crossprod(x, n * weights / squares)
        )
      }
    )
  })
}

# Where an estimate is infinite, the penalized one compares that item alone with the controls.
classical_multinomial <- function(fit) {
  classical <- classical_binomial(fit)
  classical$estimates <- function() {
    items <- seq_along(fit$items)
    joint <- jointly_fitted_items(fit)
    if (length(joint) > 0) {
      problem <- multinomial_problem(fit$model, classical$design, joint)
      found <- maximize_multinomial(problem)
      covariances <- multinomial_covariances(problem, found$coefficients)
    }
    lapply(items, function(item) {
      k <- match(item, joint)
      if (is.na(k)) {
        return(own_estimates(classical$problem(item), classical$design))
      }
      describe_item(classical$problem(item), classical$design, list(
        coefficients = found$coefficients[, k], converged = found$converged,
        covariance = covariances[[k]],
        at_no_effect = diag(invert_part(problem$reference[[k]], problem$free[, k]))
      ))
    })
  }
  classical
}

# In a very large model, items that are separated by chance would take nearly all the time.
jointly_fitted_items <- function(fit) {
  terms <- ncol(fit$model$x)
  apart <- length(fit$items) * (terms + 1) > 1000 & item_totals(fit, 1) < 2 * terms
  if (any(apart)) {
    cp_inform(sprintf(paste(
      "In so large a model, the items with fewer than two cases for each term (%s) are each",
      "compared with the controls alone. The others share one multinomial model."
    ), quote_labels(fit$items[apart], 5)), "unpooled")
  }
  which(!apart)
}

# The controls have coefficients too, in the last column. Only the differences from those matter,
# but with them the steps can move all items at once, as the controls' sampling error does.
multinomial_problem <- function(model, design, items) {
  rows <- which(model$item %in% c(items, 0) & model$weights > 0)
  x <- design$x[rows, , drop = FALSE]
  weights <- model$weights[rows]
  offset <- design$offset[rows]
  outcomes <- seq_len(length(items) + 1)
  observed <- cbind(seq_along(rows), match(model$item[rows], c(items, 0)))
  at <- function(b) {
    eta <- cbind(x %*% (b[, -ncol(b), drop = FALSE] - b[, ncol(b)]) + offset, 0)
    eta <- eta - eta[cbind(seq_along(rows), max.col(eta, "first"))]
    odds <- exp(eta)
    total <- rowSums(odds)
    list(value = sum(weights * (eta[observed] - log(total))), risk = odds / total)
  }
  counts <- vapply(outcomes, function(k) sum(weights[observed[, 2] == k]) + 0.5, 0)
  start <- matrix(0, ncol(x), length(outcomes))
  start[1, ] <- log(counts / counts[length(counts)]) - c(rep(mean(offset), length(items)), 0)
  problem <- list(
    evaluate = function(b) {
      found <- at(b)
      residual <- -weights * found$risk
      residual[observed] <- residual[observed] + weights
      gradient <- crossprod(x, residual[, -ncol(b), drop = FALSE])
      list(value = found$value, gradient = cbind(gradient, -rowSums(gradient)))
    },
    curvature = function(b) {
      risk <- at(b)$risk
      lapply(outcomes, function(k) weighted_crossprod(x, weights * risk[, k] * (1 - risk[, k])))
    },
    risk = function(b) at(b)$risk, x = x, weights = weights, start = start,
    refresh = steps_per_curvature(ncol(x)),
    free = matrix(independent_columns(weighted_crossprod(x, weights)), ncol(x), length(outcomes))
  )
  problem$reference <- problem$curvature(start)
  problem
}

maximize_multinomial <- function(problem) {
  found <- maximize(problem)
  found$coefficients <- found$coefficients - found$coefficients[, ncol(problem$start)]
  found
}

# Each item's block of the inverse of the whole information.
multinomial_covariances <- function(problem, coefficients) {
  risk <- problem$risk(coefficients)
  size <- nrow(coefficients)
  items <- seq_len(ncol(risk) - 1)
  block <- function(k) (k - 1) * size + seq_len(size)
  own <- problem$curvature(coefficients)
  information <- matrix(0, size * length(items), size * length(items))
  for (k in items) {
    information[block(k), block(k)] <- own[[k]]
    for (l in seq_len(k - 1)) {
      information[block(k), block(l)] <- information[block(l), block(k)] <-
        -weighted_crossprod(problem$x, problem$weights * risk[, k] * risk[, l])
    }
  }
  shares <- colMeans(problem$risk(problem$start))[items]
  reference <- kronecker(
    diag(shares, length(items)) - tcrossprod(shares), weighted_crossprod(problem$x, problem$weights)
  )
  covariance <- invert_part(damp(information, reference), c(problem$free[, items]))
  lapply(items, function(k) covariance[block(k), block(k), drop = FALSE])
}

multinomial_tests <- function(fit, design, terms, own) {
  items <- tested_items(own)
  problem <- if (length(items) > 1) multinomial_problem(fit$model, design, items)
  tied_tests(problem, maximize_multinomial(problem)$coefficients, own[items], terms, TRUE)
}
