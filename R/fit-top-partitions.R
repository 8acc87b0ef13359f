# The most probable partitions and numbers of clusters, which share a help page with the ball.

#' @rdname cp_credible_ball
#' @export
cp_top_partitions <- function(fit, n = 5) {
  fit <- check_fit(fit)
  n <- check_count(n, "n")
  top <- lapply(distinct_partitions(fit$draws$partition), utils::head, n)
  labels <- cp_partition_draws(fit)[top$row, , drop = FALSE]
  table <- data.frame(
    probability = top$probability, cumulative = cumsum(top$probability),
    clusters = as.integer(fit$draws$clusters[top$row]), distance = fit$draws$distance[top$row],
    partition = apply(labels, 1, partition_in_words, items = fit$items)
  )
  structure(table, labels = labels)
}

#' @rdname cp_credible_ball
#' @export
cp_cluster_count <- function(fit) {
  fit <- check_fit(fit)
  counts <- tabulate(fit$draws$clusters)
  data.frame(clusters = which(counts > 0), probability = counts[counts > 0] / sum(counts))
}
