# Phrases and number formats that the printed summaries, the plots and the report share.

say <- function(text, indent = 0) {
  writeLines(strwrap(text, getOption("width"), indent = indent, exdent = indent + 2))
}

# Three significant digits, each number on its own.
format_figure <- function(x, digits = 3) {
  vapply(x, function(value) format(signif(value, digits), scientific = 4), character(1))
}

format_total <- function(x) {
  mark <- if (getOption("OutDec") == ",") " " else ","
  format(x, big.mark = mark, scientific = FALSE, trim = TRUE)
}

# Rounding never turns doubt into certainty.
format_percent <- function(x) {
  text <- sprintf("%.0f%%", 100 * x)
  text[x > 0 & text == "0%"] <- "<1%"
  text[x < 1 - 1e-12 & text == "100%"] <- ">99%"
  replace(text, is.na(x), "")
}

# As many decimals as show two digits of the interval's width, and at least two.
format_interval <- function(table) {
  width <- pmin(table$conf.high - table$conf.low, abs(table$estimate))
  decimals <- as.integer(pmin(pmax(1 - floor(log10(width)), 2), 8))
  decimals[!is.finite(width) | width == 0] <- 2L
  show <- function(x) {
    tiny <- x != 0 & abs(x) < 10^-decimals & abs(x) < width * 1e-3
    ifelse(abs(x) >= 1e6 | tiny, sprintf("%.1e", x), sprintf("%.*f", decimals, x))
  }
  sprintf("%s (%s to %s)", show(table$estimate), show(table$conf.low), show(table$conf.high))
}

number_of <- function(n, noun) {
  sprintf("%s %s%s", format_total(n), noun, if (n == 1) "" else "s")
}

list_some <- function(labels, most) {
  shown <- toString(utils::head(labels, most))
  if (length(labels) > most) sprintf("%s and %d more", shown, length(labels) - most) else shown
}

partition_in_words <- function(labels, items = names(labels), most = Inf) {
  blocks <- vapply(split(items, labels), list_some, character(1), most = most)
  paste0("{", blocks, "}", collapse = " ")
}

distance_name <- function(distance) {
  switch(distance,
    vi = "variation of information, bits",
    binder = "Binder's distance",
    count = "difference in the number of clusters",
    sizes = "distance between cluster sizes"
  )
}

model_name <- function(fit) {
  family_of(fit)$title
}

describe_rows <- function(fit) {
  family_of(fit)$describe_data(fit)
}

describe_convergence <- function(fit) {
  worst <- worst_diagnostics(fit)
  if (nrow(worst$rhat) == 0 || nrow(worst$ess) == 0) {
    return(character())
  }
  sprintf(
    "R-hat at most %.3f, bulk effective sample size at least %s%s",
    ceiling(1000 * worst$rhat$rhat) / 1000, format_total(floor(worst$ess$ess_bulk)),
    if (count_imputations(fit) > 1) " within each imputation" else ""
  )
}

# A table of cp_effects() or cp_ratios() as text, for a reader. `ratio` is the family's.
format_effects <- function(table, level, ratio = NULL) {
  if (is.null(ratio)) ratio <- odds_ratio()
  ratios <- "prob.above.one" %in% names(table)
  keys <- table[intersect(c("psi", "item", "cluster", "term"), names(table))]
  if ("cluster" %in% names(keys)) keys$cluster <- ifelse(is.na(keys$cluster), "all", keys$cluster)
  name <- if (ratios) sub("^(.)", "\\U\\1", ratio[["name"]], perl = TRUE) else "Estimate"
  keys[[interval_title(name, level)]] <- format_interval(table)
  # No finite run can show that an effect's sign is certain.
  chance <- if (ratios) table$prob.above.one else table$prob.positive
  chance <- format_percent(pmin(pmax(chance, 1e-6), 1 - 1e-6))
  title <- if (ratios) sprintf("P(%s > 1)", ratio[["short"]]) else "P(> 0)"
  keys[[title]] <- replace(chance, table$term == "(Sigma)", "")
  keys
}

interval_title <- function(name, level) {
  sprintf("%s (%s%% CrI)", name, format(100 * level))
}

format_departures <- function(table) {
  data.frame(
    item = table$item, `expert group` = table$group, `P(left)` = format_percent(table$probability),
    joins = ifelse(is.na(table$joins), "", table$joins),
    `P(joins)` = format_percent(table$prob.joins),
    check.names = FALSE
  )
}
