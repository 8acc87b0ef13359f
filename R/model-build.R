# From the user's data to the rows that a fit stores and samples from.

# Returns the fields of a fit that come from the data.
build_model <- function(fit, formula, data, roles, na_action) {
  check_data(data)
  family <- family_of(fit)
  parts <- model_terms(formula, fit$common, data, roles, family)
  roles$strata <- parts$strata
  roles$functions <- family$formula_functions
  frame <- model_frame(parts$terms, data, roles)
  check_options(family, c(
    weights = !is.null(frame[["(weights)"]]),
    offset = !is.null(frame[["(offset)"]]) || !is.null(attr(parts$terms, "offset"))
  ))
  context <- response_context(frame, data, roles, fit$items)
  frame <- read_frame(frame, data, roles, family, context)
  complete <- drop_incomplete(frame, na_action, fit$items, roles)
  frame <- complete$frame
  if (!is.null(frame[["(strata)"]])) frame[["(strata)"]] <- droplevels(frame[["(strata)"]])
  check_items_left(frame[["(item)"]], fit$items, roles, complete$dropped)
  outcome <- frame_outcome(frame, family, context)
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
    offset_call = roles$offset, strata = frame[["(strata)"]], strata_calls = parts$strata,
    column_terms = attr(parts$terms, "term.labels")[design$term],
    weights_call = roles$weights, data = fitted_columns(data, parts, roles, frame[["(row)"]]),
    kinds = vapply(.subset(frame, covariate_positions(parts$terms)), column_kind, "")
  ))
  model$labels <- column_labels(model$data)
  fit[c("terms", "common_terms")] <- list(columns[clustered], columns[!clustered])
  model <- family$finish_model(model, fit)
  model$scaling <- model_scaling(model, family, fit$settings$standardize)
  list(
    formula = parts$formula, terms = columns[clustered], common_terms = columns[!clustered],
    model = model
  )
}

# The columns of `data` that the model uses, as the user gave them, on the fitted rows. If those are
# all the rows, the columns are shared with `data` and not copied.
fitted_columns <- function(data, parts, roles, rows) {
  calls <- c(list(parts$terms, roles$weights, roles$offset), parts$strata)
  columns <- .subset(data, intersect(c(unlist(lapply(calls, all.vars)), roles$group), names(data)))
  if (identical(rows, seq_len(nrow(data)))) {
    return(new_frame(columns, length(rows)))
  }
  taken <- take_rows(columns, rows)
  for (name in names(column_labels(columns))) {
    attr(taken[[name]], "label") <- attr(columns[[name]], "label", exact = TRUE)
  }
  taken
}

# The `label` attributes of the columns that have one.
column_labels <- function(columns) {
  labels <- lapply(columns, attr, "label", exact = TRUE)
  vapply(Filter(function(x) is.character(x) && length(x) == 1 && !is_blank(x), labels), as_utf8, "")
}

# What a family needs to know to read its response; see new_family().
response_context <- function(frame, data, roles, items) {
  terms <- attr(frame, "terms")
  rows <- frame[["(row)"]]
  list(
    name = names(frame)[1], call = terms[[2]], rows = rows, layout = roles$layout, items = items,
    hint = if (length(rows) < nrow(data)) {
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
  if (roles$layout == "shared") refuse_survival_time(frame[[1]], context$name)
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
  items <- context$items
  switch(roles$layout,
    shared = match_items(
      y, items, sprintf("`%s`", context$name), roles$control, hint = context$hint
    ),
    stacked = match_items(
      group_column(data, roles$group, context$rows), items, sprintf("`%s`", roles$group),
      hint = context$hint
    ),
    rows = {
      refuse_survival_time(y, context$name)
      match_items(
        row.names(data)[context$rows], items, "the row names",
        hint = "With neither `group` nor `control`, each row is an item. Is one of them missing?"
      )
    }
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
    cp_abort("No row counts: each has a weight of 0 or no trials.")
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

check_something_clustered <- function(fit) {
  if (!has_residual_sd(fit) && fit$settings$intercept == "item") {
    cp_abort(c(
      "The items of a cluster would share nothing: `formula` has no terms of its own.",
      if ("cluster_intercept" %in% family_of(fit)$options) {
        "Add a covariate, or cluster the items by their rates with `intercept = \"cluster\"`."
      } else {
        "Add a covariate to `formula` that is not in `common`."
      }
    ))
  }
}

# What the user should hear about the data before any sampling.
check_model <- function(fit) {
  family_of(fit)$check_model(fit)
}
