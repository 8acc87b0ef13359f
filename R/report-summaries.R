# Estimates of weighted sums of coefficients, such as those of fit_comparisons().

# The posterior of each row of `weights`, with the columns of cp_effects() and the row's number as
# `comparison`. A comparison of common terms alone appears once, unless the rows belong `together`
# and another of them differs between items.
summarise_comparisons <- function(fit, weights, by, items, level, together = FALSE) {
  level <- check_level(level)
  picked <- pick_labels(items, fit$items, "items")
  partition <- unname(cp_partition(fit))
  clustered <- weights[, seq_along(fit$terms), drop = FALSE]
  used <- which(colSums(clustered != 0) > 0)
  varies <- rowSums(clustered != 0) > 0
  if (together) varies[] <- any(varies)
  common <- matrix(0, count_draws(fit), nrow(weights))
  if (length(fit$common_terms) > 0) {
    columns <- length(fit$terms) + seq_along(fit$common_terms)
    common <- tcrossprod(fit$draws$common, weights[, columns, drop = FALSE])
  }
  summarise <- function(draws, rows) {
    draws <- lapply(seq_len(ncol(draws)), function(j) draws[, j])
    cbind(comparison = which(rows), summarise_effects(draws, level))
  }
  by_item <- check_choice(by, "by", c("item", "cluster")) == "item"
  units <- if (!any(varies)) integer() else if (by_item) picked else unique(partition[picked])
  size <- item_data(fit)[[1]]
  summaries <- lapply(units, function(unit) {
    draws <- if (by_item) {
      item_coefficients(fit, unit, terms = used)
    } else {
      estimated_cluster_draws(fit, which(partition == unit), size, used)
    }
    own <- tcrossprod(draws, clustered[varies, used, drop = FALSE])
    summarise(own + common[, varies, drop = FALSE], varies)
  })
  shared <- if (!all(varies)) summarise(common[, !varies, drop = FALSE], !varies)
  unit <- c(rep(units, each = sum(varies)), rep(NA, sum(!varies)))
  data.frame(
    item = if (by_item) replace(fit$items[unit], is.na(unit), common_item) else NA_character_,
    cluster = if (by_item) partition[unit] else unit, do.call(rbind, c(summaries, list(shared))),
    row.names = NULL
  )
}

# Draws by `terms` for the cluster of `members`, by the rule that cp_ratios() follows.
estimated_cluster_draws <- function(fit, members, size, terms) {
  chosen <- representatives(fit, members, size[members])
  values <- matrix(0, length(chosen), length(terms))
  for (draws in split(seq_along(chosen), chosen)) {
    values[draws, ] <- cluster_coefficients(fit, chosen[draws[1]], draws, terms)
  }
  values
}
