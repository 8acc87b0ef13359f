# What the declarations of several families share.

odds_ratio <- function(fit) {
  c(name = "odds ratio", short = "OR")
}

# The rows as org.centpart.bridge.ModelDecoder reads them. Items count from 0, and a control is -1.
row_arguments <- function(fit) {
  model <- fit$model
  c(
    list(item = model$item - 1L), column_arguments(model),
    list(
      response = model$response, trials = model$trials, weights = model$weights,
      offset = model$offset
    )
  )
}

# For each item, the total of `x` over its rows, counting a row as often as its weight says.
item_totals <- function(fit, x) {
  item <- factor(fit$model$item, seq_along(fit$items))
  as.vector(tapply(x * column_or(fit$model, "weights", 1), item, sum, default = 0))
}

weighted_events <- function(fit) {
  fit$model$response * column_or(fit$model, "weights", 1)
}

# `rows` has a line for each row that counts: its number (`row`), its `response` out of `trials`,
# the `weight` that multiplies its term, and how many `copies` of that term there are. A family
# returns the same columns with a line for each distinct person. Here a row of weight 3 is three
# people.
row_units <- function(fit, rows) {
  rows$copies <- rows$weight
  rows$weight <- 1
  rows
}

# `x` has a value for each column of a matrix with a row for each of `draws`.
by_draw <- function(x, draws) {
  rep(x, each = length(draws))
}

describe_items <- function(fit) {
  if (fit$model$layout == "rows") {
    ", each row an item"
  } else {
    paste(" in", number_of(length(fit$items), "item"))
  }
}
