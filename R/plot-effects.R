# What the plots of the risk factors share: their rows, their terms and their notes.

# The posterior of fit_comparisons(), with the factors `row` (an item or cluster), `cluster`, `term`
# and `label` in plotting order. Its attributes are the `comparisons`, `by`, and `notes`.
plotted_effects <- function(fit, terms, items, by, level) {
  many <- length(pick_labels(items, fit$items, "items")) > most_named_items
  chosen <- if (!is.null(by)) by else if (many) "cluster" else "item"
  comparisons <- if (length(all_terms(fit)) > 0) shown_comparisons(fit, terms)
  if (is.null(comparisons)) {
    table <- plotted_intercepts(fit, terms, items, chosen, level)
  } else {
    table <- summarise_comparisons(fit, comparisons$weights, chosen, items, level)
    table[c("term", "label")] <- comparisons[table$comparison, c("term", "label")]
  }
  table[c("term", "label")] <- lapply(table[c("term", "label")], function(x) {
    factor(x, unique(x[order(table$comparison)]))
  })
  structure(
    with_rows(fit, table, chosen), comparisons = comparisons, by = chosen,
    notes = c(attr(comparisons, "notes"), grouping_notes(fit, chosen, is.null(by) && many))
  )
}

shown_comparisons <- function(fit, terms) {
  comparisons <- fit_comparisons(fit, terms)
  if (nrow(comparisons) == 0) {
    cp_abort(c(attr(comparisons, "notes"), "No other term remains to be shown."))
  }
  comparisons
}

# A model without covariates has only its intercepts to show.
plotted_intercepts <- function(fit, terms, items, by, level) {
  table <- cp_effects(fit, by, level, terms, items, intercept = TRUE)
  table <- table[table$term != extra_terms[["sigma"]], ]
  if (nrow(table) == 0) cp_abort("The clusters share no coefficient; use `by = \"item\"`.")
  if (by == "item") table$cluster <- unname(cp_partition(fit))[match(table$item, fit$items)]
  data.frame(table, comparison = 1, label = "Intercept")
}

# Sorts by cluster, and adds `row`. Common terms come last.
with_rows <- function(fit, table, by) {
  table <- table[order(table$cluster), ]
  names <- if (by == "item") table$item else cluster_names(fit)[table$cluster]
  table$row <- in_order_seen(ifelse(is.na(table$cluster), common_item, names))
  table$cluster <- in_order_seen(ifelse(is.na(table$cluster), "all", table$cluster))
  table
}

grouping_notes <- function(fit, by, imposed = FALSE) {
  c(
    if (imposed) "There are too many items to name, so results are shown by cluster.",
    if (by == "cluster" && is_alike(fit)) {
      "The result for a cluster is the cluster's mean, about which its items vary."
    }
  )
}

# Keeps the `most` clusters that have the most items, if the rows are clusters.
largest_clusters <- function(fit, table, most) {
  clusters <- setdiff(levels(table$cluster), "all")
  if (attr(table, "by") == "item" || length(clusters) <= most) {
    return(table)
  }
  sizes <- tabulate(cp_partition(fit))[as.integer(clusters)]
  kept <- order(-sizes)[seq_len(most)]
  with_note(keep_rows(table, table$cluster %in% c(clusters[kept], "all")), sprintf(
    "The %d largest of %d clusters are shown; the others hold %s.", most, length(clusters),
    number_of(sum(sizes[-kept]), "item")
  ))
}

keep_rows <- function(table, rows) {
  droplevels(table[rows, ])
}

with_note <- function(table, note) {
  attr(table, "notes") <- c(attr(table, "notes"), note)
  table
}

# A cluster has the same colour in every plot of a fit. Common terms are dark grey.
cluster_colours <- function(clusters) {
  numbers <- suppressWarnings(as.integer(clusters))
  colours <- category_colours(max(1, numbers, na.rm = TRUE), safe_colours[1:6])[numbers]
  stats::setNames(replace(colours, is.na(numbers), "grey20"), clusters)
}

no_effect_line <- function(geom, ...) {
  geom(..., colour = "grey40", linetype = "dashed", linewidth = 0.3)
}
