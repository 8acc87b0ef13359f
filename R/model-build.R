# From the user's data to the rows that a fit stores and samples from.

# `fit` with the fields that come from the data.
build_model <- function(fit, formula, data, roles, na_action) {
  imputations <- as_imputations(data)
  check_data(imputations[[1]])
  parts <- model_terms(formula, fit[["common"]], imputations[[1]], roles, family_of(fit))
  without_repeats({
    fit <- add_model(fit, parts, imputations[[1]], roles, na_action)
    if (length(imputations) > 1) add_imputations(fit, parts, imputations, roles, na_action) else fit
  })
}

add_model <- function(fit, parts, data, roles, na_action) {
  family <- family_of(fit)
  built <- read_model(fit, parts, data, roles, na_action)
  model <- drop_aliased(built$model, fit)
  columns <- as.character(colnames(model$x))
  common <- parts$common[match(model$column_terms, attr(parts$terms, "term.labels"))]
  if (all(common)) check_something_clustered(fit)
  fit <- c(fit, list(
    formula = parts$formula, terms = columns[!common], common_terms = columns[common]
  ))
  fit$model <- family$finish_model(model, fit)
  fit$model$scaling <- model_scaling(fit$model, built$frame, family, fit$settings$standardize)
  check_model(fit)
}

# The `model`, before any column is dropped or scaled, and the `frame` that it came from.
read_model <- function(fit, parts, data, roles, na_action) {
  roles$strata <- parts$strata
  read <- read_rows(parts$terms, data, roles, fit, na_action)
  design <- model_matrix(read$frame, parts$common)
  frame <- design$frame
  rows <- frame[["(row)"]]
  check_one_imputation(data[[".imp"]][rows])
  columns <- fitted_columns(data, parts, roles, rows)
  model <- c(read$outcome, list(
    layout = roles$layout, x = design$x, item = frame[["(item)"]], offset = frame_offset(frame),
    rows = rows, group = roles$group,
    row_names = if (.row_names_info(data) > 0) row.names(data)[rows],
    control = if (roles$layout == "shared") as_labels(roles$control),
    dropped = read$dropped, na.action = read$na.action, terms = attr(frame, "terms"),
    xlevels = design$xlevels, contrasts = design$contrasts, is_common = parts$common,
    column_terms = attr(parts$terms, "term.labels")[design$term],
    strata = frame[["(strata)"]], strata_calls = parts$strata, offset_call = roles$offset,
    weights_call = roles$weights, data = columns, labels = column_labels(columns),
    kinds = vapply(.subset(frame, covariate_positions(parts$terms)), column_kind, "")
  ))
  list(model = model, frame = frame)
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

# Says what the user should hear about the data before any sampling, and keeps it in the fit.
check_model <- function(fit) {
  family_of(fit)$check_model(fit)
  fit$model$cautions <- data_cautions(fit)
  warn_data_cautions(fit$model$cautions)
  fit
}
