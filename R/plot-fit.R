#' Plot a fit
#'
#' `plot()` and `autoplot()` both return a ggplot, to which you can add layers and themes. Inside a
#' loop or a function, you must `print()` it. The colours are safe for colour-blind readers. If a
#' plot has no room for some terms or items, its caption says so; [cp_figures()] gives a set of
#' plots that show every term. See [cp_glossary] for words such as item and similarity.
#'
#' @section The plots:
#' * `"similarity"` shows the probability that two items share a cluster ([cp_similarity()]), with
#'   the expert's groups outlined. It takes `items` and `expert`.
#' * `"flow"` shows how the expert's groups are divided among the estimated clusters. It takes
#'   `expert`.
#' * `"forest"` shows the odds, hazard or rate ratios with their intervals. Below each, in grey, is
#'   the estimate from that item's own data ([cp_unpooled()]). It takes `terms`, `items`, `by`,
#'   `level`, `max_terms` and `unpooled`.
#' * `"curve"` shows the effect of one covariate against a reference value, in a panel for each
#'   item. Use it for splines, polynomials and interactions. It takes `variable`, `reference`,
#'   `modifier`, `items`, `by` and `level`.
#' * `"heatmap"` shows the ratios as colours, with a dot where the interval excludes 1. It takes
#'   `terms`, `items`, `by`, `level` and `per`.
#' * `"distance"` shows the distance from the expert's grouping without the penalty, under the prior
#'   and under the posterior. It takes `n` and `seed`.
#' * `"clusters"` shows the posterior probability of each number of clusters.
#' * `"trace"` shows the chains, draw by draw. It takes `variable`, as in [cp_fit-draws].
#'
#' A model without ratios, such as the Gaussian, shows its coefficients instead. With more than 60
#' items, the items are not named and the effects are shown by cluster, unless you give `by`.
#'
#' @section Their arguments:
#' * `terms`, `items`, `by` and `level` are those of [cp_ratios()], `expert` is that of
#'   [cp_departures()], and `n` and `seed` are those of [cp_support()].
#' * `max_terms` (`integer(1)` or `Inf`) is the most terms that the forest plot shows, unless you
#'   give `terms`. By default it is as many as fit in RStudio's Plots pane: from 5 to 15, depending
#'   on the number of items. Those with the clearest effects are kept.
#' * `unpooled` (`logical(1)`) says whether to draw the grey estimates. One that lies far from all
#'   the others is cut off with an arrow, so that it does not stretch the axis.
#' * `variable` (`character(1)`) is the covariate of a curve, such as `"age"`. By default it is the
#'   first that has a spline or an interaction. It may be a factor.
#' * `reference` (`numeric(1)` or `character(1)`) is the value with which the others are compared.
#'   By default it is the rounded median, or a factor's first level.
#' * `modifier` (`character(1)`) is a covariate that has an interaction with `variable`; by default
#'   the first. There is a curve for each of its levels, or for its 10th, 50th and 90th percentiles.
#' * `per` (`"unit"` or `"sd"`) says whether the heat map shows the effect of one unit of each
#'   covariate, or of one standard deviation, which suits covariates on different scales.
#'
#' @inheritSection cp_table Labels, splines and interactions
#' @param x,object (`cp_fit`) A fit made by [cp_fit()].
#' @param type (`character(1)`) Which plot to draw; see below.
#' @param ... The arguments of that plot, by name.
#' @return A [ggplot2::ggplot] object. Its attribute `"inches"` holds a width and height at which
#'   all its labels have room, for [ggplot2::ggsave()] or knitr's `fig.dim`.
#' @seealso [cp_figures()], [plot.cp_sensitivity()], [plot.cp_calibration()]
#' @eval example_fit(
#'   "plot(fit)", "plot(fit, \"forest\")",
#'   "plot(fit, \"curve\", variable = \"age\", reference = 60)"
#' )
#' @export
plot.cp_fit <- function(x, type = "similarity", ...) {
  x <- check_fit(x, "x")
  types <- list(
    similarity = plot_similarity, flow = plot_flow, forest = plot_forest, heatmap = plot_heatmap,
    curve = plot_curve, distance = plot_distance, clusters = plot_cluster_count, trace = plot_trace
  )
  draw_type(x, type, types, ...)
}

#' @rdname plot.cp_fit
#' @method autoplot cp_fit
#' @rawNamespace S3method(ggplot2::autoplot,cp_fit)
autoplot.cp_fit <- function(object, type = "similarity", ...) { # nolint: object_name_linter.
  plot.cp_fit(object, type, ...)
}

plot_distance <- function(fit, n = 4000, seed = fit$settings$seed) {
  distances <- distance_draws(fit, n, seed)
  top <- max(unlist(distances))
  width <- if (fit$prior$distance == "count") 1 / length(fit$prior$centers) else top / 40
  width <- if (top == 0) 1 else width
  titles <- c(base = "Without the expert (psi = 0)", prior = "Prior", posterior = "Posterior")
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
  with_size(plot, height = 3.6)
}

plot_cluster_count <- function(fit) {
  counts <- cp_cluster_count(fit)
  plot <- ggplot2::ggplot(counts, ggplot2::aes(.data$clusters, .data$probability)) +
    ggplot2::geom_col(fill = safe_colours[["blue"]], width = 0.8) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::expand_limits(x = pmax(range(counts$clusters) + c(-1.4, 1.4), 0.6)) +
    ggplot2::labs(x = "Number of clusters", y = "Posterior probability") +
    plot_theme(panel.grid.major.x = ggplot2::element_blank())
  with_size(plot, 5, 2.2)
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  round(breaks[abs(breaks - round(breaks)) < 1e-9 & breaks > 0])
}

plot_trace <- function(fit, variable = NULL) {
  parameters <- pick_variables(fit, if (is.null(variable)) traced_variables(fit) else variable)
  shown <- utils::head(parameters, 24)
  chains <- count_chains(fit)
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
    wrapped_facets(nrow(shown), 2, "free_y", width = 40) +
    ggplot2::scale_colour_manual(
      "Chain", values = category_colours(chains),
      guide = if (chains %in% 2:8) {
        ggplot2::guide_legend(nrow = 1, override.aes = list(linewidth = 1.5, alpha = 1))
      } else {
        "none"
      }
    ) +
    ggplot2::labs(x = "Draw after warm-up", y = NULL, caption = plot_caption(
      if (is.null(variable)) "The parameters shown are those with the least effective sample size.",
      if (count_imputations(fit) > 1) "Chains of different imputations need not overlap.",
      if (nrow(shown) < nrow(parameters)) {
        sprintf("The first %d of %d variables are shown.", nrow(shown), nrow(parameters))
      },
      if (length(kept) < stored) sprintf("Each chain is thinned to %d draws.", length(kept))
    )) +
    panel_theme()
  with_size(plot, height = 1 + 0.85 * ceiling(nrow(shown) / 2))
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
