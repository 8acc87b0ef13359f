# What the Cox and the conditional logistic families share in R: both compare rows within strata.
#
# Each describes an item by a list. `rows` are the item's rows of the model, `observed` the weighted
# cases in each, and `cases` the number that inform. `at(eta, x)` gives, at the linear predictor
# `eta` of those rows, the log-likelihood (`value`), the `expected` cases in each row, the
# `residual` (observed less expected) and, if `x` is given, the `information` in its coefficients.
# `redraw(eta)` gives cases as `observed` does, drawn from the model.

# The fields of a declaration that follow from `describe_item(model, item)`.
stratified_methods <- function(describe_item) {
  list(
    intercept = FALSE, specials = "strata", events = weighted_events,
    classical = function(fit) {
      separate_likelihoods(fit, function(item) describe_item(fit$model, item), intercept = FALSE)
    },
    redraw_cases = function(fit, item, draws) {
      own <- describe_item(fit$model, item)
      eta <- predictor_of_item(fit, fit$model, own$rows, draws, item)
      replicated <- vapply(seq_along(draws), function(s) own$redraw(eta[s, ]), own$observed)
      list(
        rows = own$rows, observed = own$observed,
        replicated = matrix(replicated, length(draws), byrow = TRUE)
      )
    }
  )
}

describe_no_cases <- function() {
  list(
    rows = integer(), observed = numeric(), cases = 0, redraw = function(eta) numeric(),
    at = function(eta, x = NULL) {
      list(
        value = 0, expected = numeric(), residual = numeric(),
        information = if (!is.null(x)) crossprod(x)
      )
    }
  )
}

# Draws by rows `at`, all under one item.
predictor_of_item <- function(fit, rows, at, draws, item) {
  rows$item <- rep(item, nrow(rows$x))
  own_predictor(fit, rows, at, draws)
}

# Rows by items: the expected cases at the posterior mean, and 0 in rows that an item does not use.
# Unless `by_item`, the sums over the items.
expected_cases <- function(fit, describe_item, by_item = FALSE) {
  model <- fit$model
  fit$draws <- mean_draw(fit, pick_draws(fit, NULL))
  out <- matrix(0, nrow(model$x), if (by_item) length(fit$items) else 1)
  for (item in seq_along(fit$items)) {
    own <- describe_item(model, item)
    if (length(own$rows) > 0) {
      eta <- drop(predictor_of_item(fit, model, own$rows, 1L, item))
      out[own$rows, if (by_item) item else 1] <- own$at(eta)$expected
    }
  }
  if (by_item) `colnames<-`(out, fit$items) else drop(out)
}

row_strata <- function(model) {
  if (is.null(model$strata)) rep(1L, nrow(model$x)) else as.integer(model$strata)
}

describe_strata <- function(model) {
  toString(vapply(model$strata_calls, deparse1, ""))
}

# The sums of `x` in groups 1, 2, ..., which must all occur. A vector gives a vector.
group_sums <- function(x, group) {
  sums <- rowsum(x, group)
  if (is.matrix(x)) unname(sums) else as.vector(sums)
}

# Each column less its mean in each group. Differences from the group's first row come first, so
# that what is constant in a group becomes exactly 0.
center_within <- function(x, group) {
  x <- x - x[match(group, group), , drop = FALSE]
  x - (group_sums(x, group) / tabulate(group))[group, , drop = FALSE]
}

# For each of the `wanted` groups, the position of one member, chosen in proportion to `weights`.
draw_within <- function(weights, group, wanted, totals = group_sums(weights, group)) {
  members <- order(group)
  shares <- weights / totals[group]
  # A group whose weights all underflow must still take up its unit of the running sum.
  if (anyNA(shares)) shares <- ifelse(is.na(shares), 1 / tabulate(group)[group], shares)
  members[findInterval(wanted - stats::runif(length(wanted)), cumsum(shares[members])) + 1L]
}

# Refuses terms that are constant in each `group` of the `rows` that are compared.
check_terms_vary <- function(fit, rows, group, where) {
  x <- fit$model$x
  first <- rows[match(group, group)]
  silent <- vapply(seq_len(ncol(x)), function(j) all(x[rows, j] == x[first, j]), NA)
  if (any(silent)) {
    cp_abort(c(
      sprintf(
        "The effect of %s cannot be estimated: it is the same for everyone in each %s.",
        quote_labels(colnames(x)[silent]), where
      ),
      "The design adjusts for it already, so take it out of the formula."
    ))
  }
}
