#' Figures for a paper
#'
#' Gives the figures of one kind, each with a caption. Where [plot.cp_fit()] draws one picture and
#' leaves out the terms that have no room, this makes as many pictures as it takes to show every
#' term. In R Markdown or Quarto, each figure is set at the size at which its labels have room.
#'
#' @details
#' `type` is any plot of [plot.cp_fit()] or [plot.cp_sensitivity()], with these differences:
#'
#' * `"forest"` and `"heatmap"` spread the terms over several figures if need be.
#' * `"curve"` gives figures for every covariate that has a spline or an interaction, and none if
#'   there is no such covariate.
#' * `"calibration"` is the plot of the fit's calibration, if it has one.
#' * `"check"` is the plot of [pp_check()], simulated with the fit's seed.
#'
#' To number the figures and the tables of [cp_table()] in a document of your own, put
#' `knitr::opts_knit$set(centpart.numbered = TRUE)` in its first chunk.
#'
#' @param x (`cp_fit` or `cp_sensitivity`) A fit, or a sensitivity analysis.
#' @param type (`character(1)`) The kind of figure.
#' @param level (`numeric(1)`) The probability of any credible intervals.
#' @param ... Further arguments of that plot, by name.
#' @return A list of ggplots, of class `cp_figures`. Each has the attributes `"caption"` and
#'   `"inches"`, which holds its width and height. Printing the list draws them all.
#' @seealso [cp_table()], [cp_methods()], [cp_report()]
#' @eval example_fit("figures <- cp_figures(fit, \"forest\")", "attr(figures[[1]], \"caption\")")
#' @export
cp_figures <- function(x, type, level = 0.95, ...) {
  over_psi <- inherits(x, "cp_sensitivity")
  x <- if (over_psi) check_sensitivity(x) else check_fit(x, "x")
  types <- if (over_psi) sensitivity_figures() else fit_figures()
  type <- check_choice(if (!missing(type)) type, "type", names(types))
  make <- types[[type]]
  check_known_arguments(sprintf("The figure \"%s\"", type), c(attr(make, "takes"), make)[[1]], ...)
  structure(make(x, level = check_level(level), ...), class = "cp_figures")
}

# Each kind is a function of the fit and `level` that gives a list of captioned plots.
fit_figures <- function() {
  list(
    similarity = one_figure(
      plot_similarity, "The posterior probability that two items share a cluster."
    ),
    flow = one_figure(plot_flow, "The expert's groups, divided among the estimated clusters."),
    forest = forest_figures, heatmap = heatmap_figures, curve = curve_figures,
    distance = one_figure(
      plot_distance, "The distance from the expert's grouping, before and after seeing the data."
    ),
    clusters = one_figure(plot_cluster_count, "The posterior of the number of clusters."),
    trace = one_figure(plot_trace, "The chains, which should overlap and show no trend."),
    calibration = calibration_figures, check = check_figures
  )
}

sensitivity_figures <- function() {
  list(
    effects = one_figure(plot_psi_effects, "Effects at each value of the penalty psi."),
    partitions = one_figure(plot_psi_partitions, "The estimated clusters at each value of psi."),
    similarity = one_figure(
      plot_psi_similarity, "The probability that two items share a cluster, at each value of psi."
    ),
    distance = one_figure(
      plot_psi_distance, "The distance from the expert's grouping and the number of clusters."
    )
  )
}

one_figure <- function(draw, title) {
  structure(takes = draw, function(x, level, ...) {
    plot <- if ("level" %in% names(formals(draw))) draw(x, level = level, ...) else draw(x, ...)
    list(captioned(plot, title))
  })
}

# Takes the plot's own notes out of the picture, and puts them after `title`.
captioned <- function(plot, title) {
  notes <- gsub("\n", " ", plot$labels$caption, fixed = TRUE)
  notes <- trimws(sub(crowding_note(Inf), "", notes, fixed = TRUE))
  caption <- paste(c(title, notes[nzchar(notes)]), collapse = " ")
  structure(plot + ggplot2::labs(caption = NULL), caption = caption, inches = attr(plot, "inches"))
}

# A figure for each even share of the levels of `key`, at most `room` of them.
paged_figures <- function(table, key, room, draw, title) {
  pages <- ceiling(nlevels(key) / room)
  page <- ceiling(as.integer(key) / ceiling(nlevels(key) / pages))
  lapply(seq_len(max(page)), function(i) {
    part <- if (max(page) > 1) sprintf(" (part %d of %d)", i, max(page))
    captioned(draw(keep_rows(table, page == i)), paste0(title, part, "."))
  })
}

forest_figures <- function(fit, level, terms = NULL, items = NULL, by = NULL, unpooled = TRUE) {
  table <- forest_table(fit, terms, items, by, level, check_flag(unpooled, "unpooled"))
  room <- if (nlevels(table$row) == 1) 40 else if (nlevels(table$row) <= 16) 10 else forest_columns
  title <- sprintf("%ss by %s", capitalize(effect_name(fit)), attr(table, "by"))
  paged_figures(table, table$term, room, function(page) draw_forest(fit, page, level, FALSE), title)
}

heatmap_figures <- function(fit, level, terms = NULL, items = NULL, by = NULL,
                            per = if (has_covariate_data(fit)) "sd" else "unit") {
  table <- heatmap_table(fit, terms, items, by, level, per)
  paged_figures(table, table$term, 50, function(page) draw_heatmap(fit, page, level), paste0(
    capitalize(effect_name(fit)), "s",
    if (per == "sd") " for one standard deviation of each covariate"
  ))
}

curve_figures <- function(fit, level, variable = curve_names(fit), reference = NULL,
                          modifier = NULL, items = NULL, by = NULL) {
  if (is.null(by) && is.null(items) && length(fit$items) <= most_named_items) by <- "item"
  figures <- lapply(variable, function(name) {
    table <- curve_table(fit, name, reference, modifier, items, by, level)
    table <- largest_clusters(fit, table, most_named_items)
    paged_figures(
      table, table$row, most_curve_panels, function(page) draw_curve(fit, page, level),
      paste("The effect of", attr(table, "variable")$label)
    )
  })
  c(list(), unlist(figures, recursive = FALSE))
}

calibration_figures <- function(fit, level) {
  lapply(Filter(Negate(is.null), list(fit[["calibration"]])), function(calibration) {
    title <- "The prior probability of lying within each distance of the expert's grouping."
    captioned(with_size(plot(calibration), 6.5, 2.8), title)
  })
}

check_figures <- function(fit, level, terms = NULL, items = NULL, ndraws = NULL) {
  if (is.null(terms) && length(all_terms(fit)) %in% 1:10) terms <- all_terms(fit)
  plot <- withr::with_seed(fit$settings$seed, pp_check(fit, terms, items, level, ndraws))
  tiers <- if (length(unique(plot$data$panel)) > 5) 2 else 1
  height <- 0.5 + tiers * (0.65 + 0.125 * length(unique(plot$data$item)))
  list(captioned(with_size(plot, 7, height), "What was observed, beside what the model predicts."))
}

#' @export
print.cp_figures <- function(x, ...) {
  warn_unused(...)
  for (figure in x) print(figure + ggplot2::labs(caption = plot_caption(attr(figure, "caption"))))
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.cp_figures <- function(x, ...) { # nolint: object_name_linter.
  warn_unused(...)
  as_knitted(unlist(lapply(x, function(figure) {
    inches <- attr(figure, "inches")
    caption <- c(sprintf("%s.", next_number("Figure")), attr(figure, "caption"))
    caption <- escape_markdown(paste(caption, collapse = " "))
    if (knitr::pandoc_to("docx")) caption <- sprintf("`%s`{=openxml}", word_run(caption, 18))
    # On paper, a figure must fit between the margins with its caption.
    scale <- if (knitr::is_html_output()) 1.25 else min(0.85, c(6.5, 7.8) / inches)
    c(sprintf("![%s](<%s>){width=%.2fin}", caption, save_figure(figure), scale * inches[[1]]), "")
  })))
}

# Saves a figure where knitr keeps those of the current chunk, and returns its path.
save_figure <- function(figure) {
  path <- knitr::fig_path("png", number = paste0("centpart-", count_in_document("file")))
  withr::local_dir(c(knitr::opts_knit$get("base.dir"), knitr::opts_knit$get("output.dir"), ".")[1])
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  inches <- attr(figure, "inches")
  grDevices::png(path, inches[[1]], inches[[2]], units = "in", res = 200)
  on.exit(grDevices::dev.off(), add = TRUE)
  print(figure)
  path
}
