#' Which items go together
#'
#' `cp_similarity()` gives the posterior probability that two items share a cluster.
#' `cp_partition()` gives the one partition that best represents the posterior, and
#' `cp_partition_draws()` gives every sampled partition. See [cp_glossary] for the terms used here.
#'
#' @details
#' With `loss = "vi"` or `"binder"`, `cp_partition()` looks for the partition whose average distance
#' from the sampled partitions is smallest. Binder's loss tends to put uncertain items in clusters
#' of their own, and the variation of information tends to give fewer clusters.
#'
#' The search follows Dahl, Johnson and Müller (2022), and can find a partition that was never
#' sampled. It gives the same answer every time, and does not use R's random numbers. If the number
#' of items times the number of distinct partitions exceeds two million, it uses evenly spaced draws
#' up to that size.
#'
#' `loss = "map"` gives the partition that was sampled most often. With many items no partition
#' recurs often, which makes this a poor summary; [cp_top_partitions()] shows how probable it is.
#'
#' @inheritParams cp_diagnostics
#' @param loss (`character(1)`) `"vi"` for the variation of information, `"binder"`, or `"map"` for
#'   the most probable partition.
#' @param starts (`integer(1)` or `NULL`) How many starts the search makes. `NULL` makes up to 32,
#'   and fewer if they agree or the problem is large.
#' @return
#' * `cp_similarity()`: a symmetric matrix, items by items, in the center's order.
#' * `cp_partition()`: a named integer vector, with clusters numbered in order of first appearance.
#' * `cp_partition_draws()`: an integer matrix with a row for each draw, chain after chain, and a
#'   column for each item. Its clusters are numbered in the same way.
#' @references Dahl, Johnson and Müller (2022). Search algorithms and loss functions for Bayesian
#'   clustering. *Journal of Computational and Graphical Statistics* 31(4), 1189-1201.
#' @seealso [cp_credible_ball()] for the uncertainty about the estimate.
#' @eval example_fit("cp_partition(fit)", "round(cp_similarity(fit), 2)")
#' @export
cp_partition <- function(fit, loss = "vi", starts = NULL) {
  fit <- check_fit(fit)
  loss <- check_choice(loss, "loss", c("vi", "binder", "map"))
  if (!is.null(starts)) starts <- check_count(starts, "starts")
  partitions <- fit$draws$partition
  labels <- if (loss == "map") {
    partitions[distinct_partitions(partitions)$row[1], ]
  } else if (loss == "vi" && is.null(starts)) {
    fit$diagnostics$estimate
  } else {
    search_partition(partitions, loss, starts)
  }
  stats::setNames(as.integer(labels), fit$items)
}

#' @rdname cp_partition
#' @export
cp_partition_draws <- function(fit) {
  fit <- check_fit(fit)
  partitions <- fit$draws$partition
  dimnames(partitions) <- list(NULL, fit$items)
  partitions
}

# The first `row` of each distinct partition and its `probability`, the most frequent first.
distinct_partitions <- function(partitions) {
  # Labels are packed into a double for as long as that is exact, and then renumbered.
  base <- max(partitions) + 1
  key <- numeric(nrow(partitions))
  bound <- 1
  for (item in seq_len(ncol(partitions))) {
    if (bound * base > 2^52) {
      key <- match(key, key)
      bound <- length(key) + 1
    }
    key <- key * base + partitions[, item]
    bound <- bound * base
  }
  counts <- tabulate(match(key, key), length(key))
  row <- which(counts > 0)
  row <- row[order(-counts[row])]
  list(row = row, probability = counts[row] / length(key))
}

# `most` bounds the labels sent, and with them the JVM's memory.
search_partition <- function(partitions, loss, starts = NULL, most = 4 * piece_size) {
  distinct <- distinct_partitions(partitions)
  # By the triangle inequality, nothing beats a partition that holds most of the probability.
  if (distinct$probability[1] > 0.5) {
    return(unname(partitions[distinct$row[1], ]))
  }
  room <- max(most %/% ncol(partitions), 1)
  if (length(distinct$row) > room) {
    partitions <- partitions[evenly_spaced(nrow(partitions), room), , drop = FALSE]
    distinct <- distinct_partitions(partitions)
  }
  jvm_call("summary.partition", list(
    labels = partitions[distinct$row, ], weights = distinct$probability, loss = loss,
    starts = if (is.null(starts)) 32L else starts, budget = if (is.null(starts)) 3e6 else Inf
  ))$labels
}
