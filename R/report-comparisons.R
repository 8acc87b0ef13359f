# What the journal table and the plots show in place of the model's coefficients: each level of a
# factor against the reference level, a curve at two values against a third, and interactions. A
# comparison is a weighted sum of coefficients, and most often just one of them.

times_sign <- " \u00d7 "

# A data frame with a row for each comparison, and `notes` that explain them as an attribute.
# * `term` is the name of its coefficient if it is just one (`column`), and otherwise its `label`.
# * `heading` and `level` are the two parts of the label in a table. `variable` is the name of the
#   variable whose main effect it is, if any.
# * `weights` is a matrix with a column for each of all_terms(). `own` marks those of its own term.
fit_comparisons <- function(fit, terms = NULL) {
  variables <- model_variables(fit)
  picked <- pick_terms(fit, terms)
  sources <- column_terms(fit)
  sets <- lapply(stats::setNames(nm = unique(sources)), function(source) {
    names(Filter(function(variable) source %in% variable$terms, variables))
  })
  plain <- plain_sets(fit, variables, sets)
  basis <- basis_columns(fit, variables)
  readable <- lapply(unique(sets[!plain]), function(set) {
    own <- sources %in% names(sets)[vapply(sets, identical, NA, set)]
    if (any(own[picked])) variable_comparisons(fit, variables, set, own)
  })
  as_they_are <- plain[sources] & seq_along(sources) %in% picked
  table <- do.call(rbind, c(list(column_comparisons(fit, which(as_they_are & !basis))), readable))
  rank <- vapply(seq_len(nrow(table)), function(i) min(Inf, which(table$own[i, picked])), 0)
  table <- table[order(rank)[seq_len(sum(is.finite(rank)))], ]
  table$label <- make.unique(table$label, " #")
  table$column <- vapply(seq_len(nrow(table)), function(i) sole_column(table$weights[i, ]), 0L)
  table$term <- ifelse(is.na(table$column), table$label, all_terms(fit)[table$column])
  shown <- unique(unlist(sets[sources[colSums(table$own) > 0 & !plain[sources]]]))
  structure(table, notes = c(
    comparison_notes(fit, variables, variables[shown], table),
    if (any(as_they_are & !basis & lengths(sets[sources]) > 1)) {
      "The terms of an interaction are shown as the model's coefficients."
    },
    if (any(as_they_are & basis)) describe_omitted_basis(sources[as_they_are & basis])
  ))
}

# For each term, whether its columns must be shown as they are. Interactions are read together, so
# one that lacks a margin or has an aliased column leaves them all as they are.
plain_sets <- function(fit, variables, sets) {
  known <- names(Filter(has_values, variables))
  usable <- vapply(sets, function(set) length(set) > 0 && all(set %in% known), NA)
  usable[names(sets) %in% aliased_terms(fit, variables)] <- FALSE
  joint <- unique(unlist(sets[lengths(sets) > 1]))
  involved <- vapply(sets, function(set) any(set %in% joint), NA)
  has_margins <- vapply(sets[lengths(sets) > 1], function(set) {
    all(lapply(set, function(name) setdiff(set, name)) %in% sets)
  }, NA)
  !usable | (involved & !(all(has_margins) && all(usable[involved])))
}

column_comparisons <- function(fit, columns) {
  names <- all_terms(fit)[columns]
  labels <- vapply(lapply(names, as.name), variable_label, "", labels = fit$model$labels)
  each <- function(value) rep(value, length(columns))
  table <- data.frame(heading = labels, level = each(""), label = labels, variable = each(""))
  table$own <- outer(columns, seq_along(all_terms(fit)), `==`)
  table$weights <- table$own + 0
  table
}

# The main effect of one variable, or the interaction of several, which is the difference of their
# differences.
variable_comparisons <- function(fit, variables, set, own) {
  grid <- expand.grid(lapply(variables[set], function(x) seq_along(x$values)[-1]))
  weights <- 0
  for (moved in asplit(as.matrix(expand.grid(rep(list(c(TRUE, FALSE)), length(set)))), 1)) {
    settings <- Map(function(x, at) x$values[at], variables[set][moved], grid[moved])
    rows <- fitted_design(fit, variables, new_frame(settings, nrow(grid)))
    weights <- weights + (-1)^sum(!moved) * rows
  }
  parts <- Map(comparison_text, variables[set], grid, length(set) > 1)
  join <- function(part) do.call(paste, c(unname(lapply(parts, `[[`, part)), sep = times_sign))
  table <- data.frame(
    heading = join("heading"), level = join("level"), label = join("label"),
    variable = if (length(set) == 1) set else ""
  )
  table$weights <- replace(weights, abs(weights) < 1e-10 * apply(abs(weights), 1, max), 0)
  table$own <- table$weights != 0 & rep(own, each = nrow(grid))
  table
}

# varied_rows() in the columns of all_terms(). A variable without `values` stands at 0 in each.
fitted_design <- function(fit, variables, settings) {
  rows <- varied_rows(fit, variables, settings)
  rows <- rows[, match(all_terms(fit), colnames(rows)), drop = FALSE]
  unname(replace(rows, is.na(rows), 0))
}

comparison_text <- function(variable, at, joint) {
  text <- value_text(variable)
  against <- paste(text[at], "vs", text[1])
  simple <- variable$kind == "number" || is_yes_no(variable)
  level <- if (joint && variable$kind == "curve") against else text[at]
  if (variable$kind == "number") level <- if (joint) "per unit" else ""
  label <- paste0(variable$label, if (!simple) paste0(": ", if (joint) level else against))
  list(heading = variable$label, level = level, label = label)
}

sole_column <- function(weights) {
  column <- which(weights != 0)
  if (length(column) == 1 && abs(weights[column] - 1) < 1e-9) column else NA_integer_
}

comparison_notes <- function(fit, variables, shown, table) {
  curves <- Filter(function(variable) variable$kind == "curve", shown)
  main <- variables[setdiff(table$variable, "")]
  modifiers <- unique(unlist(lapply(main, modifier_names, variables)))
  c(
    if (length(curves) > 0) {
      sprintf(
        "Only some points are shown of the curve for %s.",
        in_words(vapply(curves, `[[`, "", "label"))
      )
    },
    if (any(grepl(times_sign, table$heading, fixed = TRUE))) {
      sprintf(
        "An interaction (%s) is a %s of two %ss.", trimws(times_sign),
        if (reports_ratios(fit)) "ratio" else "difference", effect_name(fit)
      )
    },
    if (length(modifiers) > 0) {
      sprintf(
        "The main effects of interacting covariates hold at %s.",
        describe_references(variables[intersect(names(variables), modifiers)])
      )
    }
  )
}

describe_omitted_basis <- function(sources) {
  sprintf(
    "The coefficients of %s are left out, because they have no meaning one by one.",
    in_words(unique(sources))
  )
}
