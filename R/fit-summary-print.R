# The sections of a printed fit and of its printed summary.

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
    table <- format_effects(x$effects, x$level, x$ratio)
    return(print_table("Effects by item", table, max_rows))
  }
  table <- x$cluster_effects
  title <- "Effects by cluster"
  if (nrow(table) > max_rows) {
    title <- sprintf("%s, the %d clearest of %d", title, max_rows, nrow(table))
    table <- table[sort(order(-effect_clarity(table))[seq_len(max_rows)]), ]
  }
  print_table(title, format_effects(table, x$level, x$ratio), max_rows)
  if (NROW(x$variation) > 0) {
    say("These are the clusters' mean effects. Each item's own effect varies about that mean.")
  }
  say(sprintf(
    "%s every effect, by item or by cluster.",
    if (is.null(x$ratio)) "`cp_effects()` gives" else "`cp_ratios()` and `cp_effects()` give"
  ))
}

print_variation <- function(x, max_rows) {
  parts <- split(x$variation, x$variation$source)
  table <- data.frame(parts$within$term, lapply(parts[c("within", "between")], format_interval))
  names(table) <- c("term", interval_title(c("Within clusters", "Between clusters"), x$level))
  scale <- if (is.null(x$ratio)) "coefficient" else paste("log", x$ratio[["name"]])
  title <- sprintf("How much the effects differ (standard deviation of the %s)", scale)
  print_table(title, table, max_rows)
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

print_cautions <- function(cautions) {
  if (length(cautions) > 0) {
    cat("\nCaution (see ?cp_cautions):\n")
    say(cautions, indent = 2)
  }
}

print_problems <- function(problems) {
  if (length(problems) > 0) {
    cat("\nDo not rely on this fit yet (see ?cp_diagnostics):\n")
    say(problems, indent = 2)
  }
}
