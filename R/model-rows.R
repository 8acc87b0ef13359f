# The rows of a model, from the user's data to complete rows whose items and responses are read.

# Returns the complete `frame`, the `outcome` that the family reads from it, and the `dropped` rows
# and `na.action` of drop_incomplete().
read_rows <- function(terms, data, roles, fit, na_action) {
  family <- family_of(fit)
  frame <- model_frame(terms, data, c(roles, list(functions = family$formula_functions)))
  check_options(family, c(
    weights = !is.null(frame[["(weights)"]]),
    offset = !is.null(frame[["(offset)"]]) || !is.null(attr(terms, "offset"))
  ))
  context <- response_context(frame, data, roles, fit$items)
  frame <- read_frame(frame, data, roles, family, context)
  rows <- drop_incomplete(frame, na_action, fit$items, roles)
  frame <- rows$frame
  if (!is.null(frame[["(strata)"]])) rows$frame[["(strata)"]] <- droplevels(frame[["(strata)"]])
  check_items_left(frame[["(item)"]], fit$items, roles, rows$dropped)
  rows$outcome <- frame_outcome(rows$frame, family, context)
  if (roles$layout == "shared" && !any(rows$outcome$weights[frame[["(item)"]] == 0] > 0)) {
    cp_abort(sprintf("Every control (%s) has a weight of 0.", quote_labels(roles$control)))
  }
  rows
}

# What a family needs to know to read its response; see new_family().
response_context <- function(frame, data, roles, items) {
  terms <- attr(frame, "terms")
  rows <- frame[["(row)"]]
  list(
    name = names(frame)[1], call = terms[[2]], rows = rows, layout = roles$layout, items = items,
    complete = TRUE, hint = if (length(rows) < nrow(data)) {
      "Only the rows in `subset` count. Take the items that it removes out of the center too."
    },
    evaluate = function(call) {
      value <- evaluate_role("formula", roles, data, environment(terms), call)
      if (NROW(value) == nrow(data)) take_rows(list(value), rows)[[1]] else value
    }
  )
}

# Gives every column its plain type and every missing value its NA, and adds "(item)".
read_frame <- function(frame, data, roles, family, context) {
  terms <- attr(frame, "terms")
  frame <- as.list(frame)
  rows <- context$rows
  item <- row_items(frame[[1]], data, roles, context)
  read <- family$read_response(if (roles$layout == "shared") item > 0 else frame[[1]], context)
  frame[[1]] <- read$response
  frame[["(item)"]] <- item
  extras <- setdiff(names(read), "response")
  frame[sprintf("(%s)", extras)] <- read[extras]
  bare <- is_bare(terms)
  for (i in covariate_positions(terms)) {
    frame[[i]] <- read_covariate(frame[[i]], names(frame)[i], rows, bare[i])
  }
  structure(new_frame(frame, length(rows)), terms = terms)
}

# NULL where the family reads the items from the response.
row_items <- function(y, data, roles, context) {
  match <- function(x, source, control = NULL, hint = context$hint) {
    match_items(x, context$items, source, control, context$complete, hint)
  }
  if (roles$layout %in% c("shared", "rows")) refuse_survival_time(y, context$name)
  switch(roles$layout,
    shared = match(y, sprintf("`%s`", context$name), roles$control),
    stacked = match(group_column(data, roles$group, context$rows), sprintf("`%s`", roles$group)),
    rows = match(
      row.names(data)[context$rows], "the row names",
      hint = "With neither `group` nor `control`, each row is an item. Is one of them missing?"
    )
  )
}

group_column <- function(data, group, rows) {
  if (!group %in% names(data)) abort_column(group, data)
  if (sum(names(data) == group) > 1) {
    cp_abort(sprintf("`data` has more than one column named %s.", quote_labels(group)))
  }
  column <- data[[group]]
  take_rows(list(if (is_labelled(column)) column else plain_column(column)), rows)[[1]]
}

frame_outcome <- function(frame, family, context) {
  rows <- context$rows <- frame[["(row)"]]
  weights <- if (is.null(frame[["(weights)"]])) rep(1, nrow(frame)) else frame[["(weights)"]]
  check_finite(weights, "weights", rows)
  if (min(weights) < 0) {
    cp_abort(sprintf("`weights` is negative in %s.", name_rows(rows[weights < 0])))
  }
  outcome <- family$read_outcome(frame, weights, context)
  if (!any(outcome$weights * outcome$trials > 0)) {
    cp_abort("There is nothing to fit, because every row has a weight of 0 or no trials.")
  }
  outcome
}

check_items_left <- function(item, items, roles, dropped) {
  empty <- tabulate(item, length(items)) == 0 & dropped[items] > 0
  if (any(empty)) {
    cp_abort(c(
      sprintf("Every row of %s has a missing value.", quote_labels(items[empty])),
      "Leave out the incomplete column, or take the item out of both the center and the data."
    ))
  }
  if (roles$layout == "shared" && min(item) > 0) {
    cp_abort(sprintf("Every control (%s) has a missing value.", quote_labels(roles$control)))
  }
}
