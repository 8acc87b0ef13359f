# The look that all plots share.

utils::globalVariables(".data")

# Okabe and Ito's colours, which stay apart in every common form of colour blindness. Yellow comes
# last because it is faint on white.
safe_colours <- c(
  blue = "#0072B2", orange = "#E69F00", green = "#009E73", pink = "#CC79A7", sky = "#56B4E9",
  red = "#D55E00", black = "#000000", yellow = "#F0E442"
)

# No colour is used twice, but beyond eight they are hard to tell apart, so a plot that can have
# more must also label or order its groups.
category_colours <- function(n, palette = safe_colours) {
  more <- seq_len(max(n - length(palette), 0))
  hues <- grDevices::hcl(137.508 * more, 45, c(45, 72, 58)[more %% 3 + 1])
  c(unname(palette), hues)[seq_len(n)]
}

# Beyond this many, items are drawn without their names.
most_named_items <- 60

# How many names fit one above the other in RStudio's Plots pane, of about 5.5 by 4.5 inches.
names_in_pane <- 32

# Says where an axis of `n` names has to skip some.
crowding_note <- function(n, room = names_in_pane) {
  if (n > room) "If the picture is too small for every name, some are skipped."
}

plot_theme <- function(...) {
  ggplot2::theme_minimal(base_size = 10) + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(),
    panel.spacing = ggplot2::unit(12, "pt"),
    plot.background = ggplot2::element_rect(fill = "white", colour = NA),
    plot.caption = ggplot2::element_text(hjust = 0, colour = "grey30", size = 7),
    plot.caption.position = "plot",
    axis.text = ggplot2::element_text(colour = "grey15"),
    # ggplot2 4 would align these on the right, away from what they name.
    axis.text.y.right = ggplot2::element_text(hjust = 0),
    legend.margin = ggplot2::margin(),
    legend.box.spacing = ggplot2::unit(6, "pt"),
    legend.title = ggplot2::element_text(size = 9),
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
  max(min(9, 170 / n), 5.5)
}

# The inches that `n` labels take side by side.
label_span <- function(n) {
  n * label_size(n) * (if (n > most_named_items) 1.15 else 1.45) / 72
}

# About the inches that the longest of the labels takes.
label_length <- function(labels, size = label_size(length(labels))) {
  max(nchar(labels, "width"), 0) * size * 0.55 / 72
}

with_size <- function(plot, width = 7, height = 4) {
  attr(plot, "inches") <- round(c(width = width, height = height), 1)
  plot
}

# Lines of this width fit in RStudio's Plots pane.
plot_caption <- function(..., width = 112) {
  text <- c(...)
  if (length(text) > 0) paste(strwrap(paste(text, collapse = " "), width), collapse = "\n")
}

describe_intervals <- function(level) {
  sprintf("%s%% credible intervals", format(100 * level))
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
  labels <- shorten(gsub("\\s+", " ", as.character(labels)), 4 * width)
  line <- sprintf(".{1,%1$d}$|.{1,%2$d}[ _,:.-]|.{%1$d}", width, width - 1)
  lines <- regmatches(labels, gregexpr(line, labels, perl = TRUE))
  vapply(lines, function(x) paste(trimws(x), collapse = "\n"), "")
}

# A panel for each level of `panel`, whose titles are wrapped at `width` characters.
wrapped_facets <- function(panels, columns = 3, scales = "free_x", width = 24) {
  ggplot2::facet_wrap(
    "panel", ncol = facet_columns(panels, columns), scales = scales,
    labeller = ggplot2::as_labeller(function(x) wrap_labels(x, width))
  )
}

# For many small panels.
panel_theme <- function(...) {
  plot_theme(
    legend.position = "bottom", legend.text = ggplot2::element_text(size = 7),
    legend.key.size = ggplot2::unit(9, "pt"), panel.spacing = ggplot2::unit(6, "pt"),
    axis.title = ggplot2::element_text(size = 9), axis.text.x = ggplot2::element_text(size = 7),
    axis.text.y = ggplot2::element_text(size = 7), plot.margin = ggplot2::margin(4, 10, 4, 6),
    strip.text = ggplot2::element_text(size = 7, margin = ggplot2::margin(2, 0, 2, 0))
  ) + ggplot2::theme(...)
}

count_lines <- function(text) {
  max(lengths(strsplit(as.character(text), "\n", fixed = TRUE)), 0)
}

# Four panels look better as a square than as three and one.
facet_columns <- function(panels, columns) {
  ceiling(panels / ceiling(panels / columns))
}

# Ratios go on a log scale. They are plotted as logarithms, which cannot overflow.
effect_scale <- function(fit, scale, most = 4, title = capitalize(effect_name(fit)), ...) {
  if (!reports_ratios(fit)) {
    return(scale(title, n.breaks = most, ...))
  }
  breaks <- function(limits) ratio_breaks(limits, most)
  scale(title, breaks = breaks, labels = function(x) ratio_labels(exp(x)), ...)
}

effect_name <- function(fit) {
  if (reports_ratios(fit)) ratio_name(fit) else "coefficient"
}

capitalize <- function(text) {
  sub("^(.)", "\\U\\1", text, perl = TRUE)
}

# Round ratios, as many as have room under a narrow panel.
ratio_breaks <- function(limits, most = 4) {
  limits <- pmin(pmax(limits, -700), 700)
  inside <- function(x) x[x >= limits[1] & x <= limits[2]]
  if (diff(limits) < log(4)) {
    ratios <- pretty(exp(limits), most - 1)
    breaks <- inside(log(ratios[ratios > 0]))
    # Of too many, every other one is kept, and among them the ratio 1.
    kept <- (seq_along(breaks) - which.min(abs(breaks))) %% 2 == 0
    return(if (length(breaks) > most) breaks[kept] else breaks)
  }
  decades <- seq(floor(limits[1] / log(10)), ceiling(limits[2] / log(10)))
  choices <- c(
    list(c(1, 2, 5) %o% 10^decades, c(1, 3) %o% 10^decades),
    lapply(2^(0:8), function(step) 10^decades[decades %% step == 0])
  )
  Find(function(breaks) length(breaks) <= most, lapply(choices, function(x) inside(log(c(x)))))
}

ratio_labels <- function(x) {
  vapply(x, format, "", digits = 10, scientific = 1)
}

distance_axis <- function(prior) {
  sprintf("Distance from the expert's grouping (%s)", distance_name(prior$distance))
}

# `types` is a named list of functions of `x`, whose other arguments the user may give.
draw_type <- function(x, type, types, ...) {
  type <- check_choice(type, "type", names(types))
  check_known_arguments(sprintf("The plot \"%s\"", type), types[[type]], ...)
  types[[type]](x, ...)
}
