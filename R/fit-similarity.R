# How often two items share a cluster.

#' @rdname cp_partition
#' @export
cp_similarity <- function(fit) {
  fit <- check_fit(fit)
  similarity_matrix(fit, seq_along(fit$items))
}

similarity_matrix <- function(fit, items) {
  together <- matrix(0, length(items), length(items))
  counts <- pair_counts(fit$draws$partition[, items, drop = FALSE])
  together[upper.tri(together)] <- counts / count_draws(fit)
  together <- together + t(together)
  diag(together) <- 1
  dimnames(together) <- list(fit$items[items], fit$items[items])
  together
}

# In how many rows each pair of columns is equal, in the order of upper.tri().
pair_counts <- function(partitions) {
  items <- ncol(partitions)
  # R does a small table faster than it calls Java, and a larger one faster than it starts Java.
  if (as.double(items) * length(partitions) <= if (java_is_running()) 1e6 else 4e8) {
    return(unlist(lapply(seq_len(items), function(item) {
      colSums(partitions[, seq_len(item - 1), drop = FALSE] == partitions[, item])
    }), use.names = FALSE))
  }
  counts <- 0
  for (rows in in_pieces(seq_len(nrow(partitions)), items, 4 * piece_size)) {
    labels <- partitions[rows, ]
    counts <- counts + jvm_call("summary.similarity", list(labels = labels, items = items))$counts
  }
  counts
}
