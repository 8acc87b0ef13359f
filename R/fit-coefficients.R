# The draws of an item's or a cluster's coefficients. `draws$beta` has a row for each cluster of
# each draw. Under cp_alike() those are the clusters' means, and `draws$item_beta` holds the items'
# own coefficients, as draws by items by terms. `item`, `draws` and `terms` are positions.

is_alike <- function(fit) {
  !is.null(fit$draws[["item_beta"]])
}

has_intercepts <- function(fit) {
  !is.null(fit$draws[["intercept"]])
}

count_draws <- function(fit) {
  nrow(fit$draws$partition)
}

# The row of `draws$beta` that holds an item's cluster, in each draw.
cluster_rows <- function(fit, item) {
  fit$draws$first_row + fit$draws$partition[, item] - 1L
}

# The same for some draws of several items, as draws by items.
cluster_cells <- function(fit, draws, items) {
  fit$draws$first_row[draws] + fit$draws$partition[draws, items, drop = FALSE] - 1L
}

# Draws by terms, for the cluster that one item is in.
cluster_coefficients <- function(fit, item, draws = seq_len(count_draws(fit)),
                                 terms = seq_along(fit$terms)) {
  fit$draws$beta[cluster_cells(fit, draws, item), terms, drop = FALSE]
}

# Draws by terms, for one item.
item_coefficients <- function(fit, item, draws = seq_len(count_draws(fit)),
                              terms = seq_along(fit$terms)) {
  if (!is_alike(fit)) {
    return(cluster_coefficients(fit, item, draws, terms))
  }
  values <- fit$draws$item_beta[draws, item, terms]
  matrix(values, length(draws), length(terms), dimnames = list(NULL, fit$terms[terms]))
}

# Zeros where the family has no intercept.
item_intercepts <- function(fit, item, draws = seq_len(count_draws(fit))) {
  if (has_intercepts(fit)) fit$draws$intercept[draws, item] else numeric(length(draws))
}

# The posterior means, as items by clustered terms.
coefficient_means <- function(fit, draws = seq_len(count_draws(fit))) {
  twin <- if (is_alike(fit)) seq_along(fit$items) else first_twin(fit$draws$partition)
  means <- lapply(unique(twin), function(item) colMeans(item_coefficients(fit, item, draws)))
  matrix(
    unlist(means[match(twin, unique(twin))]), length(fit$items), length(fit$terms),
    byrow = TRUE, dimnames = list(fit$items, fit$terms)
  )
}
