# The heat map of effects, with a row for each term and a column for each item or cluster.

plot_heatmap <- function(fit, terms = NULL, items = NULL, by = NULL, level = 0.95, per = "unit") {
  draw_heatmap(fit, heatmap_table(fit, terms, items, by, level, per), level)
}

heatmap_table <- function(fit, terms, items, by, level, per) {
  per <- check_choice(per, "per", c("unit", "sd"))
  table <- plotted_effects(fit, terms, items, by, level)
  table <- largest_clusters(fit, table, most_named_items)
  if (per == "sd") {
    spreads <- comparison_spreads(fit, attr(table, "comparisons"))
    table$estimate <- table$estimate * spreads[table$comparison]
  }
  table$credible <- table$conf.low > 0 | table$conf.high < 0
  structure(table, per = per, limit = colour_limit(table$estimate))
}

# The effect at which the colours end. A few extreme cells would leave all the others pale.
colour_limit <- function(effects) {
  largest <- max(abs(effects), 1e-8)
  usual <- 1.25 * stats::quantile(abs(effects), 0.9, names = FALSE, type = 1)
  if (usual > 0 && largest > 1.2 * usual) usual else largest
}

draw_heatmap <- function(fit, table, level) {
  limit <- attr(table, "limit")
  table$shade <- pmin(pmax(table$estimate, -limit), limit)
  rows <- nlevels(table$term)
  columns <- nlevels(table$row)
  named <- columns <= most_named_items + 1
  by_item <- attr(table, "by") == "item"
  labels <- stats::setNames(shorten(levels(table$row), 28), levels(table$row))
  sparse <- ggplot2::guide_axis(check.overlap = TRUE)
  dots <- ggplot2::geom_point(
    ggplot2::aes(colour = ifelse(abs(.data$shade) > 0.7 * limit, "white", "black")),
    table[table$credible, ], size = if (max(rows, columns) > 40) 0.4 else 1.2
  )
  title <- paste0(
    sub(" ", "\n", capitalize(effect_name(fit))), if (attr(table, "per") == "sd") "\nper SD"
  )
  plot <- ggplot2::ggplot(table, ggplot2::aes(.data$row, .data$label)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shade), colour = if (named) "white" else NA) +
    list(if (named) dots) +
    ggplot2::scale_colour_identity() +
    list(if (by_item && named) {
      ggplot2::facet_grid(cols = ggplot2::vars(.data$cluster), scales = "free_x", space = "free_x")
    }) +
    effect_scale(
      fit, ggplot2::scale_fill_gradientn, most = 5, title = title, limits = c(-limit, limit),
      colours = c("#2166AC", "#92C5DE", "#F7F7F7", "#F4A582", "#B2182B")
    ) +
    ggplot2::scale_x_discrete(
      NULL, expand = c(0, 0), labels = labels, guide = if (named) sparse else ggplot2::guide_none()
    ) +
    ggplot2::scale_y_discrete(
      NULL, limits = rev(levels(table$label)), expand = c(0, 0), guide = sparse,
      labels = if (rows <= 10) wrap_labels else shorten
    ) +
    ggplot2::labs(caption = plot_caption(
      if (by_item) "The columns are items, grouped by estimated cluster.",
      if (named) {
        sprintf("A dot marks a %s%% credible interval that excludes %d.", format(100 * level),
                as.integer(reports_ratios(fit)))
      },
      if (any(table$shade != table$estimate)) "Effects beyond the scale have its darkest colour.",
      attr(table, "notes"), crowding_note(max(rows, named * columns))
    )) +
    tile_theme(rows, columns) +
    ggplot2::theme(panel.spacing = ggplot2::unit(3, "pt"))
  width <- named * label_span(columns) + label_length(shorten(levels(table$label))) + 1.3
  height <- max(label_span(rows), 0.28 * min(rows, 10), 1.2) + named * label_length(labels)
  with_size(plot, max(7, width), height + 0.9)
}

# The standard deviation, among the people in the data, of the column that each comparison stands
# for. It is 1 for an intercept, and for a comparison of several columns such as a curve's.
comparison_spreads <- function(fit, comparisons) {
  if (!has_covariate_data(fit)) {
    cp_abort("`per = \"sd\"` needs the covariates, which a fit to estimates does not have.")
  }
  if (is.null(comparisons)) {
    return(1)
  }
  counts <- column_or(fit$model, "weights", 1) * column_or(fit$model, "trials", 1)
  spreads <- apply(fit$model$x, 2, function(x) {
    sqrt(stats::weighted.mean((x - stats::weighted.mean(x, counts))^2, counts))
  })
  apply(comparisons$own * comparisons$weights, 1, function(weights) {
    if (is.na(sole_column(weights))) 1 else spreads[[sole_column(weights)]]
  })
}

has_covariate_data <- function(fit) {
  is.null(family_refusal(fit, "newdata"))
}
