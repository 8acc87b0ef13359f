# The arguments that are evaluated in the data: `subset`, `weights`, `offset` and the strata.

# In the data first, then where the formula was written, as glm() does, then in the caller.
evaluate_role <- function(role, roles, data, env, expression = roles[[role]]) {
  columns <- lapply(.subset(data, intersect(all.vars(expression), names(data))), formula_column)
  outside <- setdiff(all.vars(expression), names(data))
  known <- vapply(outside, function(name) {
    exists(name, env) && !is.function(get(name, env))
  }, NA)
  if (!all(known) && !is.null(roles$caller)) env <- roles$caller
  value <- tryCatch(eval(expression, columns, env), error = function(error) {
    cp_abort(sprintf("`%s` could not be evaluated: %s", role, conditionMessage(error)))
  })
  plain_column(value)
}

read_strata <- function(roles, data, env) {
  values <- lapply(roles$strata, function(expression) {
    value <- evaluate_role("strata", roles, data, env, expression)
    if (!is.atomic(value) || length(value) != nrow(data)) {
      cp_abort(sprintf("`%s` in `strata()` must have one value in each row.", deparse1(expression)))
    }
    value
  })
  if (length(values) > 0) combine_strata(values)
}

numeric_role <- function(role, roles, data, env) {
  value <- evaluate_role(role, roles, data, env)
  if (!is.null(value) && (!is.numeric(value) || length(value) != nrow(data))) {
    rule <- sprintf("a column's name without quotes, or %d numbers, one for each row", nrow(data))
    abort_argument(role, rule, value)
  }
  if (!is.null(value)) as.double(value)
}

# Rows for which `subset` is NA are marked "unknown", and go the way of other missing values.
subset_rows <- function(subset, data) {
  if (is.null(subset)) {
    return(NULL)
  }
  all <- seq_len(nrow(data))
  if (is.logical(subset) && length(subset) %in% c(1, nrow(data))) {
    subset <- rep_len(subset, nrow(data))
    rows <- which(subset | is.na(subset))
    attr(rows, "unknown") <- is.na(subset[rows])
  } else {
    rows <- tryCatch(
      if (is.numeric(subset)) all[subset] else match(subset, row.names(data)),
      error = function(error) NA
    )
  }
  if (anyNA(rows)) {
    abort_argument("subset", "TRUE or FALSE for each row, or numbers or names of rows", subset)
  }
  if (length(rows) == 0) cp_abort("`subset` leaves no rows.")
  rows
}
