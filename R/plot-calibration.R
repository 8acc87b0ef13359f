#' Plot a calibration
#'
#' Shows how much of the prior lies near the expert's grouping, which is the center. As for
#' [plot.cp_fit()], `plot()` and `autoplot()` both return a ggplot. Neither needs Java.
#'
#' @details
#' * The plot `"distance"` shows the prior probability that the true partition lies within each
#'   distance of the center. It has a curve for each value of the argument `psi` (`numeric()`). By
#'   default these are 0 and half, once and twice the calibrated value.
#' * The plot `"psi"` shows how the probability of lying within `delta` rises as the penalty grows.
#'   It has a curve for each value of the argument `delta` (`numeric()`), which by default is the
#'   calibration's own. The axis ends at `max_psi` (`numeric(1)`). If the probabilities were
#'   simulated, a band of two standard errors shows their Monte Carlo error.
#'
#' A dot marks the probability and the distance that you asked for. If the calibration has `doubt`,
#' the curves describe the prior when the expert is trusted. See [cp_glossary] for these terms.
#'
#' @param x,object (`cp_calibration`) A calibration from [cp_calibrate()].
#' @param type (`character(1)`) `"distance"` or `"psi"`.
#' @inheritParams plot.cp_fit
#' @inherit plot.cp_fit return
#' @examples
#' calibration <- cp_calibrate(c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 3), delta = 0.7)
#' plot(calibration)
#' plot(calibration, "psi", delta = c(0, 0.7))
#' @export
plot.cp_calibration <- function(x, type = "distance", ...) {
  check_calibration(x, "x")
  draw_type(x, type, list(distance = plot_distance_curves, psi = plot_psi_curves), ...)
}

#' @rdname plot.cp_calibration
#' @method autoplot cp_calibration
#' @rawNamespace S3method(ggplot2::autoplot,cp_calibration)
autoplot.cp_calibration <- function(object, type = "distance", ...) { # nolint: object_name_linter.
  plot.cp_calibration(object, type, ...)
}

plot_distance_curves <- function(calibration, psi = NULL) {
  if (is.null(psi)) psi <- c(0, 0.5, 1, 2) * psi_span(calibration)
  psi <- check_psi_values(psi)
  support <- unique(calibration$law$distance)
  top <- 1.03 * max(law_quantile(calibration, 0.9995, psi[1]), calibration$delta, 0.01)
  # The curves jump at each possible distance. Where there are very many, a fine grid does as well.
  grid <- if (length(support) <= 1000) support[support < top] else seq(0, top, length.out = 1000)
  grid <- sort(unique(c(0, grid, calibration$delta, top)))
  table <- trusted_cdf(calibration, rep(grid, length(psi)), rep(psi, each = length(grid)))
  table$x <- table$delta
  table$curve <- factor(match(table$psi, psi), seq_along(psi), psi_labels(psi))
  plot <- calibration_canvas(table, "psi", calibration$delta, calibration) +
    ggplot2::geom_step(curve_aesthetics(), linewidth = 0.7) +
    ggplot2::labs(x = distance_axis(calibration$prior), y = "Cumulative prior probability")
  with_size(plot, 7, 4)
}

plot_psi_curves <- function(calibration, delta = calibration$delta, max_psi = NULL) {
  if (is.null(max_psi)) max_psi <- 2 * psi_span(calibration)
  grid <- seq(0, check_number(max_psi, "max_psi", min = 0, open = TRUE), length.out = 61)
  if (length(delta) == 0) abort_argument("delta", "one or more distances", delta)
  delta <- sort(unique(check_numbers(delta, "delta", 0, Inf)))
  table <- trusted_cdf(calibration, rep(delta, each = length(grid)), rep(grid, length(delta)))
  table$x <- table$psi
  table$curve <- factor(match(table$delta, delta), seq_along(delta), psi_labels(delta))
  table$margin <- 2 * replace(table$std.error, is.na(table$std.error), 0)
  plot <- calibration_canvas(table, "Distance", calibration$psi, calibration) +
    ggplot2::geom_ribbon(
      ggplot2::aes(
        ymin = pmax(.data$probability - .data$margin, 0),
        ymax = pmin(.data$probability + .data$margin, 1), group = .data$curve
      ),
      fill = "grey50", alpha = 0.25
    ) +
    ggplot2::geom_line(curve_aesthetics(), linewidth = 0.7) +
    ggplot2::labs(x = "psi", y = "Prior probability within the distance")
  with_size(plot, 7, 4)
}

trusted_cdf <- function(calibration, delta, psi) {
  cp_cdf(calibration, delta, psi, se = TRUE, doubt = 0)
}

# A penalty large enough to show its effect, also when none was needed.
psi_span <- function(calibration) {
  if (calibration$psi > 0) {
    return(calibration$psi)
  }
  signif(length(calibration$prior$items) / max(calibration$law$distance, 1e-3), 1)
}

curve_aesthetics <- function() {
  ggplot2::aes(colour = .data$curve, linetype = .data$curve)
}

calibration_canvas <- function(table, legend, aim, calibration) {
  curves <- nlevels(table$curve)
  lines <- c("solid", "42", "11", "4212", "73")
  ggplot2::ggplot(table, ggplot2::aes(.data$x, .data$probability)) +
    ggplot2::geom_hline(yintercept = calibration$prob, colour = "grey50", linewidth = 0.3) +
    ggplot2::geom_vline(xintercept = aim, colour = "grey50", linewidth = 0.3) +
    ggplot2::annotate("point", aim, calibration$prob, size = 2.5) +
    ggplot2::scale_colour_manual(legend, values = category_colours(curves)) +
    ggplot2::scale_linetype_manual(legend, values = rep_len(lines, curves)) +
    ggplot2::scale_y_continuous(limits = c(0, 1)) +
    ggplot2::labs(caption = plot_caption(sprintf(
      "The dot marks the aim: %s of the prior within a distance of %s%s, which takes psi = %s.",
      format_share(calibration$prob), describe_delta(calibration),
      when_trusted(calibration$prior), psi_labels(calibration$psi)
    ))) +
    plot_theme(legend.key.width = ggplot2::unit(26, "pt"))
}
