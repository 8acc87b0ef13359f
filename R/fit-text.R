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
  switch(fit$family,
    binomial = "logistic regression",
    multinomial = "multinomial logistic regression",
    gaussian = "linear regression"
  )
}

describe_rows <- function(fit) {
  totals <- colSums(item_data(fit))
  items <- number_of(length(fit$items), "item")
  if (has_controls(fit)) {
    controls <- sum(column_or(fit$model, "weights", 1)[fit$model$item == 0])
    return(sprintf(
      "%s of %s and %s", number_of(totals[["cases"]], "case"), items,
      number_of(controls, "shared control")
    ))
  }
  paste0(
    number_of(totals[["observations"]], "observation"),
    if (has_odds(fit)) paste(" with", number_of(totals[["events"]], "event")),
    if (fit$model$layout == "rows") ", each row an item" else paste(" in", items)
  )
}

describe_convergence <- function(fit) {
  worst <- worst_diagnostics(fit)
  if (nrow(worst$rhat) == 0 || nrow(worst$ess) == 0) {
    return(character())
  }
  sprintf(
    "R-hat at most %.3f, bulk effective sample size at least %s",
    ceiling(1000 * worst$rhat$rhat) / 1000, format_total(floor(worst$ess$ess_bulk))
  )
}

# A table of cp_effects() or cp_odds_ratios() as text, for a reader.
format_effects <- function(table, level) {
  odds <- "prob.above.one" %in% names(table)
  keys <- table[intersect(c("psi", "item", "cluster", "term"), names(table))]
  if ("cluster" %in% names(keys)) keys$cluster <- ifelse(is.na(keys$cluster), "all", keys$cluster)
  title <- sprintf("%s (%s%% CrI)", if (odds) "Odds ratio" else "Estimate", format(100 * level))
  keys[[title]] <- format_interval(table)
  # No finite run can show that an effect's sign is certain.
  chance <- if (odds) table$prob.above.one else table$prob.positive
  chance <- format_percent(pmin(pmax(chance, 1e-6), 1 - 1e-6))
  keys[[if (odds) "P(OR > 1)" else "P(> 0)"]] <- replace(chance, table$term == "(Sigma)", "")
  keys
}

format_departures <- function(table) {
  data.frame(
    item = table$item, `expert group` = table$group, `P(left)` = format_percent(table$probability),
    joins = ifelse(is.na(table$joins), "", table$joins),
    `P(joins)` = format_percent(table$prob.joins),
    check.names = FALSE
  )
}
