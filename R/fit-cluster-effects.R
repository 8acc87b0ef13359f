# Effects per cluster of a fixed partition, by the rule stated in ?cp_odds_ratios.

# `rows` are the coefficients of any one item, and the common ones.
cluster_table <- function(fit, rows, labels, clusters, level) {
  own <- rows[rows$kind != "common", ]
  mass <- item_data(fit)[[1]]
  tables <- lapply(clusters, function(cluster) {
    members <- which(labels == cluster)
    draws <- representative_draws(fit, own, representatives(fit, members, mass[members]))
    data.frame(
      cluster = rep(cluster, nrow(own)), items = rep(toString(fit$items[members]), nrow(own)),
      term = own$term_name, summarise_effects(draws, level)
    )
  })
  common <- coefficient_table(fit, rows[rows$kind == "common", ], level)
  names(common)[1] <- "items"
  table <- do.call(rbind, c(tables, list(cbind(cluster = rep(NA, nrow(common)), common))))
  rownames(table) <- NULL
  table
}

# In each draw, the first of `members` in the cluster that holds most of their mass.
representatives <- function(fit, members, mass) {
  held <- cluster_totals(fit, members, mass)
  best <- rep(members[1], count_draws(fit))
  most <- held[cluster_rows(fit, members[1])]
  for (member in members[-1]) {
    here <- held[cluster_rows(fit, member)]
    best[here > most] <- member
    most <- pmax(most, here)
  }
  best
}

# The mass of `members` in each cluster of each draw, indexed by cluster_rows().
cluster_totals <- function(fit, members, mass = rep(1, length(members))) {
  last <- count_draws(fit)
  totals <- numeric(fit$draws$first_row[last] + max(fit$draws$partition[last, ]) - 1L)
  for (i in seq_along(members)) {
    rows <- cluster_rows(fit, members[i])
    totals[rows] <- totals[rows] + mass[i]
  }
  totals
}

representative_draws <- function(fit, parameters, item) {
  cells <- cbind(seq_along(item), item)
  rows <- fit$draws$first_row + fit$draws$partition[cells] - 1L
  read <- function(kind, term) {
    switch(kind,
      beta = fit$draws$beta[rows, term],
      sigma = fit$draws$sigma[rows],
      intercept = fit$draws$intercept[cells]
    )
  }
  .mapply(read, parameters[c("kind", "term")], NULL)
}
