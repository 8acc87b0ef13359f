# Plots of which items go together: the similarity matrix, and groups flowing into clusters.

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
  plot <- draw_similarity(similarity_cells(fit, layout$items), layout)
  side <- if (is.null(layout$labels)) 5 else max(label_span(length(layout$items)), 2)
  names <- label_length(layout$labels)
  width <- side + names + label_length(layout$groups$label, 9) + 0.6
  with_size(plot, max(width, 6), side + names + 1.3)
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
    items = items, labels = if (length(items) <= most_named) shorten(fit$items[items]),
    groups = data.frame(
      label = shorten(runs$values, 24), from = last - runs$lengths + 0.5, to = last + 0.5
    ),
    caption = plot_caption(
      "Outlines mark the expert groups.",
      if (length(items) < length(picked)) {
        sprintf("%d evenly spaced items of %d are shown.", length(items), length(picked))
      }
    )
  )
}

similarity_cells <- function(fit, items) {
  together <- similarity_matrix(fit, items)
  data.frame(row = c(row(together)), column = c(col(together)), probability = c(together))
}

draw_similarity <- function(cells, layout) {
  groups <- layout$groups
  positions <- if (!is.null(layout$labels)) seq_along(layout$labels)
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
      inherit.aes = FALSE, fill = NA, colour = safe_colours[["orange"]], linewidth = 0.8
    ) +
    ggplot2::scale_fill_gradient(
      "Probability of sharing a cluster", low = "grey97", high = "#08306B", limits = c(0, 1),
      guide = ggplot2::guide_colourbar(barwidth = 8, barheight = 0.6, title.vjust = 1)
    ) +
    ggplot2::scale_x_continuous(
      NULL, breaks = positions, labels = layout$labels, expand = c(0, 0), guide = sparse
    ) +
    ggplot2::scale_y_reverse(
      NULL, breaks = positions, labels = layout$labels, expand = c(0, 0), guide = sparse,
      sec.axis = ggplot2::dup_axis(
        breaks = (groups$from + groups$to) / 2, labels = groups$label, guide = sparse
      )
    ) +
    ggplot2::coord_fixed(clip = "off") +
    ggplot2::labs(caption = layout$caption) +
    tile_theme(length(layout$items), length(layout$items)) +
    ggplot2::theme(
      legend.position = "bottom",
      axis.text.y.right = ggplot2::element_text(face = "bold", size = 8)
    )
}

plot_flow <- function(fit, expert = 1) {
  group <- named_groups(fit, expert)
  flows <- flow_table(fit, group, cp_partition(fit), expert)
  named <- length(fit$items) <= most_named_items
  left <- flow_nodes(flows$from, flows$size, flows$group)
  right <- flow_nodes(flows$to, flows$size, flows$cluster)
  size <- label_size(if (named) nrow(flows) + nrow(right) else max(nrow(left), nrow(right)))
  ends <- if (named) {
    data.frame(at = flows$to + 0.5, label = shorten(flows$label, 44))
  } else {
    sizes <- round(right$to - right$from)
    data.frame(at = right$middle, label = vapply(sizes, number_of, "", noun = "item"))
  }
  ends <- ends[order(ends$at), ]
  bar <- function(nodes, x) {
    ggplot2::annotate("rect", xmin = x[1], xmax = x[2], ymin = nodes$from, ymax = nodes$to,
                      fill = "grey25")
  }
  plot <- ggplot2::ggplot(flows) +
    ggplot2::geom_ribbon(
      ggplot2::aes(.data$x, ymin = .data$top, ymax = .data$bottom, group = .data$flow,
                   fill = .data$group),
      flow_ribbons(flows, inset = if (named) 0.05 else 0), alpha = 0.7, show.legend = FALSE
    ) +
    bar(left, c(-0.025, 0)) + bar(right, c(1, 1.08)) +
    ggplot2::annotate("text", 1.04, right$middle, label = right$name, colour = "white",
                      size = size / ggplot2::.pt, fontface = "bold", check_overlap = TRUE) +
    ggplot2::scale_fill_manual(values = category_colours(nlevels(group))) +
    ggplot2::scale_x_continuous(
      NULL, breaks = c(0, 1.04), labels = c("Expert group", "Estimated cluster"), position = "top",
      expand = c(0, 0)
    ) +
    ggplot2::scale_y_reverse(
      NULL, breaks = left$middle, labels = shorten(left$name, 28), expand = c(0.01, 0),
      guide = ggplot2::guide_axis(check.overlap = TRUE),
      sec.axis = ggplot2::dup_axis(breaks = ends$at, labels = ends$label)
    ) +
    ggplot2::labs(caption = if (any(flows$left)) "* Probably left its expert group.") +
    plot_theme(
      panel.grid = ggplot2::element_blank(), axis.text.y = ggplot2::element_text(size = size),
      axis.text.y.left = ggplot2::element_text(face = "bold"),
      plot.margin = ggplot2::margin(6, 30, 6, 20)
    )
  with_size(plot, height = if (named) 1.2 + 1.15 * label_span(nrow(flows) + nrow(right)) else 6)
}

# One row per ribbon: an item, or with many items all that share a group and a cluster. It starts
# at the height `from` on the left and ends at `to` on the right.
flow_table <- function(fit, group, cluster, expert) {
  left <- leaving_probabilities(fit, expert_groups(fit, expert)) >= 0.5
  flows <- data.frame(group, cluster = unname(cluster), size = 1, left = left & !is.na(left))
  flows$label <- paste0(fit$items, ifelse(flows$left, " *", ""))
  # Clusters stand at the mean height of their items' groups, so that few ribbons cross.
  height <- stats::ave(as.integer(group), cluster)
  flows$cluster <- factor(cluster, unique(cluster[order(height)]))
  if (nrow(flows) > most_named_items) {
    flows <- stats::aggregate(size ~ group + cluster, flows, sum)
    flows$left <- FALSE
  }
  gap <- max(0.6, length(group) / 60)
  stack <- function(node, within) {
    position <- order(node, within)
    start <- (cumsum(flows$size[position]) - flows$size[position])[order(position)]
    start + gap * (as.integer(node) - (nlevels(node) + 1) / 2)
  }
  flows$from <- stack(flows$group, flows$cluster)
  flows$to <- stack(flows$cluster, flows$group)
  flows
}

flow_nodes <- function(start, size, node) {
  from <- as.vector(tapply(start, node, min))
  to <- as.vector(tapply(start + size, node, max))
  data.frame(name = levels(node), from, to, middle = (from + to) / 2)
}

flow_ribbons <- function(flows, inset) {
  x <- seq(0, 1, length.out = 33)
  flow <- rep(seq_len(nrow(flows)), each = length(x))
  top <- flows$from[flow] + (flows$to - flows$from)[flow] * (3 * x^2 - 2 * x^3)
  data.frame(
    flow, x, group = flows$group[flow], top = top + inset, bottom = top + flows$size[flow] - inset
  )
}
