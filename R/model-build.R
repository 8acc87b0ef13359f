# From the user's data to the rows that a fit stores and samples from.

# Returns the fields of a fit that come from the data.
build_model <- function(fit, formula, data, roles, na_action) {
  check_data(data)
  parts <- model_terms(formula, fit$common, data, roles)
  frame <- read_frame(model_frame(parts$terms, data, roles), data, roles, fit)
  complete <- drop_incomplete(frame, na_action, fit$items, roles)
  frame <- complete$frame
  outcome <- frame_outcome(frame, fit$family, roles$layout)
  check_items_left(frame[["(item)"]], fit$items, roles)
  design <- model_matrix(frame, parts$common)
  columns <- as.character(colnames(design$x))
  clustered <- seq_along(columns) <= length(columns) - design$common
  if (!any(clustered)) check_something_clustered(fit)

  model <- c(outcome, list(
    layout = roles$layout, x = design$x, item = frame[["(item)"]], offset = frame_offset(frame),
    rows = frame[["(row)"]], group = roles$group,
    row_names = if (.row_names_info(data) > 0) row.names(data)[frame[["(row)"]]],
    control = if (roles$layout == "shared") as_labels(roles$control),
    dropped = complete$dropped, na.action = complete$na.action, terms = attr(frame, "terms"),
    xlevels = design$xlevels, contrasts = design$contrasts, is_common = parts$common,
    offset_call = roles$offset,
    kinds = vapply(.subset(frame, covariate_positions(parts$terms)), column_kind, "")
  ))
  model$scaling <- model_scaling(model, fit$family, fit$settings$standardize)
  list(
    formula = parts$formula, terms = columns[clustered], common_terms = columns[!clustered],
    model = model
  )
}

# Gives every column its plain type and every missing value its NA, and adds "(item)".
read_frame <- function(frame, data, roles, fit) {
  terms <- attr(frame, "terms")
  frame <- as.list(frame)
  rows <- frame[["(row)"]]
  response <- names(frame)[1]
  hint <- if (length(rows) < nrow(data)) {
    "Only the rows in `subset` count. Take the items that it removes out of the center too."
  }
  frame[["(item)"]] <- switch(roles$layout,
    shared = match_items(
      frame[[1]], fit$items, sprintf("`%s`", response), roles$control, hint = hint
    ),
    stacked = match_items(
      group_column(data, roles$group, rows), fit$items, sprintf("`%s`", roles$group), hint = hint
    ),
    rows = match_items(
      row.names(data)[rows], fit$items, "the row names",
      hint = "With neither `group` nor `control`, each row is an item. Is one of them missing?"
    )
  )
  frame[[1]] <- if (roles$layout == "shared") {
    frame[["(item)"]] > 0
  } else {
    prepare_response(frame[[1]], response, rows, fit$family)
  }
  bare <- is_bare(terms)
  for (i in covariate_positions(terms)) {
    frame[[i]] <- read_covariate(frame[[i]], names(frame)[i], rows, bare[i])
  }
  structure(new_frame(frame, length(rows)), terms = terms)
}

group_column <- function(data, group, rows) {
  if (!group %in% names(data)) abort_column(group, data)
  if (sum(names(data) == group) > 1) {
    cp_abort(sprintf("`data` has more than one column named %s.", quote_labels(group)))
  }
  column <- data[[group]]
  take_rows(list(if (is_labelled(column)) column else plain_column(column)), rows)[[1]]
}

frame_outcome <- function(frame, family, layout) {
  rows <- frame[["(row)"]]
  ones <- rep(1, nrow(frame))
  weights <- if (is.null(frame[["(weights)"]])) ones else frame[["(weights)"]]
  check_finite(weights, "weights", rows)
  if (min(weights) < 0) {
    cp_abort(sprintf("`weights` is negative in %s.", name_rows(rows[weights < 0])))
  }
  outcome <- if (family == "gaussian" || layout == "shared") {
    list(response = as.double(frame[[1]]), trials = ones, weights = weights)
  } else {
    binomial_response(frame[[1]], names(frame)[1], rows, weights)
  }
  if (!any(outcome$weights * outcome$trials > 0)) {
    cp_abort("No row counts: each has a weight of 0 or no trials.")
  }
  outcome
}

check_items_left <- function(item, items, roles) {
  empty <- tabulate(item, length(items)) == 0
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

check_something_clustered <- function(fit) {
  if (fit$family != "gaussian" && fit$settings$intercept == "item") {
    cp_abort(c(
      "The items of a cluster would share nothing: `formula` has no terms of its own.",
      "Add a covariate, or cluster the items by their rates with `intercept = \"cluster\"`."
    ))
  }
}
