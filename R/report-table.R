#' Tables for a paper
#'
#' Gives a result as a table of text, rounded and headed for a reader. In R Markdown or Quarto it
#' knits to a table with a caption, in any output format, and every label stays plain text. For
#' numbers to compute with, use the functions that are named below.
#'
#' @details
#' | `type` | What it holds | Where the numbers come from |
#' |---|---|---|
#' | `"effects"` | A row for each item, or cluster, and term | [cp_ratios()] or [cp_effects()] |
#' | `"journal"` | The same results as a paper's "Table 2" | See below |
#' | `"heterogeneity"` | How much each term's effect differs between items | [cp_heterogeneity()] |
#' | `"clusters"` | Each estimated cluster, with a name and its items | [cp_partition()] |
#' | `"items"` | Each item, with its cases or events | [summary.cp_fit()] |
#' | `"departures"` | The items that left their group | [cp_departures()] |
#' | `"partitions"` | The most probable partitions | [cp_top_partitions()] |
#' | `"ball"` | The bounds of the credible ball | [cp_credible_ball()] |
#' | `"support"` | The distance from the center, before and after the data | [cp_support()] |
#' | `"overview"` | The model and its data, with any cautions | [summary.cp_fit()] |
#' | `"sensitivity"` | A row for each value of `psi` | [cp_sensitivity()] |
#'
#' @section The journal layout:
#' `cp_table(fit, "journal")` has the items across and the covariates down. A factor has a row for
#' each level, and its reference level is shown. Beside each ratio, `n` is the number of that item's
#' cases or events at that level, which are its exposed cases. The first rows give each item's
#' totals, and shared controls are counted in a column of their own. With imputed data, the counts
#' are averages over the imputations. It takes `by`, `level`, `terms` and `items`, as [cp_ratios()]
#' does. When it is knitted, a table that is too wide for a page is split into parts.
#'
#' @section Labels, splines and interactions:
#' The journal table and the plots call a covariate by its column's `label` attribute if it has one,
#' as it does when it was read with \pkg{haven}. To give it one before fitting, write
#' `attr(data$bmi, "label") <- "Body mass index"`. Each level of a factor is compared with the first
#' level, whatever contrasts were used.
#'
#' The coefficients of a spline or a polynomial have no meaning one by one, so they are never shown
#' as ratios. In their place, the covariate's 10th and 90th percentiles are compared with its
#' median, all rounded. `plot(fit, "curve")` draws the whole curve, against any reference value.
#'
#' The main effect of a covariate that has an interaction is shown at the first level, or the
#' rounded median, of the other covariate. It can therefore differ from the coefficient in
#' [cp_ratios()], which holds where the other covariate is 0. The interaction itself is a ratio of
#' two ratios. `plot(fit, "curve")` shows the effect at each level of the other covariate.
#'
#' @param x (`cp_fit` or `cp_sensitivity`) A fit. A sensitivity analysis has the tables
#'   `"sensitivity"` and `"effects"`.
#' @param type (`character(1)` or `NULL`) Which table to make. By default it is `"effects"` for a
#'   fit and `"sensitivity"` for a sensitivity analysis.
#' @param ... Named arguments of the function that the numbers come from, such as `by`, `terms` or
#'   `level`.
#' @param max_rows (`integer(1)` or `Inf`) The most rows to show. The table `"effects"` keeps the
#'   clearest effects, and any other table keeps its first rows. The caption then says so.
#' @return A data frame of class `cp_table`, with the attribute `"caption"`.
#' @seealso [cp_methods()], [cp_figures()], [cp_report()], and [cp_glossary] for the terms used.
#' @eval example_fit("cp_table(fit, \"journal\")", "cp_table(fit, \"clusters\")")
#' @export
cp_table <- function(x, type = NULL, ..., max_rows = Inf) {
  over_psi <- inherits(x, "cp_sensitivity")
  x <- if (over_psi) check_sensitivity(x) else check_fit(x, "x")
  types <- table_types()
  types <- types[if (over_psi) c("sensitivity", "effects") else names(types) != "sensitivity"]
  max_rows <- check_limit(max_rows, "max_rows")
  type <- check_choice(if (is.null(type)) names(types) else type, "type", names(types))
  check_known_arguments(sprintf("The table \"%s\"", type), types[[type]]$takes, ...)
  made <- types[[type]]$make(x, ...)
  table <- made$table
  if (nrow(table) > max_rows) {
    kept <- sprintf(if (is.null(made$clarity)) "first %d" else "%d clearest", max_rows)
    note <- sprintf("The %s of %s rows are shown.", kept, format_total(nrow(table)))
    made$caption <- c(made$caption, note)
    rows <- if (is.null(made$clarity)) seq_len(nrow(table)) else order(-made$clarity)
    table <- table[sort(rows[seq_len(max_rows)]), , drop = FALSE]
  }
  table[] <- lapply(table, as.character)
  # The names of items keep their case, and so do these.
  kept <- names(table) %in% c("psi", "p", names(made$columns))
  names(table)[!kept] <- capitalize(names(table)[!kept])
  rownames(table) <- NULL
  structure(
    table, caption = paste(made$caption, collapse = " "), columns = made$columns,
    class = c("cp_table", "data.frame")
  )
}

# Each table is made by `make`, and has the arguments of `takes`. `make` returns the `table`, the
# sentences of its `caption`, and optionally the `clarity` of its rows and the `columns` of
# table_journal().
table_types <- function() {
  type <- function(make, takes = make) list(make = make, takes = takes)
  list(
    effects = type(table_effects, cp_ratios.cp_fit), journal = type(table_journal),
    heterogeneity = type(table_heterogeneity, cp_heterogeneity),
    clusters = type(table_clusters, cp_partition), items = type(table_items, cp_partition),
    departures = type(table_departures, cp_departures),
    partitions = type(table_partitions, cp_top_partitions),
    ball = type(table_ball, cp_credible_ball), support = type(table_support, cp_support),
    overview = type(table_overview), sensitivity = type(table_sensitivity)
  )
}

#' @export
print.cp_table <- function(x, ...) {
  say(attr(x, "caption"))
  if (nrow(x) == 0) {
    return(invisible(x))
  }
  # Each part repeats the names of the rows, which print.data.frame() would not do.
  for (part in table_parts(x, getOption("width"), in_console = TRUE)) {
    print.data.frame(part, row.names = FALSE, right = FALSE, ...)
  }
  invisible(x)
}

table_effects <- function(x, level = 0.95, by = "item", ...) {
  fit <- if (inherits(x, "cp_sensitivity")) x$fits[[1]] else x
  ratios <- reports_ratios(fit)
  effects <- if (ratios) {
    cp_ratios(x, by = by, level = level, ...)
  } else {
    cp_effects(x, by = by, level = level, ..., intercept = TRUE)
  }
  omitted <- ratios & all_terms(fit) %in% effects$term & basis_columns(fit)
  effects <- effects[!effects$term %in% all_terms(fit)[omitted], ]
  table <- format_effects(effects, level, family_of(fit)$ratio(fit))
  if (!is.null(table[["psi"]])) {
    table$psi <- as.character(psi_factor(x, table$psi))
    # A cluster's number means something else at each psi.
    if (by == "cluster") table$cluster <- shorten(effects$items, 60)
  } else if (by == "cluster" && is.null(list(...)[["partition"]])) {
    names <- without_numbers(cluster_names(fit))[effects$cluster]
    table$name <- replace(names, is.na(names), "")
  }
  list(table = table, clarity = effect_clarity(effects), caption = c(
    effects_caption(fit, by), grouping_notes(fit, by),
    if (any(omitted)) {
      c(describe_omitted_basis(column_terms(fit)[omitted]), "See the table \"journal\" instead.")
    }
  ))
}

effects_caption <- function(fit, by) {
  sprintf(
    "%ss %s, with credible intervals (CrI).", capitalize(effect_name(fit)),
    if (by == "item") "by item, averaged over partitions" else "by estimated cluster"
  )
}

table_overview <- function(fit) {
  learned <- hyperparameter_table(fit, 0.95)
  problems <- convergence_problems(fit)
  cautions <- fit_cautions(fit)
  overview <- c(
    fit_overview(fit),
    stats::setNames(format_interval(learned), sprintf("Posterior %s (95%% CrI)", learned$variable)),
    stats::setNames(cautions, rep("Caution", length(cautions))),
    stats::setNames(as.character(problems), rep("Warning", length(problems)))
  )
  list(
    table = data.frame(aspect = names(overview), value = unname(overview)),
    caption = c("The model and its data.", if (length(problems) > 0) "Do not rely on this fit yet.")
  )
}

table_sensitivity <- function(x) {
  list(table = format_sensitivity(x), caption = c(
    "Results at each value of psi: the number of estimated clusters, the mean distance from the",
    "expert's grouping and the probability of that very grouping, the number of items that left",
    "their group, and the change from the main fit's partition, in bits.", sensitivity_notes(x)
  ))
}
