#' Print and summarise a fit
#'
#' `print()` shows the model, the estimated clusters and whether the chains converged. `summary()`
#' adds the data of each item, the items that left their expert group, and the odds ratios.
#' Neither needs Java, so a saved fit can be read anywhere.
#'
#' @param x,object (`cp_fit`) A fit made by [cp_fit()]; for the last method, its summary.
#' @param level (`numeric(1)`) The probability of the credible intervals.
#' @param max_rows (`integer(1)`) The most rows that a table prints. When the effects by item have
#'   more, they are printed by cluster; when those have more too, only the clearest.
#' @param ... Not used.
#' @return `summary()` returns a list of class `summary.cp_fit`, with the data frames `items`,
#'   `cluster_count`, `departures`, `effects`, `cluster_effects` and `hyperparameters`, the
#'   `partition`, and the counts of `dropped` rows. The effects are odds ratios unless the model is
#'   Gaussian or has no covariates.
#' @eval example_fit("fit", "summary(fit)")
#' @export
summary.cp_fit <- function(object, level = 0.95, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  level <- check_level(level)
  partition <- cp_partition(object)
  structure(
    list(
      format_version = 1L, overview = fit_overview(object), level = level, partition = partition,
      items = data.frame(
        item = object$items, group = as.character(expert_groups(object)),
        cluster = unname(partition), item_data(object)
      ),
      dropped = object$model$dropped[object$model$dropped > 0],
      cluster_count = cp_cluster_count(object), departures = cp_departures(object),
      effects = reported_effects(object, level = level),
      cluster_effects = reported_effects(object, by = "cluster", level = level),
      hyperparameters = hyperparameter_table(object, level),
      problems = convergence_problems(object)
    ),
    class = "summary.cp_fit"
  )
}

#' @rdname summary.cp_fit
#' @export
print.cp_fit <- function(x, ...) {
  check_fit(x, "x")
  print_overview(fit_overview(x))
  print_clusters(cp_partition(x), cp_cluster_count(x))
  print_problems(convergence_problems(x))
  invisible(x)
}

#' @rdname summary.cp_fit
#' @export
print.summary.cp_fit <- function(x, max_rows = 100, ...) {
  max_rows <- check_count(max_rows, "max_rows")
  print_overview(x$overview)
  if (length(x$dropped) > 0) {
    say(paste("Dropped rows by item:", list_some(paste(names(x$dropped), x$dropped), max_rows)))
  }
  print_clusters(x$partition, x$cluster_count)
  if (nrow(x$items) <= max_rows) print_table("Items", x$items, max_rows)
  print_table("Items that left their expert group", format_departures(x$departures), max_rows)
  print_effects(x, max_rows)
  hyperparameters <- data.frame(
    variable = x$hyperparameters$variable, estimate = format_interval(x$hyperparameters)
  )
  print_table("Learned parts of the prior", hyperparameters, max_rows)
  print_problems(x$problems)
  invisible(x)
}

# Odds ratios where there are any; otherwise the coefficients with the intercept.
reported_effects <- function(fit, ...) {
  if (reports_ratios(fit)) cp_ratios(fit, ...) else cp_effects(fit, intercept = TRUE, ...)
}

hyperparameter_table <- function(fit, level) {
  parameters <- fit_parameters(fit)
  parameters <- parameters[parameters$kind %in% c("psi", "coef_scale"), ]
  summaries <- summarise_effects(parameter_draws(fit, parameters), level)
  data.frame(variable = parameters$variable, summaries[, 1:4, drop = FALSE])
}

fit_overview <- function(fit) {
  dropped <- sum(fit$model$dropped)
  formula <- deparse1(fit$formula)
  if (nchar(formula) > 150) formula <- paste(substr(formula, 1, 146), "...")
  c(
    Model = paste("Centered partition", model_name(fit)),
    Formula = gsub(" +", " ", formula),
    Common = if (length(fit$common_terms) > 0) list_some(fit$common_terms, 12),
    Data = describe_rows(fit),
    Control = if (has_controls(fit)) quote_labels(fit$model$control),
    Event = if (!has_controls(fit) && !is.null(fit$model$event)) quote_labels(fit$model$event),
    Missing = if (dropped > 0) paste(number_of(dropped, "row"), "dropped"),
    Prior = format(fit$prior),
    Draws = paste(
      c(
        paste(format_total(count_draws(fit)), "from", number_of(fit$settings$chains, "chain")),
        describe_convergence(fit)
      ),
      collapse = "; "
    )
  )
}

print_overview <- function(overview) {
  for (name in names(overview)) {
    label <- formatC(paste0(name, ":"), width = -9)
    width <- getOption("width") - 9
    writeLines(strwrap(overview[[name]], width, initial = label, prefix = strrep(" ", 9)))
  }
}

print_clusters <- function(partition, count, most = 20) {
  clusters <- split(names(partition), partition)
  cat(sprintf("\nEstimated partition, %s:\n", number_of(length(clusters), "cluster")))
  for (cluster in utils::head(names(clusters), most)) {
    say(sprintf("%s: %s", cluster, list_some(clusters[[cluster]], most)), indent = 2)
  }
  if (length(clusters) > most) say(sprintf("and %d more", length(clusters) - most), indent = 2)
  likely <- count[sort(utils::head(order(-count$probability), 5)), ]
  shown <- sprintf("%d (%s)", likely$clusters, format_percent(likely$probability))
  say(paste("Posterior number of clusters:", toString(shown)))
}

print_effects <- function(x, max_rows) {
  if (nrow(x$effects) <= max_rows || nrow(x$cluster_effects) == 0) {
    return(print_table("Effects by item", format_effects(x$effects, x$level), max_rows))
  }
  table <- x$cluster_effects
  title <- "Effects by cluster"
  if (nrow(table) > max_rows) {
    title <- sprintf("%s, the %d clearest of %d", title, max_rows, nrow(table))
    table <- table[sort(order(-effect_clarity(table))[seq_len(max_rows)]), ]
  }
  print_table(title, format_effects(table, x$level), max_rows)
  say("`cp_odds_ratios()` and `cp_effects()` give every effect, by item or by cluster.")
}

# How far each estimate lies from no effect, in widths of its interval.
effect_clarity <- function(table) {
  scale <- if ("prob.above.one" %in% names(table)) log else identity
  abs(scale(table$estimate)) / (scale(table$conf.high) - scale(table$conf.low))
}

print_table <- function(title, table, max_rows) {
  if (nrow(table) > 0) {
    cat("\n", title, ":\n", sep = "")
    print(utils::head(table, max_rows), row.names = FALSE, right = FALSE)
    if (nrow(table) > max_rows) cat(sprintf(" and %d more rows\n", nrow(table) - max_rows))
  }
}

print_problems <- function(problems) {
  if (length(problems) > 0) {
    cat("\nDo not rely on this fit yet (see ?cp_diagnostics):\n")
    say(problems, indent = 2)
  }
}
