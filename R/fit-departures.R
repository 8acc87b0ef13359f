#' Items that left their expert group
#'
#' Lists the items that the data move away from the group in which the expert put them, beginning
#' with the most probable.
#'
#' @details
#' In one draw, an item has **left** its group if it shares its cluster with fewer than half of the
#' group's other members. An item that the expert put in a group of its own has left if it is no
#' longer alone. When two whole groups merge, no item has left; [cp_similarity()] shows such merges.
#' Items whose group is `NA` are not listed, and sharing a cluster with them changes nothing.
#'
#' When a group splits into two equal halves, as a group of two does, only one half has left. The
#' half that stays is the one with the group's leading item. That is an item that usually does not
#' join other groups when the group splits, and among several such items, the one with most data.
#'
#' `joins` names another expert group if at least half of that group is in the item's cluster of
#' [cp_partition()]. If there are several, it is the one with most members there, and if there is
#' none it is `NA`. `prob.joins` is the probability that the item shares a cluster with at least
#' half of that group.
#'
#' @inheritParams cp_diagnostics
#' @param threshold (`numeric(1)`) An item is listed if the probability that it left is at least
#'   this. With 0, all items are listed.
#' @param expert (`integer(1)` or `character(1)`) Whose grouping to use, when the center is that of
#'   several experts.
#' @return A data frame with `item`, its expert `group`, the `probability` that it left, its
#'   estimated `cluster`, `joins` and `prob.joins`.
#' @eval example_fit("cp_departures(fit, threshold = 0)")
#' @export
cp_departures <- function(fit, threshold = 0.5, expert = 1) {
  fit <- check_fit(fit)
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
    held <- cluster_totals(fit, members)
    gone <- if (others == 0) everyone > 1 else held - 1 < others / 2
    gone[staying_halves(fit, members, held, everyone)] <- FALSE
    left[members] <- share_of_draws(fit, members, gone)
  }
  left
}

# In the draws that split a group into two equal halves, the cluster of its leading item. `held` and
# `everyone` count the group's members and all grouped items in each cluster.
staying_halves <- function(fit, members, held, everyone) {
  halves <- which(held == length(members) / 2)
  draws <- which(tabulate(findInterval(halves, fit$draws$first_row)) == 2)
  if (length(draws) == 0) {
    return(integer())
  }
  cells <- cluster_cells(fit, draws, members)
  joins_others <- colMeans(matrix(everyone[cells] > held[cells], length(draws))) > 0.5
  cells[, order(joins_others, -item_data(fit)[[1]][members])[1]]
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
