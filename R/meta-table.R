# Reads the data frame of cp_meta(). See estimates_model() for what a reader returns.

read_estimate_table <- function(data, covariance, items, terms, measure) {
  check_data(data)
  rows <- seq_len(nrow(data))
  if (!is.null(covariance)) covariance <- as_covariance(covariance, nrow(data))
  term <- if ("term" %in% names(data)) table_labels(data, "term") else "effect"
  estimates <- data.frame(
    row = rows, item = match_items(group_column(data, "item", rows), items, "`item`"),
    term, label = term, estimate = table_numbers(data, "estimate")
  )
  check_labelled_rows(is.na(estimates$item), "item")
  estimates$name <- estimate_names(estimates, items)
  if (!is.null(covariance)) check_covariance_order(covariance, estimates, items)
  stated <- is.null(covariance) || "std.error" %in% names(data)
  estimates$std.error <- if (stated) table_numbers(data, "std.error") else NA_real_
  estimates <- estimates[is_picked_term(estimates, terms, "terms"), ]
  if (is.null(terms)) estimates <- drop_intercept_rows(estimates)
  check_distinct_estimates(estimates, "term" %in% names(data))
  estimates <- drop_absent_estimates(estimates)
  if (stated) check_standard_errors(estimates)

  blocks <- if (is.null(covariance)) {
    list(block = seq_len(nrow(estimates)), covariances = as.list(estimates$std.error^2))
  } else {
    covariance <- covariance[estimates$row, estimates$row, drop = FALSE]
    estimates$std.error <- covariance_errors(covariance, estimates)
    independent_blocks(covariance, estimates$name)
  }
  estimates$block <- blocks$block
  warn_unlogged(estimates, data[estimates$row, , drop = FALSE], items, measure)
  warn_separation(estimates[has_enormous_error(estimates), ])
  list(
    estimates = estimates, covariances = blocks$covariances, measure = measure,
    row_names = if (.row_names_info(data) > 0) row.names(data)[estimates$row]
  )
}

table_labels <- function(data, name) {
  column <- group_column(data, name, seq_len(nrow(data)))
  if (!is.atomic(column) || NCOL(column) != 1) {
    cp_abort(sprintf("The column `%s` must hold one label in each row.", name))
  }
  labels <- as_labels(column)
  check_labelled_rows(is_blank(labels), name)
  tidy_labels(labels)
}

check_labelled_rows <- function(missing, name) {
  if (any(missing)) cp_abort(sprintf("`%s` is missing in %s.", name, name_rows(which(missing))))
}

table_numbers <- function(data, name) {
  rows <- seq_len(nrow(data))
  x <- plain_values(group_column(data, name, rows))
  if (!is.numeric(x) || NCOL(x) != 1) {
    # For numbers that arrived as text, this gives the more helpful error.
    if (is.character(x) || is.factor(x)) read_covariate(as.character(x), name, rows, bare = TRUE)
    cp_abort(sprintf("The column `%s` must hold numbers.", name))
  }
  check_finite(x, name, rows)
  as.double(x)
}

# How messages refer to each estimate: by its item, and by its term if there are several.
estimate_names <- function(estimates, items) {
  names <- quote_each(items[estimates$item])
  if (length(unique(estimates$term)) > 1) sprintf("%s (%s)", names, estimates$term) else names
}

name_estimates <- function(estimates) {
  sprintf("%s, in %s", list_some(unique(estimates$name), 5), name_rows(estimates$row))
}

is_intercept <- function(term) {
  grepl("^\\(Intercept\\)|^Intercept$", term)
}

# A table of intercepts alone, such as log odds of a disease, is taken as it is.
drop_intercept_rows <- function(estimates) {
  intercept <- is_intercept(estimates$term)
  if (all(intercept) || !any(intercept)) {
    return(estimates)
  }
  cp_inform(
    sprintf("The intercepts, in %s, are left out.", name_rows(estimates$row[intercept])),
    "intercepts"
  )
  estimates[!intercept, ]
}

check_distinct_estimates <- function(estimates, has_terms) {
  repeated <- estimates$name %in% estimates$name[duplicated(estimates$name)]
  if (any(repeated)) {
    cp_abort(c(
      sprintf("There is more than one estimate for %s.", name_estimates(estimates[repeated, ])),
      if (!has_terms) "If they are the effects of different exposures, add a column `term`.",
      "If they come from different studies, pool them first, to one estimate for each item."
    ))
  }
}

# broom writes NA for a term that a model could not estimate.
drop_absent_estimates <- function(estimates) {
  absent <- is.na(estimates$estimate)
  if (all(absent)) cp_abort("Every `estimate` is missing.")
  if (any(absent)) {
    cp_inform(sprintf(
      "The estimate is missing for %s. An item is taken to lack such a term.",
      name_estimates(estimates[absent, ])
    ), "dropped")
  }
  estimates[!absent, ]
}

check_standard_errors <- function(estimates) {
  error <- estimates$std.error
  problems <- list(
    missing = is.na(error), zero = error %in% 0, negative = !is.na(error) & error < 0,
    `too small or too large to compute with` = !is.finite(error^2 + error^-2)
  )
  for (problem in names(Filter(any, problems))) {
    cp_abort(c(
      sprintf(
        "`std.error` is %s for %s.", problem, name_estimates(estimates[problems[[problem]], ])
      ),
      "Every estimate needs a standard error above zero. Leave out the rows of reference levels."
    ))
  }
}
