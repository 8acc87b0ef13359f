# The forest plot: our estimates in colour, and in grey those of each item's own data.

forest_columns <- 5

plot_forest <- function(fit, terms = NULL, items = NULL, by = NULL, level = 0.95, max_terms = NULL,
                        unpooled = TRUE) {
  table <- forest_table(fit, terms, items, by, level, check_flag(unpooled, "unpooled"))
  most <- if (is.null(max_terms)) forest_room(table) else check_limit(max_terms, "max_terms")
  total <- nlevels(table$term)
  if (is.null(terms) && total > most) {
    clarity <- tapply(effect_clarity(table), table$term, max)
    kept <- order(-clarity)[seq_len(most)]
    omitted <- shorten(levels(table$label)[-kept])
    table <- with_note(keep_rows(table, as.integer(table$term) %in% kept), sprintf(
      "The %d clearest of %d terms are shown, without %s. Set max_terms = Inf to see all.",
      most, total, in_words(omitted, 4)
    ))
  }
  draw_forest(fit, table, level)
}

check_limit <- function(x, arg) {
  if (identical(x, Inf)) x else check_count(x, arg)
}

# How many terms have room in RStudio's Plots pane.
forest_room <- function(table) {
  if (nlevels(table$row) == 1) {
    return(names_in_pane)
  }
  forest_columns * min(max((names_in_pane + 8) %/% (nlevels(table$row) + 4), 1), 3)
}

# plotted_effects(), with each item's own estimate in the columns that begin with "own.".
forest_table <- function(fit, terms, items, by, level, unpooled) {
  table <- plotted_effects(fit, terms, items, by, level)
  table <- largest_clusters(fit, table, most_named_items)
  comparisons <- attr(table, "comparisons")
  if (!unpooled || is.null(comparisons) || attr(table, "by") != "item") {
    return(table)
  }
  own <- tryCatch(unpooled_comparisons(fit, comparisons$weights, level), centpart_error = identity)
  if (inherits(own, "error")) {
    return(with_note(table, c("The items' own estimates are not shown.", conditionMessage(own))))
  }
  rows <- match(paste(table$comparison, table$item), paste(own$comparison, own$item))
  columns <- c("estimate", "conf.low", "conf.high", "penalized")
  table[paste0("own.", columns)] <- own[rows, columns]
  table
}

# `small` sizes the type for RStudio's Plots pane, and not for the plot's own "inches".
draw_forest <- function(fit, table, level, small = TRUE) {
  # With one item or cluster, the terms are the rows of a single panel.
  single <- nlevels(table$row) == 1 && nlevels(table$term) > 1
  table$panel <- if (single) table$row else table$label
  if (single) table$row <- table$label
  own <- clipped_estimates(table)
  notes <- c(
    sprintf("Posterior means and %s.", describe_intervals(level)), own_notes(own),
    attr(table, "notes")
  )
  layout <- forest_layout(table, single, small, count_lines(plot_caption(notes)), nrow(own) > 0)
  named <- !is.null(layout$labels)
  rows <- nlevels(table$row)
  table$y <- -as.integer(table$row) + if (nrow(own) > 0) 0.16 else 0
  sparse <- ggplot2::guide_axis(check.overlap = TRUE)
  plot <- ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$y)) +
    no_effect_line(ggplot2::geom_vline, xintercept = 0) +
    own_layers(own, if (named) layout$size else 1) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high, colour = .data$cluster),
      linewidth = if (named) 0.45 else 0.1
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$cluster), size = if (named) layout$size / 6 - 0.3 else 0.1
    ) +
    wrapped_facets(nlevels(table$panel), forest_columns, width = layout$title_width) +
    effect_scale(fit, ggplot2::scale_x_continuous, most = layout$breaks, guide = sparse) +
    ggplot2::scale_y_continuous(
      NULL, breaks = if (named) -seq_len(rows), labels = layout$labels,
      limits = c(-rows - 0.6, -0.4), expand = c(0, 0), guide = sparse
    ) +
    cluster_legend(fit, table, brief = layout$crowded) +
    ggplot2::labs(caption = plot_caption(notes, layout$note)) +
    panel_theme(
      panel.spacing.x = ggplot2::unit(10, "pt"), panel.spacing.y = ggplot2::unit(2, "pt"),
      panel.grid.major.y = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = layout$size)
    )
  with_size(plot, 7, layout$height)
}

# Shares the height among titles, a caption of so many `lines`, and the rows, in inches.
forest_layout <- function(table, single, small, lines, paired) {
  rows <- nlevels(table$row)
  columns <- facet_columns(nlevels(table$panel), forest_columns)
  tiers <- ceiling(nlevels(table$panel) / columns)
  named <- rows <= most_named_items + 1 || single
  labels <- if (named) shorten(levels(table$row), if (small && columns > 3) 30 else 44)
  across <- (if (small) 5.3 else 6.8) - label_length(labels, 7)
  title_width <- max(floor(18 * across / columns), 8)
  titles <- tiers * (0.24 + 0.11 * count_lines(wrap_labels(levels(table$panel), title_width)))
  pitch <- if (small) 72 * (4.5 - 0.75 - titles - 0.11 * lines) / (rows * tiers) else 8
  list(
    labels = labels, size = max(min(pitch, 8), 5.5), title_width = title_width,
    breaks = if (columns > 2) 4 else 6, crowded = small && pitch < 6.5,
    note = if (named) crowding_note(5, pitch),
    height = 0.85 + small * 0.11 * lines + titles +
      tiers * if (named) max(rows, 2) * (if (paired) 0.16 else 0.135) else 4
  )
}

# Rows that are clusters carry their names already. `brief` leaves only the numbers.
cluster_legend <- function(fit, table, brief) {
  clusters <- setdiff(levels(table$cluster), "all")
  labels <- if (brief) clusters else shorten(cluster_names(fit)[as.integer(clusters)], 34)
  wanted <- attr(table, "by") == "item" && length(clusters) %in% 2:12
  columns <- 105 %/% (max(nchar(labels), 0) + 7)
  ggplot2::scale_colour_manual(
    "Cluster", values = cluster_colours(levels(table$cluster)), breaks = clusters, labels = labels,
    guide = if (wanted) ggplot2::guide_legend(ncol = columns, byrow = TRUE) else "none"
  )
}

# The items' own estimates, cut off a quarter of our intervals' span beyond them, so that one wild
# estimate cannot stretch a panel's axis.
clipped_estimates <- function(table) {
  if (is.null(table[["own.estimate"]])) {
    return(table[0, ])
  }
  low <- stats::ave(pmin(table$conf.low, 0), table$panel, FUN = min)
  high <- stats::ave(pmax(table$conf.high, 0), table$panel, FUN = max)
  edges <- list(low - (high - low) / 4, high + (high - low) / 4)
  clip <- function(x) pmin(pmax(x, edges[[1]]), edges[[2]])
  own <- data.frame(
    panel = table$panel, y = -as.integer(table$row) - 0.2, estimate = table$own.estimate,
    from = clip(table$own.conf.low), to = clip(table$own.conf.high), span = high - low,
    below = table$own.conf.low < edges[[1]], above = table$own.conf.high > edges[[2]],
    inside = table$own.estimate == clip(table$own.estimate), penalized = table$own.penalized
  )
  own[stats::complete.cases(own), ]
}

own_layers <- function(own, size) {
  if (nrow(own) == 0) {
    return(NULL)
  }
  grey <- "grey62"
  # An arrowhead takes its direction from a segment, which is too short to be seen.
  tips <- rbind(data.frame(own, x = own$from, step = own$span / 1000)[own$below, ],
                data.frame(own, x = own$to, step = -own$span / 1000)[own$above, ])
  list(
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, y = .data$y), own, inherit.aes = FALSE,
      colour = grey, linewidth = 0.3
    ),
    ggplot2::geom_segment(
      ggplot2::aes(.data$x + .data$step, xend = .data$x, yend = .data$y), tips, colour = grey,
      linewidth = 0.3, arrow = ggplot2::arrow(length = ggplot2::unit(size / 3, "pt"))
    ),
    ggplot2::geom_point(
      ggplot2::aes(fill = ifelse(.data$penalized, "white", grey)), own[own$inside, ], shape = 21,
      colour = grey, size = size / 9, stroke = 0.3
    ),
    ggplot2::scale_fill_identity()
  )
}

own_notes <- function(own) {
  c(
    if (nrow(own) > 0) "Grey: the item's own data alone, with a confidence interval.",
    if (any(own$penalized & own$inside)) "An open point is a penalized estimate.",
    if (any(own$below | own$above)) "Arrows run off the axis."
  )
}
