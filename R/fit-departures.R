#' Items that left their expert group
#'
#' Lists the items that the data move away from where the expert put them, the most probable
#' first.
#'
#' @details
#' In a draw, an item has **left** its group if it shares its cluster with fewer than half of the
#' group's other members. An item that the expert put alone has left if it is not alone. When two
#' whole groups merge, nobody leaves: see [cp_similarity()] for that. Items whose group is `NA` are
#' not listed, and do not count as company, since the expert did not rule it out.
#'
#' `joins` is another expert group of which at least half is in the item's cluster of
#' [cp_partition()]: the one with most members there, or `NA` if there is none. `prob.joins` is the
#' probability that the item is together with at least half of that group.
#'
#' @inheritParams cp_diagnostics
#' @param threshold (`numeric(1)`) The least probability of having left at which an item is listed;
#'   0 lists all.
#' @param expert (`integer(1)` or `character(1)`) Whose grouping to use, when the center is that of
#'   several experts.
#' @return A data frame with `item`, its expert `group`, the `probability` that it left, its
#'   estimated `cluster`, `joins` and `prob.joins`.
#' @eval example_fit("cp_departures(fit, threshold = 0)")
#' @export
cp_departures <- function(fit, threshold = 0.5, expert = 1) {
  check_fit(fit)
  threshold <- check_number(threshold, "threshold", 0, 1)
  group <- expert_groups(fit, expert)
  estimate <- unname(cp_partition(fit))
  left <- leaving_probabilities(fit, group)
  listed <- which(left >= threshold)
  listed <- listed[order(-left[listed])]
  joins <- vapply(listed, function(item) {
    company <- tabulate(group[estimate == estimate[item] & group != group[item]], nlevels(group))
    company[company < tabulate(group, nlevels(group)) / 2] <- 0
    if (any(company > 0)) which.max(company) else NA_integer_
  }, integer(1))
  data.frame(
    item = fit$items[listed], group = as.character(group[listed]), probability = left[listed],
    cluster = estimate[listed], joins = levels(group)[joins],
    prob.joins = joining_probabilities(fit, group, listed, joins)
  )
}

# An unnamed factor in the order of the fit's items.
expert_groups <- function(fit, expert = 1) {
  centers <- fit$prior$centers
  if (is.character(expert)) {
    expert <- pick_labels(check_string(expert, "expert"), names(centers), "expert")
  }
  center <- centers[[check_count(expert, "expert", max = length(centers))]]
  factor(as.character(center), levels(center), exclude = NA)
}

leaving_probabilities <- function(fit, group) {
  left <- rep(NA_real_, length(group))
  everyone <- cluster_totals(fit, which(!is.na(group)))
  for (members in split(seq_along(group), group, drop = TRUE)) {
    others <- length(members) - 1
    gone <- if (others == 0) everyone > 1 else cluster_totals(fit, members) - 1 < others / 2
    left[members] <- share_of_draws(fit, members, gone)
  }
  left
}

joining_probabilities <- function(fit, group, items, joins) {
  joined <- rep(NA_real_, length(items))
  for (target in unique(joins[!is.na(joins)])) {
    members <- which(as.integer(group) == target)
    at <- which(joins == target)
    holds_half <- cluster_totals(fit, members) >= length(members) / 2
    joined[at] <- share_of_draws(fit, items[at], holds_half)
  }
  joined
}

# For each item, how often its cluster is one of those marked in `marked`.
share_of_draws <- function(fit, items, marked) {
  vapply(items, function(item) mean(marked[cluster_rows(fit, item)]), numeric(1))
}
