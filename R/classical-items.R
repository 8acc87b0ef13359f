# Each item's maximum-likelihood fit on its own, for the families whose data are rows.

# The standard deviation of the normal penalty on such an estimate, for a standardized column.
penalty_sd <- 2.5

# A family's `classical` field, from each item's likelihood. `item_likelihood(item)` gives
# * `rows`, the rows of the model that enter it, and `cases`, its number of events;
# * `at(eta, x = NULL)`: at the linear predictor of those rows, the log-likelihood's `value`, its
#   derivative in each row (`residual`) and, given their covariates, the `information`;
# * `start`, a crude intercept, if the family has intercepts;
# * `observations`, only if a residual variance is estimated from them.
separate_likelihoods <- function(fit, item_likelihood, intercept = TRUE) {
  design <- classical_design(fit$model, intercept)
  problem <- function(items) separate_problem(design, lapply(items, item_likelihood))
  list(
    design = design, problem = problem,
    estimates = function() {
      lapply(seq_along(fit$items), function(item) own_estimates(problem(item), design))
    },
    tests = function(terms, own) {
      items <- tested_items(own)
      full <- do.call(cbind, lapply(own[items], `[[`, "coefficients"))
      tied_tests(problem(items), full, own[items], terms, intercept)
    }
  )
}

# The standardized columns after a column of ones, if any, and which of them are the `slopes`.
classical_design <- function(model, intercept) {
  x <- unname(model$x)
  counts <- model$weights * model$trials
  used <- counts > 0
  scale <- numeric(ncol(x))
  for (j in seq_along(scale)) {
    scaling <- column_scaling(x[used, j], counts[used])
    scale[j] <- if (scaling[2] > 0) scaling[2] else 1
    x[, j] <- if (scaling[2] > 0) (x[, j] - scaling[1]) / scale[j] else 0
  }
  list(
    x = if (intercept) cbind(1, x) else x, offset = model$offset, scale = scale,
    slopes = seq_along(scale) + intercept
  )
}

# The problem of independent items, as maximize() takes it.
separate_problem <- function(design, parts) {
  size <- ncol(design$x)
  rows <- lapply(parts, `[[`, "rows")
  own_columns <- function(k) {
    whole <- identical(rows[[k]], seq_len(nrow(design$x)))
    if (whole) design$x else design$x[rows[[k]], , drop = FALSE]
  }
  # Where the items have most rows in common, as in a cohort, a copy for each could fill the memory.
  kept <- if (sum(lengths(rows)) <= nrow(design$x)) lapply(seq_along(parts), own_columns)
  each <- function(b, with_information) {
    lapply(seq_along(parts), function(k) {
      x <- if (is.null(kept)) own_columns(k) else kept[[k]]
      at <- parts[[k]]$at(drop(x %*% b[, k]) + design$offset[rows[[k]]], if (with_information) x)
      list(value = at$value, gradient = crossprod(x, at$residual), information = at$information)
    })
  }
  start <- vapply(parts, function(part) c(part$start, numeric(size))[seq_len(size)], numeric(size))
  problem <- list(
    evaluate = function(b) {
      at <- each(b, FALSE)
      list(
        value = sum(vapply(at, `[[`, 0, "value")),
        gradient = matrix(vapply(at, `[[`, numeric(size), "gradient"), size)
      )
    },
    curvature = function(b) lapply(each(b, TRUE), `[[`, "information"),
    start = matrix(start, size), refresh = if (length(parts) == 1) 1 else steps_per_curvature(size),
    parts = parts
  )
  problem$reference <- problem$curvature(problem$start)
  problem$free <- matrix(vapply(problem$reference, independent_columns, logical(size)), size)
  problem
}

# A curvature costs about as much as a gradient for every few columns.
steps_per_curvature <- function(columns) {
  min(4 + columns %/% 4, 12)
}

own_estimates <- function(problem, design) {
  found <- maximize(problem)
  found$covariance <- covariance_at(problem, found$coefficients)
  found$at_no_effect <- diag(invert_part(problem$reference[[1]], problem$free[, 1]))
  describe_item(problem, design, found)
}

covariance_at <- function(problem, coefficients) {
  information <- problem$curvature(coefficients)[[1]]
  invert_part(damp(information, problem$reference[[1]]), problem$free[, 1])
}

# One element of what classical_fit() calls `estimates`, from one item's `problem` and what was
# `found`, perhaps in a larger model: the result of maximize(), with the `covariance`, and with the
# variances `at_no_effect`.
describe_item <- function(problem, design, found) {
  part <- problem$parts[[1]]
  free <- problem$free[, 1]
  diverges <- free & (is_diverging(diag(found$covariance), found$at_no_effect) | !found$converged)
  diverges[-design$slopes] <- FALSE
  df <- if (is.null(part$observations)) Inf else part$observations - sum(free)
  in_units <- function(coefficients, covariance) {
    inflation <- if (df == Inf) 1 else if (df > 0) part$observations / df else NA
    list(
      estimate = replace(coefficients, !free, NA)[design$slopes] / design$scale,
      covariance = inflation * covariance[design$slopes, design$slopes, drop = FALSE] /
        tcrossprod(design$scale)
    )
  }
  penalized <- if (any(diverges)) {
    held <- penalize(problem, diverges / penalty_sd^2)
    coefficients <- maximize(held)$coefficients
    in_units(coefficients, covariance_at(held, coefficients))
  }
  c(in_units(found$coefficients, found$covariance), list(
    df = df, diverges = diverges[design$slopes], penalized = penalized, cases = part$cases,
    testable = (df > 0 & is_identified(problem$reference[[1]], free))[design$slopes],
    coefficients = drop(found$coefficients)
  ))
}

# On the way to an infinite estimate the information vanishes, and the search ends when it is about
# 1e-10. Collinear columns have large variances too, but have them already at no effect.
is_diverging <- function(variance, at_no_effect) {
  growth <- variance / at_no_effect
  (variance > 1e3 & growth > 1e6) | (variance > 1e5 & growth > 100)
}

# A column that was kept in place of an aliased one carries the effect of both.
is_identified <- function(information, free) {
  carried <- invert_part(information, free) %*% information[, !free, drop = FALSE]
  free & rowSums(abs(carried)) < 1e-6
}
