# The tables about the partition. See table_types() for what each returns.

table_clusters <- function(fit, ...) {
  partition <- cp_partition(fit, ...)
  counts <- item_data(fit)
  clusters <- split(seq_along(fit$items), partition)
  most <- if (length(fit$items) > most_named_items) 5 else 30
  table <- data.frame(
    cluster = seq_along(clusters),
    items = vapply(clusters, function(members) list_some(fit$items[members], most), "")
  )
  table[names(format_counts(counts[1]))] <- format_counts(rowsum(counts[1], partition))
  table$name <- without_numbers(cluster_names(fit, partition))
  list(table = table, caption = "The estimated clusters, and the names by which they appear.")
}

# The columns of item_data() as text, with names for a reader.
format_counts <- function(counts) {
  # Weights and imputations make fractions, of which a large total needs none.
  text <- lapply(counts, function(x) format_total(round(x, if (min(x) < 10) 1 else 0)))
  list2DF(stats::setNames(text, gsub("[_.]", "-", names(counts))))
}

table_items <- function(fit, ...) {
  table <- data.frame(
    item = fit$items, `expert group` = group_names(fit), cluster = unname(cp_partition(fit, ...)),
    format_counts(item_data(fit)), check.names = FALSE
  )
  if (sum(fit$model$dropped) > 0) {
    dropped <- fit$model$dropped[shares_rows(fit) + seq_along(fit$items)]
    table[["dropped rows"]] <- format_total(dropped)
  }
  list(table = table, caption = "The items, their data and their estimated clusters.")
}

table_departures <- function(fit, ...) {
  table <- format_departures(cp_departures(fit, ...))
  list(table = table, caption = if (nrow(table) == 0) {
    "No item is likely to have left the group in which the expert put it."
  } else {
    "Items that probably left the group in which the expert put them, and any group they joined."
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
  list(table = table, caption = c(
    "The most probable partitions, with their distance from the expert's grouping and how they",
    "differ from the estimated clusters."
  ))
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

table_support <- function(fit, level = 0.95, ...) {
  support <- cp_support(fit, level, ...)
  table <- data.frame(under = c("Base (psi = 0)", "Prior", "Posterior"))
  table[[sprintf("mean distance (%s%% interval)", format(100 * level))]] <-
    sprintf("%.2f (%.2f to %.2f)", support$mean, support$conf.low, support$conf.high)
  table[["P(distance = 0)"]] <- format_percent(support$prob.center)
  list(table = table, caption = c(
    paste0(distance_axis(fit$prior), "."), "The base is the prior without the expert.",
    describe_support(support$prob.nearer[2])
  ))
}
