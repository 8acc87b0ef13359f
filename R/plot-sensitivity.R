#' Plot a sensitivity analysis
#'
#' Shows how the results change with `psi`, the penalty for leaving the expert's grouping. As for
#' [plot.cp_fit()], `plot()` and `autoplot()` both return a ggplot.
#'
#' @details
#' | `type` | Shows | Arguments |
#' |---|---|---|
#' | `"effects"` | Ratios with credible intervals | `terms`, `items`, `level`, `max_panels` |
#' | `"partitions"` | Each item's estimated cluster | `items`, `expert` |
#' | `"similarity"` | The similarity matrices side by side | `items`, `expert` |
#' | `"distance"` | The distance from the center and the number of clusters | `level` |
#'
#' The plot `"effects"` has a panel for each item and term. If there are more of those than
#' `max_panels` (`integer(1)`, by default 12), it shows the ones that change most with `psi`, taken
#' from different clusters, and its caption says so. The other arguments are those of
#' [plot.cp_fit()].
#'
#' In the plot `"partitions"`, a cluster keeps its number and its colour from one value of `psi` to
#' the next. The numbers are those of the main fit, as far as its clusters last.
#'
#' @param x,object (`cp_sensitivity`) The result of [cp_sensitivity()].
#' @inheritParams plot.cp_fit
#' @inherit plot.cp_fit return
#' @eval example_fit("plot(cp_sensitivity(fit, c(2, Inf)), terms = \"age\")")
#' @export
plot.cp_sensitivity <- function(x, type = "effects", ...) {
  types <- list(
    effects = plot_psi_effects, partitions = plot_psi_partitions, similarity = plot_psi_similarity,
    distance = plot_psi_distance
  )
  draw_type(check_sensitivity(x), type, types, ...)
}

#' @rdname plot.cp_sensitivity
#' @method autoplot cp_sensitivity
#' @rawNamespace S3method(ggplot2::autoplot,cp_sensitivity)
autoplot.cp_sensitivity <- function(object, type = "effects", ...) { # nolint: object_name_linter.
  plot.cp_sensitivity(object, type, ...)
}

psi_factor <- function(x, psi) {
  factor(match(psi, x$psi), seq_along(x$psi), names(x$fits))
}

plot_psi_effects <- function(x, terms = NULL, items = NULL, level = 0.95, max_panels = 12) {
  fit <- x$fits[[1]]
  most <- check_limit(max_panels, "max_panels")
  tables <- lapply(x$fits, plotted_effects, terms, items, "item", level)
  # Each fit's table is sorted by its own clusters.
  in_order <- function(table) table[order(match(table$item, fit$items), table$comparison), ]
  table <- do.call(rbind, c(unname(lapply(tables, in_order)), make.row.names = FALSE))
  table$psi <- rep(x$psi, each = nrow(tables[[1]]))
  total <- nrow(table) / length(x$psi)
  table$panel <- rep(seq_len(total), length(x$psi))
  table <- table[table$panel %in% most_moved(table, x, most), ]
  table$psi <- psi_factor(x, table$psi)
  first <- table[!duplicated(table$panel), ]
  titles <- paste0(shorten(first$item, 32), "\n", wrap_labels(first$label, 32))
  plot <- intervals_over_psi(table) +
    no_effect_line(ggplot2::geom_hline, yintercept = 0) +
    ggplot2::facet_wrap(
      "panel", ncol = facet_columns(nrow(first), 3), scales = "free_y",
      labeller = ggplot2::as_labeller(stats::setNames(titles, first$panel))
    ) +
    effect_scale(fit, ggplot2::scale_y_continuous, most = 3) +
    panel_theme() +
    ggplot2::labs(caption = plot_caption(
      sprintf("Posterior means and %s.", describe_intervals(level)),
      if (total > most) {
        sprintf("Of %s effects, %d that change most are shown.", format_total(total), most)
      },
      attr(tables[[1]], "notes")
    ))
  with_size(plot, height = 0.7 + 0.88 * ceiling(nrow(first) / 3))
}

# The panels whose estimate moves most, in standard errors. Items that are clustered alike at every
# psi move alike, so such sets of items take turns, and each shows a term once before any twice.
most_moved <- function(table, x, most) {
  moves <- tapply(table$estimate, table$panel, function(x) diff(range(x))) /
    tapply(table$std.error, table$panel, mean)
  moves <- replace(as.vector(moves), is.na(moves), 0)
  panels <- table[seq_along(moves), ]
  alike <- c(first_twin(x$partitions), 0)[match(panels$item, c(x$fits[[1]]$items, common_item))]
  place <- function(...) {
    stats::ave(-moves, paste(...), FUN = function(x) rank(x, ties.method = "first"))
  }
  repeats <- place(alike, panels$term)
  utils::head(order(repeats, place(alike, repeats), -moves), most)
}

intervals_over_psi <- function(table) {
  colour <- safe_colours[["blue"]]
  ggplot2::ggplot(table, ggplot2::aes(.data$psi, .data$estimate, group = 1)) +
    list(if (nlevels(table$psi) > 1) ggplot2::geom_line(colour = colour, alpha = 0.4)) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high), colour = colour
    ) +
    ggplot2::geom_point(colour = colour) +
    ggplot2::scale_x_discrete("psi", guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    plot_theme()
}

plot_psi_distance <- function(x, level = 0.95) {
  level <- check_level(level)
  titles <- c(distance = distance_axis(x$fits[[1]]$prior), clusters = "Number of clusters")
  table <- do.call(rbind, lapply(names(titles), function(name) {
    draws <- lapply(x$fits, function(fit) fit$draws[[name]])
    data.frame(
      psi = psi_factor(x, x$psi), panel = factor(titles[[name]], titles),
      summarise_effects(draws, level), row.names = NULL
    )
  }))
  plot <- intervals_over_psi(table) +
    wrapped_facets(2, scales = "free_y", width = 36) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(
      y = NULL, caption = sprintf("Posterior means and %s.", describe_intervals(level))
    )
  with_size(plot, height = 3.2)
}

plot_psi_similarity <- function(x, items = NULL, expert = 1) {
  layout <- similarity_layout(x$fits[[1]], items, expert, most = 150, most_named = 30)
  layout$labels <- if (!is.null(layout$labels)) shorten(x$fits[[1]]$items[layout$items], 20)
  cells <- do.call(rbind, Map(x$fits, paste("psi =", names(x$fits)), f = function(fit, title) {
    data.frame(similarity_cells(fit, layout$items), panel = title)
  }))
  cells$panel <- in_order_seen(cells$panel)
  panels <- length(x$psi)
  size <- if (length(layout$items) > 12) 5 else 6.5
  plot <- draw_similarity(cells, layout, size, room = 16, group_names = FALSE) +
    wrapped_facets(panels, scales = "fixed") +
    ggplot2::theme(panel.spacing = ggplot2::unit(4, "pt"))
  side <- max(length(layout$labels) * 0.09, 1.6)
  names <- label_length(if (is.null(layout$labels)) layout$groups$label else layout$labels, size)
  with_size(
    plot, max(facet_columns(panels, 3) * (side + 0.2) + names + 0.3, 6),
    ceiling(panels / 3) * (side + 0.3) + 1.7
  )
}

plot_psi_partitions <- function(x, items = NULL, expert = 1) {
  fit <- x$fits[[1]]
  layout <- similarity_layout(fit, items, expert, most = 300)
  labels <- aligned_partitions(x)[, layout$items, drop = FALSE]
  cells <- data.frame(psi = psi_factor(x, x$psi), row = c(col(labels)), cluster = factor(c(labels)))
  groups <- layout$groups
  named <- !is.null(layout$labels)
  size <- label_size(ncol(labels))
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$psi, .data$row)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$cluster), width = 0.9, alpha = 0.55) +
    list(if (named) {
      ggplot2::geom_text(ggplot2::aes(label = .data$cluster), size = size / ggplot2::.pt)
    }) +
    ggplot2::geom_hline(yintercept = groups$from[-1], linewidth = 0.4) +
    ggplot2::scale_fill_manual(values = category_colours(nlevels(cells$cluster)), guide = "none") +
    ggplot2::scale_y_reverse(
      NULL, breaks = if (named) seq_len(ncol(labels)), labels = layout$labels, expand = c(0, 0),
      guide = ggplot2::guide_axis(check.overlap = TRUE),
      sec.axis = ggplot2::dup_axis(
        breaks = (groups$from + groups$to) / 2, labels = groups$label,
        guide = ggplot2::guide_axis(check.overlap = TRUE)
      )
    ) +
    ggplot2::labs(x = "psi", caption = plot_caption(
      "Within a column, items of one colour share a cluster. Lines separate the expert's groups.",
      layout$note, crowding_note(length(layout$labels), 44)
    )) +
    tile_theme(ncol(labels), 1, upright = FALSE) +
    ggplot2::theme(axis.text.y.right = ggplot2::element_text(face = "bold"))
  with_size(plot, height = if (named) 1 + label_span(ncol(labels)) else 5)
}
