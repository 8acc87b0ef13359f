# Plots of what the risk factors do: the forest plot and the heat map.

# cp_effects() with the factors `row` (an item or cluster), `cluster` and `term` in plotting order.
plotted_effects <- function(fit, terms, items, by, level) {
  if (is.null(by)) {
    many <- length(pick_labels(items, fit$items, "items")) > most_named_items
    by <- if (many) "cluster" else "item"
  }
  table <- cp_effects(fit, by, level, terms, items, intercept = length(all_terms(fit)) == 0)
  table <- table[table$term != extra_terms[["sigma"]], ]
  if (nrow(table) == 0) cp_abort("The clusters share no coefficient; use `by = \"item\"`.")
  if (by == "item") {
    table$cluster <- unname(cp_partition(fit))[match(table$item, fit$items)]
    table$row <- table$item
  } else {
    sizes <- tabulate(cp_partition(fit))[table$cluster]
    members <- ifelse(nchar(table$items) > 28 & sizes > 1, paste(sizes, "items"), table$items)
    table$row <- ifelse(is.na(table$cluster), common_item, paste0(table$cluster, ": ", members))
  }
  table$term <- in_order_seen(table$term)
  table <- table[order(table$cluster), ]
  table$row <- in_order_seen(table$row)
  table$cluster <- in_order_seen(ifelse(is.na(table$cluster), "all", table$cluster))
  table
}

plot_forest <- function(fit, terms = NULL, items = NULL, by = NULL, level = 0.95, max_terms = 6) {
  table <- plotted_effects(fit, terms, items, by, level)
  # With one item or cluster, the terms are the rows of a single panel.
  single <- nlevels(table$row) == 1 && nlevels(table$term) > 1
  most <- if (single && missing(max_terms)) 40 else check_count(max_terms, "max_terms")
  total <- nlevels(table$term)
  if (is.null(terms) && total > most) {
    clarity <- tapply(effect_clarity(table), table$term, max)
    table <- droplevels(table[as.integer(table$term) %in% order(-clarity)[seq_len(most)], ])
  }
  caption <- plot_caption(
    sprintf("Posterior means and %s%% credible intervals.", format(100 * level)),
    if (nlevels(table$term) < total) {
      sprintf("The %d clearest of %d terms are shown.", nlevels(table$term), total)
    }
  )
  table$panel <- if (single) table$row else table$term
  if (single) table$row <- table$term
  panels <- nlevels(table$panel)
  clusters <- nlevels(table$cluster)
  names <- label_length(shorten(levels(table$row)))
  width <- max(7, names + 5.2)
  plot <- ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$row, colour = .data$cluster)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40", linetype = "dashed", linewidth = 0.3) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$cluster), size = 1.6) +
    wrapped_facets(panels, inches = width - names - 0.3) +
    effect_scale(fit, ggplot2::scale_x_continuous) +
    ggplot2::scale_y_discrete(NULL, limits = rev(levels(table$row)), labels = shorten) +
    ggplot2::scale_colour_manual("Cluster", values = rep_len(category_colours(7), clusters)) +
    ggplot2::scale_shape_manual("Cluster", values = rep_len(c(16, 17, 15, 18), clusters)) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = ceiling(clusters / 10), byrow = TRUE)) +
    ggplot2::labs(caption = caption) +
    plot_theme(
      legend.position = if (clusters %in% 2:20) "bottom" else "none",
      axis.text.y = ggplot2::element_text(size = label_size(nlevels(table$row))),
      panel.grid.major.y = ggplot2::element_line(colour = "grey95"),
      plot.margin = ggplot2::margin(6, 14, 6, 6)
    )
  height <- 0.75 + 0.9 * label_span(nlevels(table$row))
  with_size(plot, width, 1.2 + ceiling(panels / 3) * height)
}

plot_heatmap <- function(fit, terms = NULL, items = NULL, by = NULL, level = 0.95, per = "unit") {
  table <- plotted_effects(fit, terms, items, by, level)
  per_sd <- check_choice(per, "per", c("unit", "sd")) == "sd"
  if (per_sd) table$estimate <- table$estimate * term_spreads(fit, as.character(table$term))
  table$credible <- table$conf.low > 0 | table$conf.high < 0
  limit <- max(abs(table$estimate))
  rows <- nlevels(table$term)
  columns <- nlevels(table$row)
  plot <- ggplot2::ggplot(table, ggplot2::aes(.data$row, .data$term)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$estimate), colour = "white", linewidth = 0.1) +
    ggplot2::geom_point(
      ggplot2::aes(colour = ifelse(abs(.data$estimate) > 0.7 * limit, "white", "black")),
      table[table$credible, ], size = if (rows > 40) 0.4 else 1.2
    ) +
    ggplot2::scale_colour_identity() +
    ggplot2::facet_grid(cols = ggplot2::vars(.data$cluster), scales = "free_x", space = "free_x") +
    ggplot2::scale_fill_gradientn(
      paste0(if (has_odds(fit)) "Log odds\nratio" else "Coefficient", if (per_sd) "\nper SD"),
      colours = c("#2166AC", "#92C5DE", "#F7F7F7", "#F4A582", "#B2182B"), limits = c(-limit, limit)
    ) +
    ggplot2::scale_x_discrete(NULL, expand = c(0, 0), labels = function(x) {
      shorten(levels(table$row), 28)[match(x, levels(table$row))]
    }) +
    ggplot2::scale_y_discrete(
      NULL, limits = rev(levels(table$term)), labels = shorten, expand = c(0, 0),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(caption = plot_caption(
      "Columns are grouped by estimated cluster.",
      sprintf("A dot marks a %s%% credible interval that excludes 0.", format(100 * level))
    )) +
    tile_theme(rows, columns) +
    ggplot2::theme(panel.spacing = ggplot2::unit(3, "pt"))
  with_size(
    plot, max(7, label_span(columns) + label_length(shorten(levels(table$term))) + 1.3),
    max(label_span(rows), 1.4) + label_length(shorten(levels(table$row), 28)) + 0.9
  )
}

# The standard deviation of each term's column among the people in the data; 1 for an intercept.
term_spreads <- function(fit, terms) {
  counts <- column_or(fit$model, "weights", 1) * column_or(fit$model, "trials", 1)
  spreads <- apply(fit$model$x, 2, function(x) {
    sqrt(stats::weighted.mean((x - stats::weighted.mean(x, counts))^2, counts))
  })
  c(unname(spreads), 1)[match(terms, all_terms(fit), nomatch = length(spreads) + 1)]
}
