# New data read as the fit read its own. Returns `x`, `offset`, and `item` if the data name one for
# each row. Missing values stay in place. With `response`, the rows must be complete, and the result
# has the family's fields for them too: `response`, `trials`, `weights`, `strata` and any others.
new_model_rows <- function(fit, newdata, response = FALSE) {
  check_data(newdata, "newdata")
  model <- fit$model
  terms <- stats::delete.response(model$terms)
  check_new_columns(terms, newdata)
  frame <- model_frame(terms, newdata, list(offset = model$offset_call), "newdata")
  for (i in covariate_positions(terms)) {
    name <- names(frame)[i]
    frame[[i]] <- if (name %in% names(model$xlevels)) {
      known_categories(frame[[i]], name, model$xlevels[[name]])
    } else {
      known_numbers(frame[[i]], name, model$kinds[[name]])
    }
  }
  rows <- list(
    x = model_columns(model, frame, terms), item = new_items(fit, newdata),
    offset = frame_offset(frame)
  )
  if (response) new_outcome(fit, newdata, rows) else rows
}

new_outcome <- function(fit, newdata, rows) {
  model <- fit$model
  family <- family_of(fit)
  terms <- stats::terms(stats::reformulate("1", model$terms[[2]], env = environment(model$terms)))
  check_new_columns(terms, newdata)
  if (model$layout %in% c("stacked", "rows") && is.null(rows$item)) {
    cp_abort(sprintf(
      "`newdata` must name each row's item in %s.",
      if (is.null(model$group)) "its row names" else paste("the column", quote_labels(model$group))
    ))
  }
  # A fit of format version 1 has its weights in its call only.
  weights <- if ("weights_call" %in% names(model)) model$weights_call else fit$call$weights
  roles <- list(
    layout = model$layout, group = model$group, control = model$control,
    weights = if (any(all.vars(weights) %in% names(newdata))) weights,
    strata = model[["strata_calls"]], functions = family$formula_functions
  )
  frame <- model_frame(terms, newdata, roles, "newdata")
  context <- response_context(frame, newdata, roles, fit$items)
  context[c("complete", "event")] <- list(FALSE, model[["event"]])
  frame <- read_frame(frame, newdata, roles, family, context)
  incomplete <- which(!stats::complete.cases(frame, rows$offset, rowSums(rows$x)))
  if (length(incomplete) > 0) {
    cp_abort(sprintf("`newdata` has missing values in %s.", name_rows(incomplete)))
  }
  c(
    rows[c("x", "offset")], frame_outcome(frame, family, context),
    list(item = frame[["(item)"]], strata = frame[["(strata)"]])
  )
}

# The workspace may supply a constant, such as a spline's knots, but never a whole covariate.
check_new_columns <- function(terms, newdata) {
  for (variable in term_variables(terms)) {
    used <- all.vars(variable)
    absent <- setdiff(used, names(newdata))
    if (length(absent) < length(used)) {
      absent <- absent[!vapply(absent, exists, NA, envir = environment(terms))]
    }
    if (length(absent) > 0) abort_column(absent[1], newdata, "newdata")
  }
}

column_kind <- function(x) {
  if (is.factor(x) || is.character(x)) {
    "categories"
  } else if (is.logical(x)) {
    "logical values"
  } else if (inherits(x, "difftime")) {
    paste("durations in", units(x))
  } else if (inherits(x, c("Date", "POSIXct"))) {
    if (inherits(x, "Date")) "dates" else "times"
  } else {
    "numbers"
  }
}

known_categories <- function(x, name, levels) {
  text <- tidy_labels(as_labels(x))
  if ("<NA>" %in% levels) text[is.na(text)] <- "<NA>"
  unknown <- setdiff(text[!is_blank(text)], levels)
  if (length(unknown) > 0) {
    cp_abort(sprintf(
      "`%s` in `newdata` has values that the fit did not see: %s. It saw %s.",
      name, quote_labels(unknown), quote_labels(levels)
    ))
  }
  factor(text, levels)
}

known_numbers <- function(x, name, kind) {
  x <- plain_values(x)
  if (all(is.na(x)) && is.null(dim(x))) {
    return(rep(if (kind == "logical values") NA else NA_real_, length(x)))
  }
  if (column_kind(x) != kind) {
    cp_abort(sprintf(
      "`%s` holds %s in `newdata`, but was fitted with %s.", name, column_kind(x), kind
    ))
  }
  check_finite(x, name)
  x
}

new_items <- function(fit, newdata) {
  group <- fit$model$group
  if (fit$model$layout == "stacked" && group %in% names(newdata)) {
    column <- group_column(newdata, group, seq_len(nrow(newdata)))
    match_items(column, fit$items, sprintf("`%s`", group), complete = FALSE)
  } else if (fit$model$layout == "rows" && .row_names_info(newdata) > 0) {
    # Row names that R made up say nothing about the item.
    item <- match(as_labels(row.names(newdata)), fit$items)
    if (!anyNA(item)) item
  }
}
