# What broom.helpers, and so gtsummary, asks of a model beyond tidy() and model.frame(). See
# ?`cp_fit-packages`.
# nolint start: object_name_linter.

# Its default would hide the reason why a fit has no frame.
#' @rawNamespace S3method(broom.helpers::model_get_model_frame, cp_fit)
model_get_model_frame.cp_fit <- function(model) {
  stats::model.frame(model)
}

#' @rawNamespace S3method(broom.helpers::model_get_model_matrix, cp_fit)
model_get_model_matrix.cp_fit <- function(model, ...) {
  assign <- match(column_terms(model), labels(stats::terms(model)))
  structure(
    stats::model.matrix(model),
    assign = c(if (has_intercepts(model)) 0L, assign), contrasts = model$model$contrasts
  )
}

#' @rawNamespace S3method(broom.helpers::model_get_coefficients_type, cp_fit)
model_get_coefficients_type.cp_fit <- function(model) {
  switch(c(ratio_name(model), "none")[1],
    `odds ratio` = "logistic", `hazard ratio` = "prop_hazard", `rate ratio` = "poisson", "generic"
  )
}

# Its default would give the last level of sum contrasts one estimate for all items.
#' @rawNamespace S3method(broom.helpers::model_list_contrasts, cp_fit)
model_list_contrasts.cp_fit <- function(model) {
  contrasts <- NextMethod()
  if (!is.null(contrasts)) contrasts$reference[contrasts$contrasts == "contr.sum"] <- NA
  contrasts
}

# For each item and term, the observations and the cases to which the term applies.
#' @rawNamespace S3method(broom.helpers::model_get_n, cp_fit)
model_get_n.cp_fit <- function(model) {
  applies <- term_membership(model)
  counts <- row_counts(model)
  events <- if (!is.null(family_of(model)$events)) family_of(model)$events(model)
  count <- function(item, rows, cases) {
    table <- data.frame(y.level = item, term = colnames(applies))
    table$n_obs <- drop(crossprod(applies, counts * rows))
    if (!is.null(events)) table$n_event <- drop(crossprod(applies, events * cases))
    table
  }
  tables <- lapply(seq_along(model$items), function(item) {
    count(model$items[item], compared_rows(model, item), model$model$item == item)
  })
  structure(
    do.call(rbind, c(tables, list(count(common_item, TRUE, TRUE)))),
    N_obs = sum(counts), N_event = if (!is.null(events)) sum(events)
  )
}

# Rows by terms, reference levels included. Our terms have no backticks, and without them
# broom.helpers does not find the reference level of a variable whose name has a space.
term_membership <- function(fit) {
  applies <- broom.helpers::model_compute_terms_contributions(fit)
  colnames(applies) <- without_backticks(colnames(applies))
  levels <- broom.helpers::model_list_terms_levels(fit)
  for (i in which(levels$reference & !levels$term %in% colnames(applies))) {
    values <- stats::model.frame(fit)[[levels$variable[i]]]
    applies <- cbind(applies, values == levels$level[i])
    colnames(applies)[ncol(applies)] <- levels$term[i]
  }
  applies
}

# Whether each row takes part in an item's regression.
compared_rows <- function(fit, item) {
  model <- fit$model
  family <- family_of(fit)
  own <- model$item == item
  if (family$competing || model$layout == "causes") {
    return(TRUE)
  }
  matched <- if (is.null(model[["strata"]])) TRUE else model$strata %in% model$strata[own]
  own | (model$item == 0 & matched)
}

# Its default would average the contrasts over the items.
#' @rawNamespace S3method(broom.helpers::model_get_pairwise_contrasts, cp_fit)
model_get_pairwise_contrasts.cp_fit <- function(model, ...) {
  cp_abort(c(
    "Pairwise contrasts for each item cannot be added to this table.",
    "Compute them with `pairs(emmeans::emmeans(fit, ~ variable | item))`."
  ), c("unsupported", "input"))
}
# nolint end
