# Maximizes the likelihoods behind cp_unpooled() and cp_heterogeneity(). glm() and coxph() take no
# penalty and do not tell which estimates are infinite, and to hold one term equal across items they
# would need a model matrix with a column for every item and term.
#
# The coefficients are a matrix with a column for each item. A `problem` has
# * `evaluate(b)`: the log-likelihood's `value`, and its `gradient` in the shape of `b`;
# * `curvature(b)`: for each item, the information in its own coefficients;
# * `start`, and `reference`, which is the curvature there;
# * `free`: which coefficients may change, in the shape of `b`;
# * `refresh`: how many steps one curvature serves. With 1 this is Newton's method, and with more it
#   is L-BFGS (Nocedal and Wright 2006, Numerical Optimization, algorithm 7.4).

# Returns the `coefficients`, their `value`, and whether they `converged`. `tie`, if given, is a
# `row` of the coefficients that is equal across some `items` at the start, and stays so.
maximize <- function(problem, start = problem$start, tie = NULL, tolerance = 1e-10) {
  at <- c(problem$evaluate(start), list(coefficients = start))
  age <- 0
  slopes <- numeric()
  for (iteration in seq_len(100 * problem$refresh)) {
    if (age == 0) {
      newton <- newton_step(problem, at$coefficients, tie)
      history <- list()
    }
    direction <- lbfgs_direction(at$gradient, newton, history)
    slope <- sum(direction * at$gradient)
    if (age == 0) slopes <- c(slope, slopes)
    finished <- slope <= tolerance || is_creeping(slopes)
    moved <- if (!finished) line_search(problem, at, direction, slope)
    # An old curvature understates what is left to gain, so only a new one can end the search.
    if (is.null(moved) && age == 0) break
    age <- if (is.null(moved)) 0 else (age + 1) %% problem$refresh
    if (is.null(moved)) next
    step <- list(s = moved$coefficients - at$coefficients, y = at$gradient - moved$gradient)
    if (sum(step$s * step$y) > 0) history <- c(list(step), history)
    at <- moved
  }
  list(coefficients = at$coefficients, value = at$value, converged = slope < 1e-3)
}

# Where a spline has no case beyond a knot, its coefficients grow without end for next to no gain.
# `slopes` are twice the gains that the curvatures promised, the latest first.
is_creeping <- function(slopes) {
  length(slopes) > 5 && slopes[1] < 1e-4 && slopes[1] > slopes[6] / 2
}

# NULL if no step gains anything.
line_search <- function(problem, at, direction, slope) {
  try_step <- function(size) {
    coefficients <- at$coefficients + size * direction
    c(problem$evaluate(coefficients), list(coefficients = coefficients))
  }
  # Near the maximum, the gain is smaller than the rounding error of the value.
  rounding <- 1e-13 * abs(at$value)
  for (size in 4^-(0:24)) {
    moved <- try_step(size)
    gain <- moved$value - at$value
    if (is.finite(gain + sum(moved$gradient)) && gain > 1e-4 * size * slope - rounding) {
      return(moved)
    }
  }
  NULL
}

lbfgs_direction <- function(gradient, newton, history) {
  if (length(history) == 0) {
    return(newton(gradient))
  }
  last <- history[[1]]
  along <- function(x, y) sum(x * y) / sum(last$s * last$y)
  weight <- along(last$s, gradient)
  direction <- lbfgs_direction(gradient - weight * last$y, newton, history[-1])
  direction + (weight - along(last$y, direction)) * last$s
}

# A function from the gradient to the step that would reach the maximum if the log-likelihood were
# quadratic. Each item's own coefficients are eliminated first, which leaves the tied one.
newton_step <- function(problem, coefficients, tie) {
  curvature <- Map(damp, problem$curvature(coefficients), problem$reference)
  free <- problem$free
  free[tie$row, tie$items] <- FALSE
  inverses <- lapply(seq_along(curvature), function(k) invert_part(curvature[[k]], free[, k]))
  solve_items <- function(x) {
    x[] <- vapply(seq_along(inverses), function(k) inverses[[k]] %*% x[, k], numeric(nrow(x)))
    x
  }
  if (is.null(tie)) {
    return(solve_items)
  }
  links <- 0 * coefficients
  links[, tie$items] <- vapply(curvature[tie$items], function(h) h[, tie$row], links[, 1])
  follow <- -solve_items(links)
  follow[tie$row, tie$items] <- 1
  information <- sum(follow * links)
  function(gradient) solve_items(gradient) + follow * sum(follow * gradient) / information
}

# Keeps an information matrix invertible where an estimate goes to infinity. It changes the steps,
# but not the point to which they lead.
damp <- function(information, reference) {
  information + 1e-11 * reference + diag(1e-13 * diag(reference) + 1e-14, nrow(reference))
}

# The inverse of the rows and columns that are `free`, with zeros elsewhere.
invert_part <- function(information, free) {
  inverse <- 0 * information
  if (any(free)) {
    part <- information[free, free, drop = FALSE]
    root <- tryCatch(chol(part), error = function(error) {
      chol(part + diag(1e-10 * max(diag(part)), nrow(part)))
    })
    inverse[free, free] <- chol2inv(root)
  }
  inverse
}

# The columns that the earlier ones do not determine, which are those that glm() would keep.
independent_columns <- function(information) {
  least <- 1e-11 * pmax(diag(information), 1e-2 * max(diag(information)))
  kept <- logical(nrow(information))
  for (j in seq_along(kept)) {
    kept[j] <- information[j, j] > least[j]
    if (kept[j]) information <- information - tcrossprod(information[, j]) / information[j, j]
  }
  kept
}

# The problem with a normal penalty of the given `precision` on each of one item's coefficients.
penalize <- function(problem, precision) {
  evaluate <- problem$evaluate
  curvature <- problem$curvature
  problem$evaluate <- function(b) {
    at <- evaluate(b)
    list(value = at$value - sum(precision * b^2) / 2, gradient = at$gradient - precision * b)
  }
  problem$curvature <- function(b) list(curvature(b)[[1]] + diag(precision, length(precision)))
  problem
}

# X'WX. In this form the reference BLAS skips the zeros of binary columns, and rows that count for
# nothing beside the others, as most do under separation, are left out.
weighted_crossprod <- function(x, weights) {
  counting <- weights > 1e-16 * max(weights, 0)
  if (!all(counting)) x <- x[counting, , drop = FALSE]
  tcrossprod(t(x * sqrt(weights[counting])))
}
