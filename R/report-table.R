#' Tables for a paper
#'
#' Gives a result as a table of text, rounded and headed for a reader. In R Markdown or Quarto it
#' knits to a table with a caption, in any output format, and every label stays plain text. For
#' numbers to compute with, use the functions named below.
#'
#' @details
#' | `type` | One row per | From |
#' |---|---|---|
#' | `"effects"` | item, or cluster, and term | [cp_odds_ratios()] or [cp_effects()] |
#' | `"clusters"` | estimated cluster | [cp_partition()] |
#' | `"items"` | item, with its data | [summary.cp_fit()] |
#' | `"departures"` | item that left its group | [cp_departures()] |
#' | `"partitions"` | probable partition | [cp_top_partitions()] |
#' | `"ball"` | bound of the credible ball | [cp_credible_ball()] |
#' | `"support"` | base, prior and posterior | [cp_support()] |
#' | `"overview"` | fact about the fit, and convergence warning | [summary.cp_fit()] |
#' | `"sensitivity"` | value of `psi` | [cp_sensitivity()] |
#'
#' @param x (`cp_fit` or `cp_sensitivity`) A fit. A sensitivity analysis has the tables
#'   `"sensitivity"` and `"effects"`.
#' @param type (`character(1)` or `NULL`) The table; by default `"effects"` for a fit and
#'   `"sensitivity"` for a sensitivity analysis.
#' @param ... Named arguments of the function that the table comes from, such as `by`, `terms` or
#'   `level`.
#' @param max_rows (`integer(1)` or `Inf`) The most rows. Of more effects the clearest are kept, and
#'   of anything else the first; the caption then says so.
#' @return A data frame of class `cp_table`, with the attribute `"caption"`.
#' @seealso [cp_methods()], [cp_report()]
#' @eval example_fit("cp_table(fit, by = \"cluster\")", "cp_table(fit, \"items\")")
#' @export
cp_table <- function(x, type = NULL, ..., max_rows = Inf) {
  types <- if (inherits(x, "cp_sensitivity")) {
    check_sensitivity(x)
    list(sensitivity = table_sensitivity, effects = table_effects)
  } else {
    check_fit(x, "x")
    list(
      effects = table_effects, clusters = table_clusters, items = table_items,
      departures = table_departures, partitions = table_partitions, ball = table_ball,
      support = table_support, overview = table_overview
    )
  }
  if (!identical(max_rows, Inf)) max_rows <- check_count(max_rows, "max_rows")
  type <- check_choice(if (is.null(type)) names(types) else type, "type", names(types))
  check_table_arguments(type, ...)
  made <- types[[type]](x, ...)
  table <- made$table
  if (nrow(table) > max_rows) {
    kept <- sprintf(if (is.null(made$clarity)) "first %d" else "%d clearest", max_rows)
    note <- sprintf("The %s of %s rows are shown.", kept, format_total(nrow(table)))
    made$caption <- c(made$caption, note)
    rows <- if (is.null(made$clarity)) seq_len(nrow(table)) else order(-made$clarity)
    table <- table[sort(rows[seq_len(max_rows)]), ]
  }
  table[] <- lapply(table, as.character)
  names(table) <- sub("^(?!psi$)(.)", "\\U\\1", names(table), perl = TRUE)
  rownames(table) <- NULL
  caption <- paste(made$caption, collapse = " ")
  structure(table, caption = caption, class = c("cp_table", "data.frame"))
}

#' @export
print.cp_table <- function(x, ...) {
  say(attr(x, "caption"))
  if (nrow(x) > 0) print.data.frame(x, row.names = FALSE, right = FALSE, ...)
  invisible(x)
}

check_table_arguments <- function(.type, ...) {
  origin <- switch(.type,
    effects = cp_odds_ratios.cp_fit, clusters = , items = cp_partition, departures = cp_departures,
    partitions = cp_top_partitions, ball = cp_credible_ball, support = cp_support,
    overview = table_overview, sensitivity = table_sensitivity
  )
  check_known_arguments(sprintf("The table \"%s\"", .type), origin, ...)
}

table_effects <- function(x, level = 0.95, ...) {
  fit <- if (inherits(x, "cp_sensitivity")) x$fits[[1]] else x
  effects <- if (reports_odds(fit)) {
    cp_odds_ratios(x, level = level, ...)
  } else {
    cp_effects(x, level = level, ..., intercept = TRUE)
  }
  table <- format_effects(effects, level)
  if (!is.null(table[["psi"]])) {
    table$psi <- as.character(psi_factor(x, table$psi))
    # A cluster's number means something else at each psi.
    if (!is.null(table[["cluster"]])) table$cluster <- shorten(effects$items, 60)
  }
  list(table = table, clarity = effect_clarity(effects), caption = sprintf(
    "%s %s, with credible intervals (CrI).",
    if (reports_odds(fit)) "Odds ratios" else "Coefficients",
    if (is.null(table[["cluster"]])) "by item, averaged over partitions" else "by estimated cluster"
  ))
}

table_clusters <- function(fit, ...) {
  clusters <- split(seq_along(fit$items), cp_partition(fit, ...))
  size <- item_data(fit)[1]
  table <- data.frame(
    cluster = seq_along(clusters),
    items = vapply(clusters, function(members) list_some(fit$items[members], 30), "")
  )
  table[names(size)] <- format_total(vapply(clusters, function(members) sum(size[members, ]), 0))
  list(table = table, caption = "The estimated clusters.")
}

table_items <- function(fit, ...) {
  table <- data.frame(
    item = fit$items, `expert group` = group_names(fit), cluster = unname(cp_partition(fit, ...)),
    lapply(item_data(fit), format_total), check.names = FALSE
  )
  if (sum(fit$model$dropped) > 0) {
    dropped <- fit$model$dropped[has_controls(fit) + seq_along(fit$items)]
    table[["dropped rows"]] <- format_total(dropped)
  }
  list(table = table, caption = "The items, their data and their estimated clusters.")
}

table_departures <- function(fit, ...) {
  table <- format_departures(cp_departures(fit, ...))
  list(table = table, caption = if (nrow(table) == 0) {
    "No item is likely to have left its expert group."
  } else {
    "Items that left their expert group, and the group that each joined."
  })
}

table_partitions <- function(fit, ...) {
  top <- cp_top_partitions(fit, ...)
  table <- data.frame(
    probability = format_percent(top$probability), clusters = top$clusters,
    distance = sprintf("%.2f", top$distance),
    `change from the estimate` = describe_changes(attr(top, "labels"), cp_partition(fit)),
    check.names = FALSE
  )
  list(table = table, caption = "The most probable partitions, and their distance from the center.")
}

table_ball <- function(fit, ...) {
  ball <- cp_credible_ball(fit, ...)
  list(
    table = data.frame(
      bound = unname(bound_titles), clusters = apply(ball$bounds, 1, max),
      distance = sprintf("%.2f", ball$distances),
      `change from the estimate` = describe_changes(ball$bounds, ball$estimate),
      check.names = FALSE
    ),
    caption = describe_ball(ball)
  )
}

# For each row of `partitions`, the items that are not with the bulk of their cluster in `estimate`.
describe_changes <- function(partitions, estimate) {
  apply(partitions, 1, function(labels) {
    matched <- aligned_partitions(rbind(labels, estimate))[1, ]
    moves <- split(names(estimate)[matched != estimate], matched[matched != estimate])
    target <- as.integer(names(moves))
    words <- sprintf(
      "%s to %s", vapply(moves, list_some, "", most = 8),
      ifelse(target > max(estimate), "a new cluster", paste("cluster", target))
    )
    if (length(words) > 10) words <- c(words[1:10], sprintf("and %d more", length(words) - 10))
    if (length(words) == 0) "none" else paste(words, collapse = "; ")
  })
}

table_support <- function(fit, level = 0.95, ...) {
  support <- cp_support(fit, level, ...)
  table <- data.frame(under = c("Base (psi = 0)", "Prior", "Posterior"))
  table[[sprintf("mean distance (%s%% interval)", format(100 * level))]] <-
    sprintf("%.2f (%.2f to %.2f)", support$mean, support$conf.low, support$conf.high)
  table[["P(distance = 0)"]] <- format_percent(support$prob.center)
  list(table = table, caption = c(
    paste0(distance_axis(fit$prior), "."), describe_support(support$prob.nearer[2])
  ))
}

table_overview <- function(fit) {
  learned <- hyperparameter_table(fit, 0.95)
  problems <- convergence_problems(fit)
  overview <- c(
    fit_overview(fit),
    stats::setNames(format_interval(learned), sprintf("Posterior %s (95%% CrI)", learned$variable)),
    stats::setNames(as.character(problems), rep("Warning", length(problems)))
  )
  list(
    table = data.frame(aspect = names(overview), value = unname(overview)),
    caption = c("The model and its data.", if (length(problems) > 0) "Do not rely on this fit yet.")
  )
}

table_sensitivity <- function(x) {
  unsure <- unconverged(x$fits)
  list(table = format_sensitivity(x), caption = c(
    "Results by psi: estimated clusters, mean distance from the center, items that left their",
    "group, and the change of the partition from the main fit's, in bits.",
    if (length(unsure) > 0) sprintf("Do not rely on the fits at psi = %s yet.", toString(unsure))
  ))
}
