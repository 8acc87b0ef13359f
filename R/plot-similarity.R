# The matrix of the probabilities that two items share a cluster.

no_group <- "(no group)"

# Each item's expert group as a factor without NA.
named_groups <- function(fit, expert = 1) {
  group <- droplevels(expert_groups(fit, expert))
  names <- c(levels(group), if (anyNA(group)) no_group)
  factor(replace(as.integer(group), is.na(group), length(names)), seq_along(names), names)
}

group_names <- function(fit) {
  as.character(named_groups(fit))
}

plot_similarity <- function(fit, items = NULL, expert = 1) {
  layout <- similarity_layout(fit, items, expert, most = 300)
  size <- label_size(max(1.2 * length(layout$labels), 1.7 * nrow(layout$groups)))
  plot <- draw_similarity(similarity_cells(fit, layout$items), layout, size, room = 26)
  side <- if (is.null(layout$labels)) 4 else max(label_span(length(layout$items)), 2)
  groups <- label_length(layout$groups$label, 8)
  names <- if (is.null(layout$labels)) groups else label_length(layout$labels, size)
  with_size(plot, max(side + names + groups + 0.6, 6), side + names + 0.9)
}

# The `items` by expert group and then by cluster, their `labels`, and the span of the `groups`.
similarity_layout <- function(fit, items, expert, most, most_named = most_named_items) {
  group <- named_groups(fit, expert)
  picked <- pick_labels(items, fit$items, "items")
  picked <- picked[order(group[picked], cp_partition(fit)[picked])]
  items <- picked[evenly_spaced(length(picked), most)]
  runs <- rle(as.character(group[items]))
  last <- cumsum(runs$lengths)
  list(
    items = items, labels = if (length(items) <= most_named) shorten(fit$items[items], 28),
    groups = data.frame(
      label = shorten(runs$values, 24), from = last - runs$lengths + 0.5, to = last + 0.5
    ),
    note = c(
      if (length(items) < length(picked)) {
        sprintf("Of %s items, %d evenly spaced ones are shown.", format_total(length(picked)),
                length(items))
      },
      if (length(items) > most_named) "There are too many items to name."
    )
  )
}

similarity_cells <- function(fit, items) {
  together <- similarity_matrix(fit, items)
  data.frame(row = c(row(together)), column = c(col(together)), probability = c(together))
}

# Names are `size` points high, and `room` of them fit in a small picture. If the items are not
# named, the groups take their place. Otherwise `group_names` puts the groups on the right.
draw_similarity <- function(cells, layout, size, room, group_names = TRUE) {
  groups <- layout$groups
  middles <- (groups$from + groups$to) / 2
  named <- !is.null(layout$labels)
  positions <- if (named) seq_along(layout$labels) else middles
  labels <- if (named) layout$labels else groups$label
  sparse <- ggplot2::guide_axis(check.overlap = TRUE)
  tiles <- if (length(layout$items) > most_named_items) {
    ggplot2::geom_raster()
  } else {
    ggplot2::geom_tile(colour = "white", linewidth = 0.15)
  }
  ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$row, fill = .data$probability)) +
    tiles +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, ymin = .data$from, ymax = .data$to),
      groups[groups$label != no_group, ],
      inherit.aes = FALSE, fill = NA, colour = safe_colours[["orange"]], linewidth = 0.6
    ) +
    ggplot2::scale_fill_gradient(
      "P(same cluster)", low = "grey97", high = "#08306B", limits = c(0, 1),
      guide = ggplot2::guide_colourbar(barwidth = 7, barheight = 0.6, title.vjust = 1)
    ) +
    ggplot2::scale_x_continuous(
      NULL, breaks = positions, labels = labels, expand = c(0, 0), guide = sparse
    ) +
    ggplot2::scale_y_reverse(
      NULL, breaks = positions, labels = labels, expand = c(0, 0), guide = sparse,
      sec.axis = if (named && group_names) {
        ggplot2::dup_axis(breaks = middles, labels = groups$label, guide = sparse)
      } else {
        ggplot2::waiver()
      }
    ) +
    ggplot2::coord_fixed(clip = "off") +
    ggplot2::labs(caption = plot_caption(
      "Outlines mark the expert's groups.", layout$note,
      crowding_note(length(labels), if (named) room else 5), width = 80
    )) +
    plot_theme(
      panel.grid = ggplot2::element_blank(), legend.position = "bottom",
      axis.text.x = ggplot2::element_text(size = size, angle = 90, hjust = 1, vjust = 0.5),
      axis.text.y = ggplot2::element_text(size = size),
      axis.text.y.right = ggplot2::element_text(face = "bold", size = min(size + 1, 8))
    )
}
