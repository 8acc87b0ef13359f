# cp_heterogeneity() for a reader. Its warning becomes part of the caption.
table_heterogeneity <- function(fit, level = 0.95, ...) {
  found <- suppressWarnings(
    cp_heterogeneity(fit, level, ...), classes = "centpart_warning_heterogeneity"
  )
  caution <- attr(found, "caution")
  omitted <- all_terms(fit) %in% found$term & basis_columns(fit)
  found <- found[!found$term %in% all_terms(fit)[omitted], ]
  comparisons <- fit_comparisons(fit)
  labels <- comparisons$label[match(found$term, comparisons$term)]
  table <- data.frame(term = ifelse(is.na(labels), found$term, labels))
  table[[interval_title("SD", level)]] <- format_interval(data.frame(found, estimate = found$sd))
  if (is_alike(fit)) {
    table$within <- formatC(found$sd.within, 2, format = "fg", flag = "#")
    table$between <- formatC(found$sd.between, 2, format = "fg", flag = "#")
  }
  threshold <- !all(is.na(found$prob.exceeds))
  # No finite run can show that a probability is 0 or 1.
  chance <- format_percent(pmin(pmax(found$prob.exceeds, 1e-6), 1 - 1e-6))
  if (threshold) table[["P(large)"]] <- chance
  tested <- !is.na(found$statistic)
  table[["chi-square (df)"]] <- ifelse(tested, sprintf("%.1f (%d)", found$statistic, found$df), "")
  table$p <- ifelse(tested, format_p_value(found$p.value), "")
  list(table = table, caption = c(
    sprintf(
      "How much each effect differs between items: the standard deviation (SD) of their %ss%s.",
      paste0(if (reports_ratios(fit)) "log ", effect_name(fit)),
      if (is_alike(fit)) ", with its parts within and between clusters" else ""
    ),
    if (threshold) describe_threshold(...),
    "The last two columns are the classical test that the effect is the same in all items.",
    caution,
    if (anyNA(labels)) "A term that is not named in words is a coefficient of the model.",
    if (any(omitted)) describe_omitted_basis(column_terms(fit)[omitted])
  ))
}

describe_threshold <- function(ratio = formals(cp_heterogeneity)$ratio, difference = NULL, ...) {
  limits <- sprintf("log(%s)", format_figure(ratio))
  if (!is.null(difference)) limits <- format_figure(difference)
  sprintf(
    "P(large) is the probability that the SD, for one unit of the term, exceeds %s.",
    if (length(limits) == 1) limits else "the threshold that was set for it"
  )
}

format_p_value <- function(p) {
  ifelse(p < 0.001, "<0.001", sprintf("%.*f", 2L + (p < 0.1 & !is.na(p)), p))
}
