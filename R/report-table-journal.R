# A paper's "Table 2": the items across, and a row for each level of each covariate.

# `columns` is named by the table's columns. Each element has the item or cluster that the column
# belongs to, and what it holds, which are the two lines of its heading.
table_journal <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL) {
  if (length(all_terms(fit)) == 0) {
    cp_abort("The model has no covariates. `cp_table(fit)` gives its intercepts.")
  }
  comparisons <- shown_comparisons(fit, terms)
  effects <- summarise_comparisons(fit, comparisons$weights, by, items, level)
  units <- journal_units(fit, by, items)
  variables <- model_variables(fit)
  rows <- journal_rows(comparisons, variables)
  counts <- level_counts(fit, variables, rows)
  estimates <- journal_estimates(fit, comparisons, effects, units, rows)
  totals <- item_data(fit)
  if (by == "cluster") totals <- totals[1]
  short <- if (reports_ratios(fit)) family_of(fit)$ratio(fit)[["short"]] else "Estimate"
  cells <- list()
  columns <- list()
  add <- function(unit, holds, top, body) {
    cells[[length(cells) + 1]] <<- c(rep_len(top, ncol(totals)), body)
    name <- utils::tail(make.unique(c(names(columns), paste0(unit, ": ", holds))), 1)
    columns[[name]] <<- c(unit, holds)
  }
  # Matched controls belong to one item each, and are among its totals.
  controls <- !is.null(counts) && has_controls(fit) && is.null(family_of(fit)$unit)
  if (controls) {
    add("Controls", "n", format_counted(sum(control_weights(fit))), format_counted(counts[, 1]))
  }
  for (i in seq_along(units)) {
    own <- unlist(format_counts(data.frame(t(colSums(totals[units[[i]], , drop = FALSE])))))
    title <- interval_title(short, level)
    add(names(units)[i], title, if (is.null(counts)) own else "", estimates[, i])
    if (!is.null(counts)) {
      cases <- rowSums(counts[, 1 + units[[i]], drop = FALSE])
      add(names(units)[i], "n", own, format_counted(cases))
    }
  }
  first <- c(if (controls) "Total" else paste("Total", names(format_counts(totals))), rows$text)
  table <- list2DF(stats::setNames(c(list(first), cells), c("characteristic", names(columns))))
  list(table = table, columns = columns, caption = c(
    effects_caption(fit, by), journal_notes(fit, comparisons, effects, !is.null(counts)),
    attr(estimates, "note"), attr(comparisons, "notes"), grouping_notes(fit, by)
  ))
}

# The items of each column, named as the column is.
journal_units <- function(fit, by, items) {
  picked <- pick_labels(items, fit$items, "items")
  if (by == "item") {
    return(stats::setNames(as.list(picked), fit$items[picked]))
  }
  partition <- cp_partition(fit)
  clusters <- stats::setNames(split(seq_along(partition), partition), cluster_names(fit))
  clusters[sort(unique(partition[picked]))]
}

# A row has its `text`, and is a heading, the `reference` level of a variable, or a `comparison`.
# A level of a categorical `variable` has its `value`, as a position among the variable's values.
journal_rows <- function(comparisons, variables) {
  row <- function(text, comparison = NA, reference = FALSE, variable = "", value = NA) {
    data.frame(text, comparison, reference, variable, value)
  }
  keys <- paste(comparisons$variable, comparisons$heading)
  blocks <- split(seq_len(nrow(comparisons)), in_order_seen(keys))
  do.call(rbind, unname(lapply(blocks, function(at) {
    name <- comparisons$variable[at[1]]
    variable <- if (nzchar(name)) variables[[name]]
    modifiers <- if (nzchar(name)) variables[modifier_names(variable, variables)]
    heading <- comparisons$heading[at[1]]
    if (length(modifiers) > 0) heading <- paste0(heading, ", at ", describe_references(modifiers))
    if (all(comparisons$level[at] == "")) {
      return(row(heading, at))
    }
    if (is.null(variable)) {
      return(rbind(row(heading), row(indented(comparisons$level[at]), at)))
    }
    value <- c(1, match(comparisons$level[at], value_text(variable)))
    levels <- row(indented(value_text(variable)[value]), c(NA, at), value == 1, name, value)
    if (variable$kind == "curve") levels <- levels[order(variable$values[value]), ]
    rbind(row(heading), levels)
  })))
}

indented <- function(text) {
  paste0("  ", text)
}

# Text, as `rows` by `units`. A star marks an item whose own data lack the term.
journal_estimates <- function(fit, comparisons, effects, units, rows) {
  text <- format_interval(if (reports_ratios(fit)) exponentiate_table(effects) else effects)
  by_item <- !anyNA(effects$item)
  keys <- if (by_item) names(units) else cp_partition(fit)[vapply(units, `[`, 0L, 1)]
  unit <- match(if (by_item) effects$item else effects$cluster, keys)
  common <- is.na(effects$cluster)
  lacking <- by_item & !common & lacks_term(fit, comparisons)[
    cbind(match(effects$item, fit$items), effects$comparison)
  ]
  cells <- matrix("", nrow(comparisons), length(units))
  cells[cbind(effects$comparison, unit)[!common, , drop = FALSE]] <-
    paste0(text, ifelse(lacking, "*", ""))[!common]
  cells[effects$comparison[common], ] <- text[common]
  cells <- cells[as.integer(rows$comparison), , drop = FALSE]
  cells[rows$reference, ] <- sprintf("%d (reference)", as.integer(reports_ratios(fit)))
  structure(replace(cells, is.na(cells), ""), note = if (any(lacking)) {
    "* The item's own data do not have this term, so the result rests on the other items."
  })
}

# Items by comparisons: whether the comparison's columns are 0 in all of an item's rows.
lacks_term <- function(fit, comparisons) {
  present <- matrix(shares_rows(fit), length(fit$items), length(all_terms(fit)))
  if (!shares_rows(fit)) {
    present[sort(unique(fit$model$item)), ] <- rowsum(abs(fit$model$x), fit$model$item) > 0
  }
  tcrossprod(present, comparisons$own) == 0
}

# For each of `rows`, the controls and then each item's cases at that level; NA in other rows. NULL
# if the family has no cases.
level_counts <- function(fit, variables, rows) {
  events <- family_of(fit)$events
  if (is.null(events)) {
    return(NULL)
  }
  counts <- matrix(NA_real_, nrow(rows), 1 + length(fit$items))
  for (variable in variables[setdiff(rows$variable, "")]) {
    if (variable$kind != "levels") next
    at <- which(rows$variable == variable$name)
    settings <- stats::setNames(data.frame(variable$values[rows$value[at]]), variable$name)
    term <- rownames(attr(fit$model$terms, "factors"))[variable$positions]
    columns <- which(column_terms(fit) == term)
    codes <- fitted_design(fit, variables, settings)[, columns, drop = FALSE]
    each <- lapply(seq_len(count_imputations(fit)), function(i) {
      count_at_levels(replace(fit, "model", list(imputed_model(fit, i))), events, columns, codes)
    })
    counts[at, ] <- Reduce(`+`, each) / length(each)
  }
  counts
}

imputed_model <- function(fit, imputation) {
  if (count_imputations(fit) == 1) fit$model else fit$imputed[[imputation]]
}

# A row of `codes` is what a level puts in `columns` of the model matrix.
count_at_levels <- function(fit, events, columns, codes) {
  x <- t(fit$model$x[, columns, drop = FALSE])
  people <- ifelse(fit$model$item == 0, control_weights(fit), events(fit))
  item <- factor(fit$model$item, 0:length(fit$items))
  t(apply(codes, 1, function(code) {
    tapply(people * (colSums(abs(x - code)) < 1e-8), item, sum, default = 0)
  }))
}

control_weights <- function(fit) {
  column_or(fit$model, "weights", 1) * (fit$model$item == 0)
}

format_counted <- function(x) {
  replace(format_total(round(x)), is.na(x), "")
}

journal_notes <- function(fit, comparisons, effects, counted) {
  common <- unique(comparisons$heading[effects$comparison[is.na(effects$cluster)]])
  c(
    if (counted) {
      sprintf(
        "n is the number of %s%s.", if ("cases" %in% names(item_data(fit))) "cases" else "events",
        if (count_imputations(fit) > 1) ", averaged over the imputations" else ""
      )
    },
    if (any(comparisons$level == "") && has_covariate_data(fit)) {
      "The effect of a continuous covariate is for one unit, unless its row says otherwise."
    },
    if (length(common) > 0) sprintf("The effect of %s is common to all items.", in_words(common))
  )
}
