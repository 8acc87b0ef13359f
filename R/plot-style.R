# The look that all plots share.

utils::globalVariables(".data")

# Okabe and Ito's colours, which stay apart in every common form of colour blindness. Yellow comes
# last because it is faint on white.
safe_colours <- c(
  blue = "#0072B2", orange = "#E69F00", green = "#009E73", pink = "#CC79A7", sky = "#56B4E9",
  red = "#D55E00", black = "#000000", yellow = "#F0E442"
)

# Colours repeat beyond eight, so a plot that can have more must also label or order its groups.
category_colours <- function(n) {
  rep_len(unname(safe_colours), n)
}

# Beyond this many, items are drawn without their names.
most_named_items <- 60

plot_theme <- function(...) {
  ggplot2::theme_minimal(base_size = 10) + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(),
    panel.spacing = ggplot2::unit(12, "pt"),
    plot.background = ggplot2::element_rect(fill = "white", colour = NA),
    plot.caption = ggplot2::element_text(hjust = 0, colour = "grey30"),
    plot.caption.position = "plot",
    axis.text = ggplot2::element_text(colour = "grey15"),
    strip.text = ggplot2::element_text(face = "bold"),
    strip.clip = "off"
  ) + ggplot2::theme(...)
}

# For a matrix of tiles with so many labelled rows and columns.
tile_theme <- function(rows, columns, upright = TRUE) {
  plot_theme(
    panel.grid = ggplot2::element_blank(),
    axis.text.y = ggplot2::element_text(size = label_size(rows)),
    axis.text.x = if (upright) {
      ggplot2::element_text(size = label_size(columns), angle = 90, hjust = 1, vjust = 0.5)
    } else {
      ggplot2::element_text()
    }
  )
}

# In points, for `n` labels side by side.
label_size <- function(n) {
  max(min(9, 220 / n), 6)
}

# The inches that `n` labels take side by side.
label_span <- function(n) {
  n * label_size(n) * (if (n > most_named_items) 1.02 else 1.4) / 72
}

# About the inches that the longest of the labels takes.
label_length <- function(labels, size = label_size(length(labels))) {
  max(nchar(labels, "width"), 0) * size * 0.55 / 72
}

with_size <- function(plot, width = 7, height = 4) {
  attr(plot, "inches") <- round(c(width = width, height = height), 1)
  plot
}

plot_caption <- function(...) {
  text <- c(...)
  if (length(text) > 0) paste(strwrap(paste(text, collapse = " "), 110), collapse = "\n")
}

# Cuts the middle out of long labels, since related names tend to differ at their ends. Labels that
# would become equal keep more of their length.
shorten <- function(labels, most = 36) {
  distinct <- unique(labels)
  short <- distinct
  open <- nchar(distinct) > most
  while (any(open)) {
    long <- distinct[open]
    tail <- (most - 3) %/% 2
    cut <- paste0(substr(long, 1, most - 3 - tail), "...", substring(long, nchar(long) - tail + 1))
    short[open] <- ifelse(nchar(long) > most, cut, long)
    open <- short != distinct & short %in% short[duplicated(short)]
    most <- most + 4
  }
  short[match(labels, distinct)]
}

# Lines end after a space or a separator where there is one, and otherwise wherever they are full.
wrap_labels <- function(labels, width = 24) {
  labels <- shorten(gsub("\\s+", " ", as.character(labels)), 3 * width - 6)
  line <- sprintf(".{1,%1$d}$|.{1,%2$d}[ _,:.-]|.{%1$d}", width, width - 1)
  lines <- regmatches(labels, gregexpr(line, labels, perl = TRUE))
  vapply(lines, function(x) paste(trimws(x), collapse = "\n"), "")
}

# A panel for each level of `panel`. Together they are `inches` wide.
wrapped_facets <- function(panels, columns = 3, scales = "free_x", inches = 6.2) {
  columns <- facet_columns(panels, columns)
  width <- floor((inches / columns - 0.2) * 13)
  ggplot2::facet_wrap(
    "panel", ncol = columns, scales = scales,
    labeller = ggplot2::as_labeller(function(x) wrap_labels(x, width))
  )
}

# Four panels look better as a square than as three and one.
facet_columns <- function(panels, columns) {
  ceiling(panels / ceiling(panels / columns))
}

# Odds ratios go on a log scale. They are plotted as logarithms, which cannot overflow.
effect_scale <- function(fit, scale) {
  if (!has_odds(fit)) {
    return(scale("Coefficient", n.breaks = 4))
  }
  scale("Odds ratio", breaks = ratio_breaks, labels = function(x) ratio_labels(exp(x)))
}

# Round ratios, as many as have room under a narrow panel.
ratio_breaks <- function(limits) {
  limits <- pmin(pmax(limits, -700), 700)
  inside <- function(x) x[x >= limits[1] & x <= limits[2]]
  if (diff(limits) < log(4)) {
    ratios <- pretty(exp(limits), 3)
    return(inside(log(ratios[ratios > 0])))
  }
  decades <- seq(floor(limits[1] / log(10)), ceiling(limits[2] / log(10)))
  choices <- c(
    list(c(1, 2, 5) %o% 10^decades, c(1, 3) %o% 10^decades),
    lapply(2^(0:8), function(step) 10^decades[decades %% step == 0])
  )
  Find(function(breaks) length(breaks) <= 4, lapply(choices, function(x) inside(log(c(x)))))
}

ratio_labels <- function(x) {
  vapply(x, format, "", digits = 10, scientific = 1)
}

distance_axis <- function(prior) {
  sprintf("Distance from the center (%s)", distance_name(prior$distance))
}

# `types` is a named list of functions of `x`, whose other arguments the user may give.
draw_type <- function(x, type, types, ...) {
  type <- check_choice(type, "type", names(types))
  check_known_arguments(sprintf("The plot \"%s\"", type), types[[type]], ...)
  types[[type]](x, ...)
}
