# The effect of one covariate over its range, against a reference value, in each item or cluster and
# at each value of a covariate that modifies it.

most_curve_panels <- 20

plot_curve <- function(fit, variable = NULL, reference = NULL, modifier = NULL, items = NULL,
                       by = NULL, level = 0.95) {
  table <- curve_table(fit, variable, reference, modifier, items, by, level)
  draw_curve(fit, largest_clusters(fit, table, most_curve_panels), level)
}

curve_table <- function(fit, variable, reference, modifier, items, by, level) {
  if (length(all_terms(fit)) == 0 || !has_covariate_data(fit)) {
    cp_abort("A curve needs a covariate's values, and this fit has none. Use the forest plot.")
  }
  if (is.null(variable)) {
    known <- model_variables(fit)
    variable <- c(curve_names(fit), names(Filter(has_values, known)), names(known))[1]
  }
  variables <- model_variables(fit, curved = check_string(variable, "variable"))
  variable <- pick_covariate(fit, variables, variable, "variable")
  if (any(variable$terms %in% aliased_terms(fit, variables))) {
    cp_abort(sprintf(
      "No curve can be drawn for %s, because the data could not estimate all of its coefficients.",
      quote_labels(variable$name)
    ))
  }
  partners <- modifier_names(variable, variables)
  for (name in partners) pick_covariate(fit, variables, name, "variable")
  if (!is.null(modifier) && !check_string(modifier, "modifier") %in% partners) {
    cp_abort(sprintf(
      "`modifier` must have an interaction with %s in the model. %s", quote_labels(variable$name),
      if (length(partners) > 0) sprintf("These have: %s.", quote_labels(partners)) else "None has."
    ))
  }
  modifier <- if (length(partners) > 0) variables[[c(modifier, partners)[1]]]
  reference <- curve_reference(fit, variable, reference)
  grid <- list(curve_values(fit, variable, reference))
  if (!is.null(modifier)) grid[[2]] <- lines_at(fit, modifier)
  grid <- expand.grid(grid, stringsAsFactors = FALSE)
  names(grid) <- c(variable$name, modifier$name)
  weights <- fitted_design(fit, variables, grid) -
    fitted_design(fit, variables, replace(grid, 1, reference))
  many <- length(pick_labels(items, fit$items, "items")) > most_curve_panels
  chosen <- if (!is.null(by)) by else if (many) "cluster" else "item"
  table <- summarise_comparisons(fit, weights, chosen, items, level, together = TRUE)
  table$value <- grid[[1]][table$comparison]
  lines <- if (is.null(modifier)) character(nrow(grid)) else value_text(modifier, grid[[2]])
  table$line <- in_order_seen(lines)[table$comparison]
  held <- variables[setdiff(partners, modifier$name)]
  structure(
    with_rows(fit, table, chosen), by = chosen, variable = variable, modifier = modifier$label,
    notes = c(
      sprintf(
        "Each value of %s is compared with %s%s.", variable$label, value_text(variable, reference),
        if (is.null(modifier)) "" else paste(", at the same value of", modifier$label)
      ),
      if (length(held) > 0) sprintf("The results hold at %s.", describe_references(held)),
      grouping_notes(fit, chosen, is.null(by) && many)
    )
  )
}

# The covariates that a forest plot cannot show in full: curves, and those with an interaction.
curve_names <- function(fit) {
  variables <- model_variables(fit)
  known <- names(Filter(has_values, variables))
  curved <- vapply(variables, function(variable) variable$kind == "curve", NA)
  partners <- lapply(variables, modifier_names, variables)
  aliased <- aliased_terms(fit, variables)
  wanted <- vapply(names(variables), FUN.VALUE = NA, function(name) {
    all(c(name, partners[[name]]) %in% known) && !any(variables[[name]]$terms %in% aliased)
  }) & (curved | lengths(partners) > 0)
  as.character(names(variables)[wanted][order(!curved[wanted])])
}

pick_covariate <- function(fit, variables, name, arg) {
  variable <- variables[[pick_labels(name, names(variables), arg)]]
  if (!has_values(variable)) {
    cp_abort(c(
      sprintf("No curve can be drawn that involves %s.", quote_labels(name)),
      if (is.null(fit$model[["data"]])) {
        "This fit was saved by centpart 0.1.0, which did not keep its values. Fit the model again."
      } else {
        paste(
          "It must be a column of numbers or categories whose terms can be computed for any one",
          "value, and it cannot be in `I(a - mean(a))` or `I(a * b)`; write `scale(a)` or `a * b`.",
          "If its terms use a package such as splines, load that package first."
        )
      }
    ))
  }
  variable
}

curve_reference <- function(fit, variable, reference) {
  if (is.null(reference)) {
    return(variable$values[1])
  }
  if (variable$kind != "levels") {
    limits <- range(variable_column(variable, fit))
    return(check_number(reference, "reference", limits[1], limits[2]))
  }
  known <- c(value_text(variable), as_labels(variable$values))
  if (length(reference) != 1) abort_argument("reference", "one level", reference)
  rep(variable$values, 2)[pick_labels(reference, known, "reference")]
}

# From the 1st to the 99th percentile, since the few values beyond would set the scale.
curve_values <- function(fit, variable, reference) {
  if (variable$kind == "levels") {
    return(variable$values)
  }
  x <- variable_column(variable, fit)
  limits <- typical_values(fit, x, c(0.01, 0.99))
  if (limits[1] == limits[2]) limits <- range(x)
  few <- length(unique(x)) <= 10
  sort(unique(c(reference, if (few) x else seq(limits[1], limits[2], length.out = 41))))
}

lines_at <- function(fit, modifier) {
  if (modifier$kind == "levels") {
    return(modifier$values)
  }
  x <- variable_column(modifier, fit)
  values <- unique(typical_values(fit, x, c(0.1, 0.5, 0.9)))
  if (length(values) > 1) values else range(x)
}

draw_curve <- function(fit, table, level) {
  variable <- attr(table, "variable")
  modifier <- attr(table, "modifier")
  table$panel <- table$row
  panels <- nlevels(table$panel)
  columns <- if (panels > 12) 5 else 4
  interval <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
  layers <- if (variable$kind == "levels") {
    table$value <- factor(value_text(variable, table$value), value_text(variable))
    side <- ggplot2::position_dodge(0.6)
    list(
      ggplot2::geom_linerange(interval, position = side, linewidth = 0.4),
      ggplot2::geom_point(position = side, size = 1.1),
      ggplot2::scale_x_discrete(
        labels = function(x) shorten(x, 20),
        guide = ggplot2::guide_axis(angle = if (sum(nchar(levels(table$value))) > 14) 40)
      )
    )
  } else {
    list(
      ggplot2::geom_ribbon(interval, colour = NA, alpha = 0.18),
      ggplot2::geom_line(linewidth = 0.5),
      ggplot2::scale_x_continuous(n.breaks = 4, guide = ggplot2::guide_axis(check.overlap = TRUE))
    )
  }
  plot <- ggplot2::ggplot(
    table, ggplot2::aes(.data$value, .data$estimate, colour = .data$line, fill = .data$line)
  ) +
    no_effect_line(ggplot2::geom_hline, yintercept = 0) + layers +
    wrapped_facets(panels, columns, "fixed", width = 80 %/% facet_columns(panels, columns)) +
    effect_scale(fit, ggplot2::scale_y_continuous, title = curve_title(fit)) +
    ggplot2::scale_colour_manual(
      modifier, values = category_colours(nlevels(table$line)), aesthetics = c("colour", "fill"),
      guide = if (is.null(modifier)) "none" else "legend"
    ) +
    ggplot2::labs(x = variable$label, caption = plot_caption(
      sprintf("Posterior means and %s.", describe_intervals(level)), attr(table, "notes")
    )) +
    panel_theme()
  with_size(plot, 7, max(1.3 + ceiling(panels / columns), 3.2))
}

curve_title <- function(fit) {
  if (reports_ratios(fit)) capitalize(ratio_name(fit)) else "Difference from the reference"
}
