#' Plot a fit
#'
#' `plot()` and `autoplot()` both return a ggplot, to which you can add layers and themes. Inside a
#' loop or a function, `print()` it. The colours are safe for colour-blind readers.
#'
#' @details
#' | `type` | Shows | Arguments |
#' |---|---|---|
#' | `"similarity"` | [cp_similarity()], with the expert groups outlined | `items`, `expert` |
#' | `"flow"` | The expert groups flowing into the estimated clusters | `expert` |
#' | `"forest"` | Odds ratios and intervals | `terms`, `items`, `by`, `level`, `max_terms` |
#' | `"heatmap"` | Log odds ratios, dotted if credible | `terms`, `items`, `by`, `level`, `per` |
#' | `"distance"` | The distance from the center under base, prior and posterior | `n`, `seed` |
#' | `"clusters"` | The posterior of the number of clusters | |
#' | `"trace"` | The chains, draw by draw | `variable` |
#'
#' * `terms`, `items`, `by` and `level` are those of [cp_odds_ratios()], `expert` that of
#'   [cp_departures()], `n` and `seed` those of [cp_support()], and `variable` that of
#'   [cp_fit-draws].
#' * `max_terms` (`integer(1)`, default 6): unless `terms` is given, the forest plot shows that many
#'   terms, those with the clearest effects.
#' * `per` (`"unit"` or `"sd"`): whether the heat map shows the effect of one unit of a covariate,
#'   or of one standard deviation, which suits covariates on different scales.
#'
#' A Gaussian model shows coefficients in place of odds ratios. Long names lose their middle. Beyond
#' 60 items, the items are not named or effects are shown by cluster. Whatever a plot leaves out,
#' its caption says so.
#'
#' @param x,object (`cp_fit`) A fit made by [cp_fit()].
#' @param type (`character(1)`) The plot; see the table.
#' @param ... The arguments of that plot, by name.
#' @return A [ggplot2::ggplot] object. Its attribute `"inches"` holds a width and height at which
#'   all its labels have room, for [ggplot2::ggsave()] or knitr's `fig.dim`.
#' @seealso [plot.cp_sensitivity()], [plot.cp_calibration()]
#' @eval example_fit("plot(fit)", "plot(fit, \"forest\", terms = \"age\")")
#' @export
plot.cp_fit <- function(x, type = "similarity", ...) {
  check_fit(x, "x")
  types <- list(
    similarity = plot_similarity, flow = plot_flow, forest = plot_forest, heatmap = plot_heatmap,
    distance = plot_distance, clusters = plot_cluster_count, trace = plot_trace
  )
  draw_type(x, type, types, ...)
}

#' @rdname plot.cp_fit
#' @exportS3Method ggplot2::autoplot
autoplot.cp_fit <- function(object, type = "similarity", ...) { # nolint: object_name_linter.
  plot.cp_fit(object, type, ...)
}

plot_distance <- function(fit, n = 4000, seed = fit$settings$seed) {
  distances <- distance_draws(fit, n, seed)
  top <- max(unlist(distances))
  width <- if (fit$prior$distance == "count") 1 / length(fit$prior$centers) else top / 40
  width <- if (top == 0) 1 else width
  titles <- c(base = "Base (psi = 0)", prior = "Prior", posterior = "Posterior")
  bars <- do.call(rbind, Map(distances, titles, f = function(x, title) {
    # The first bar is the center alone.
    counts <- tabulate(pmax(round(x / width), x > 0) + 1)
    data.frame(
      source = factor(title, titles), distance = (which(counts > 0) - 1) * width,
      probability = counts[counts > 0] / length(x)
    )
  }))
  plot <- ggplot2::ggplot(bars, ggplot2::aes(.data$distance, .data$probability)) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$source), width = 0.9 * width, show.legend = FALSE) +
    ggplot2::facet_wrap("source", ncol = 1, scales = "free_y") +
    ggplot2::scale_fill_manual(values = c("grey55", unname(safe_colours[c("orange", "blue")]))) +
    ggplot2::expand_limits(x = c(0, 4 * width)) +
    ggplot2::labs(x = distance_axis(fit$prior), y = "Probability") +
    plot_theme()
  with_size(plot, height = 4.5)
}

plot_cluster_count <- function(fit) {
  counts <- cp_cluster_count(fit)
  plot <- ggplot2::ggplot(counts, ggplot2::aes(.data$clusters, .data$probability)) +
    ggplot2::geom_col(fill = safe_colours[["blue"]], width = 0.8) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::expand_limits(x = pmax(range(counts$clusters) + c(-1.4, 1.4), 0.6)) +
    ggplot2::labs(x = "Number of clusters", y = "Posterior probability") +
    plot_theme(panel.grid.major.x = ggplot2::element_blank())
  with_size(plot, 5, 3)
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  round(breaks[abs(breaks - round(breaks)) < 1e-9 & breaks > 0])
}

plot_trace <- function(fit, variable = NULL) {
  parameters <- pick_variables(fit, if (is.null(variable)) traced_variables(fit) else variable)
  shown <- utils::head(parameters, 24)
  chains <- fit$settings$chains
  stored <- count_draws(fit) %/% chains
  kept <- evenly_spaced(stored, 2000)
  draws <- c(outer(kept, (seq_len(chains) - 1) * stored, "+"))
  lines <- data.frame(
    draw = kept, chain = factor(rep(seq_len(chains), each = length(kept))),
    panel = rep(in_order_seen(shown$variable), each = length(draws)),
    value = c(parameter_matrix(fit, shown)[draws, ])
  )
  geom <- if (stored > 1) ggplot2::geom_line else ggplot2::geom_point
  plot <- ggplot2::ggplot(lines, ggplot2::aes(.data$draw, .data$value, colour = .data$chain)) +
    do.call(geom, c(list(alpha = 0.7), if (stored > 1) list(linewidth = 0.25))) +
    wrapped_facets(nrow(shown), 2, "free_y") +
    ggplot2::scale_colour_manual(
      "Chain", values = category_colours(chains),
      guide = if (chains %in% 2:8) {
        ggplot2::guide_legend(nrow = 1, override.aes = list(linewidth = 1.5, alpha = 1))
      } else {
        "none"
      }
    ) +
    ggplot2::labs(x = "Draw after warm-up", y = NULL, caption = plot_caption(
      if (is.null(variable)) "The coefficients shown are those of least effective sample size.",
      if (nrow(shown) < nrow(parameters)) {
        sprintf("The first %d of %d variables are shown.", nrow(shown), nrow(parameters))
      },
      if (length(kept) < stored) sprintf("Each chain is thinned to %d draws.", length(kept))
    )) +
    plot_theme(legend.position = "bottom")
  with_size(plot, height = 1.2 + 1.4 * ceiling(nrow(shown) / 2))
}

traced_variables <- function(fit) {
  parameters <- fit_parameters(fit)
  overall <- parameters$kind %in% c("clusters", "distance", "lp__", "psi", "coef_scale")
  ess <- fit$diagnostics$parameters$ess_bulk
  # Items that are always together have one trace between them.
  others <- which(!overall & !duplicated(ess, incomparables = NA))
  worst <- utils::head(others[order(ess[others])], 6 - sum(overall))
  parameters$variable[c(which(overall), worst)]
}
