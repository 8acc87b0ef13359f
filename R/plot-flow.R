# The expert's groups flowing into the estimated clusters.

plot_flow <- function(fit, expert = 1) {
  group <- named_groups(fit, expert)
  flows <- flow_table(fit, group, cp_partition(fit), expert)
  named <- length(fit$items) <= most_named_items
  left <- flow_nodes(flows$from, flows$size, flows$group)
  right <- flow_nodes(flows$to, flows$size, flows$cluster)
  lines <- if (named) nrow(flows) + 0.6 * nrow(right) else max(nrow(left), nrow(right))
  size <- label_size(0.8 * lines)
  ends <- if (named) {
    data.frame(at = flows$to + 0.5, label = shorten(flows$label, 44))
  } else {
    data.frame(at = right$middle, label = shorten(cluster_names(fit), 44))[with_room(right), ]
  }
  ends <- ends[order(ends$at), ]
  sparse <- ggplot2::guide_axis(check.overlap = TRUE)
  bar <- function(nodes, x) {
    ggplot2::annotate("rect", xmin = x[1], xmax = x[2], ymin = nodes$from, ymax = nodes$to,
                      fill = "grey25")
  }
  plot <- ggplot2::ggplot(flows) +
    ggplot2::geom_ribbon(
      ggplot2::aes(.data$x, ymin = .data$top, ymax = .data$bottom, group = .data$flow,
                   fill = .data$group, colour = .data$group),
      flow_ribbons(flows, inset = if (named) 0.05 else 0), alpha = 0.7, linewidth = 0.1,
      show.legend = FALSE
    ) +
    bar(left, c(-0.025, 0)) + bar(right, c(1, 1.08)) +
    list(if (named) {
      ggplot2::annotate("text", 1.04, right$middle, label = right$name, colour = "white",
                        size = size / ggplot2::.pt, fontface = "bold")
    }) +
    ggplot2::scale_fill_manual(
      values = category_colours(nlevels(group)), aesthetics = c("colour", "fill")
    ) +
    ggplot2::scale_x_continuous(
      NULL, breaks = c(0, 1.04), labels = c("Expert group", "Estimated cluster"), position = "top",
      expand = c(0, 0)
    ) +
    ggplot2::scale_y_reverse(
      NULL, breaks = left$middle, labels = shorten(left$name, 28), expand = c(0.01, 0),
      guide = sparse,
      sec.axis = ggplot2::dup_axis(breaks = ends$at, labels = ends$label, guide = sparse)
    ) +
    ggplot2::labs(caption = plot_caption(
      if (any(flows$left)) "* This item probably left the group in which the expert put it.",
      if (!named) "The width of a ribbon is its number of items.",
      if (nrow(ends) < nrow(right)) "Small clusters for which there is no room are not named.",
      if (named) crowding_note(nrow(ends), 36) else crowding_note(nrow(left), 12)
    )) +
    plot_theme(
      panel.grid = ggplot2::element_blank(), axis.text.y = ggplot2::element_text(size = size),
      axis.text.y.left = ggplot2::element_text(face = "bold"),
      plot.margin = ggplot2::margin(6, 30, 6, 20)
    )
  with_size(plot, height = if (named) 0.9 + 1.15 * label_span(lines) else 6)
}

# One row per ribbon: an item, or with many items all that share a group and a cluster. It starts
# at the height `from` on the left and ends at `to` on the right.
flow_table <- function(fit, group, cluster, expert) {
  left <- leaving_probabilities(fit, expert_groups(fit, expert)) >= 0.5
  flows <- data.frame(group, cluster = unname(cluster), size = 1, left = left & !is.na(left))
  flows$label <- paste0(fit$items, ifelse(flows$left, " *", ""))
  flows$cluster <- factor(flows$cluster)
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

# Which nodes have room for a name, the largest choosing first.
with_room <- function(nodes, lines = 42) {
  line <- (max(nodes$to) - min(nodes$from)) / lines
  kept <- integer()
  for (node in order(nodes$from - nodes$to)) {
    if (all(abs(nodes$middle[kept] - nodes$middle[node]) >= line)) kept <- c(kept, node)
  }
  sort(kept)
}

flow_ribbons <- function(flows, inset) {
  x <- seq(0, 1, length.out = 33)
  flow <- rep(seq_len(nrow(flows)), each = length(x))
  top <- flows$from[flow] + (flows$to - flows$from)[flow] * (3 * x^2 - 2 * x^3)
  data.frame(
    flow, x, group = flows$group[flow], top = top + inset, bottom = top + flows$size[flow] - inset
  )
}
