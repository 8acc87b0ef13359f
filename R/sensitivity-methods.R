# Printing and tabulating a sensitivity analysis.

#' @rdname cp_sensitivity
#' @export
print.cp_sensitivity <- function(x, ...) {
  warn_unused(...)
  first <- check_sensitivity(x)$fits[[1]]
  say(sprintf(
    "Sensitivity to psi: %s of %s", model_name(first), number_of(length(first$items), "item")
  ))
  cat("\n")
  print(format_sensitivity(x), row.names = FALSE)
  clusters <- data.frame(
    item = shorten(first$items), group = shorten(group_names(first), 16),
    t(aligned_partitions(x)), check.names = FALSE
  )
  print_table("Estimated cluster at each psi", clusters, 40)
  say(sensitivity_notes(x))
  invisible(x)
}

#' @rdname cp_sensitivity
#' @export
summary.cp_sensitivity <- function(object, ...) {
  warn_unused(...)
  check_sensitivity(object, "object")$table
}

#' @rdname cp_sensitivity
#' @export
as.data.frame.cp_sensitivity <- function(x, row.names = NULL, # nolint: object_name_linter.
                                         optional = FALSE, ...) {
  warn_unused(...)
  check_sensitivity(x)$table
}

#' @rdname cp_sensitivity
#' @export
glance.cp_sensitivity <- function(x, ...) {
  warn_unused(...)
  check_sensitivity(x)$table
}

#' @rdname cp_sensitivity
#' @export
tidy.cp_sensitivity <- function(x, ...) {
  stack_over_psi(x, tidy, ...)
}

#' @rdname cp_sensitivity
#' @export
coef.cp_sensitivity <- function(object, ...) {
  means <- lapply(check_sensitivity(object, "object")$fits, coef, ...)
  first <- means[[1]]
  array(unlist(means), c(dim(first), length(means)), c(dimnames(first), list(names(means))))
}

#' @rdname cp_odds_ratios
#' @export
cp_ratios.cp_sensitivity <- function(fit, ...) { # nolint: object_name_linter.
  stack_over_psi(fit, cp_ratios, ...)
}

#' @rdname cp_odds_ratios
#' @export
cp_odds_ratios.cp_sensitivity <- function(fit, ...) { # nolint: object_name_linter.
  stack_over_psi(fit, cp_odds_ratios, ...)
}

#' @rdname cp_odds_ratios
#' @export
cp_effects.cp_sensitivity <- function(fit, ...) { # nolint: object_name_linter.
  stack_over_psi(fit, cp_effects, ...)
}

stack_over_psi <- function(sensitivity, tabulate, ...) {
  tables <- lapply(check_sensitivity(sensitivity)$fits, tabulate, ...)
  psi <- rep(sensitivity$psi, vapply(tables, nrow, integer(1)))
  data.frame(psi, do.call(rbind, tables), row.names = NULL)
}

format_sensitivity <- function(x) {
  table <- x$table
  columns <- list(
    psi = names(x$fits), clusters = table$clusters,
    distance = sprintf("%.2f", table$mean.distance),
    `P(center)` = format_percent(table$prob.center),
    `P(overruled)` = if (!is.null(table$prob.overruled)) format_percent(table$prob.overruled),
    departures = table$departures, change = sprintf("%.2f", table$change),
    `R-hat` = sprintf("%.3f", table$max.rhat), ESS = format_total(floor(table$min.ess))
  )
  list2DF(Filter(Negate(is.null), columns))
}

# What a reader of the results must know about the fits.
sensitivity_notes <- function(x) {
  at <- function(each, applies) in_words(names(each)[vapply(each, applies, NA)], 30)
  doubted <- at(x$fits, function(fit) has_doubt(fit$prior))
  cautions <- lapply(x$fits, function(fit) names(fit_cautions(fit)))
  unequal <- at(cautions, function(kinds) "identical" %in% kinds)
  conflict <- at(cautions, function(kinds) "conflict" %in% kinds)
  unsure <- in_words(unconverged(x$fits), 30)
  c(
    character(),
    if (nzchar(doubted)) {
      sprintf("At psi = %s the prior keeps its doubt, so the data can lower the penalty.", doubted)
    },
    if (nzchar(unequal)) {
      sprintf(
        paste(
          "At psi = %s the data contradict the assumption that the items of a cluster have",
          "identical effects, so the intervals are likely to be too narrow."
        ),
        unequal
      )
    },
    if (nzchar(conflict)) {
      sprintf("At psi = %s a prior on the coefficients conflicts with the data.", conflict)
    },
    if (nzchar(unsure)) sprintf("Do not rely on the fits at psi = %s yet.", unsure)
  )
}
