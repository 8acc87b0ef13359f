# Partitions on their way to and from Java.

# The most labels in a matrix of partitions: 1 GB.
most_labels <- 2.5e8

as_first_seen <- function(labels) {
  stats::setNames(match(labels, unique(labels)), names(labels))
}

# One partition in any form of a center, as a named factor with no NA.
as_partition <- function(x, arg) {
  if (is.matrix(x) && nrow(x) != 1 && is.numeric(x)) {
    abort_argument(arg, "a single partition", x)
  }
  partition <- as_center(x, arg)
  if (anyNA(partition)) {
    cp_abort(sprintf(
      "`%s` must give every item a cluster, but has NA for %s.",
      arg, quote_labels(names(partition)[is.na(partition)])
    ))
  }
  partition
}

item_names <- function(partition) {
  if (!is_unnamed(partition)) names(partition)
}

# One partition or a matrix of them, as an integer matrix with its columns in a center's order.
as_partitions <- function(x, arg, center = NULL) {
  if (!is.matrix(x)) {
    partition <- as_partition(x, arg)
    x <- matrix(as.integer(partition), 1, dimnames = list(NULL, item_names(partition)))
  }
  if (!is.atomic(x) || ncol(x) == 0) {
    abort_argument(arg, "a matrix of labels with a column for each item", x)
  }
  if (anyNA(x)) {
    row <- which(rowSums(is.na(x)) > 0)[1]
    cp_abort(sprintf("`%s` must give every item a cluster, but has NA in row %d.", arg, row))
  }
  if (!is.integer(x)) x <- array(match(x, unique(as.vector(x))), dim(x), dimnames(x))
  if (is.null(center)) {
    return(x)
  }
  columns <- item_order(colnames(x), ncol(x), center, arg)
  if (is.unsorted(columns)) x[, columns, drop = FALSE] else x
}

# Runs an operation that gives one number for each row, on pieces that fit any heap.
by_chunks <- function(partitions, operation, arguments) {
  size <- max(1, 2^20 %/% ncol(partitions))
  values <- numeric(nrow(partitions))
  for (first in seq(1, by = size, length.out = ceiling(nrow(partitions) / size))) {
    rows <- first:min(first + size - 1, nrow(partitions))
    arguments$labels <- as.vector(t(partitions[rows, , drop = FALSE]))
    values[rows] <- jvm_call(operation, arguments)[[1]]
  }
  values
}

# Runs an operation that emits `count` rows, and adds them to its result as the matrix `rows`.
# Java's labels count from 0.
collect_rows <- function(operation, arguments, count, width, items = NULL, offset = 1L) {
  if (as.double(count) * width > most_labels) {
    cp_abort(sprintf(
      "%.4g partitions of %d items are too many to return: the limit is 250 million labels (1 GB).",
      count, width
    ), "limit")
  }
  rows <- matrix(0L, count, width, dimnames = if (!is.null(items)) list(NULL, items))
  filled <- 0
  result <- jvm_call(operation, arguments, on_batch = function(batch) {
    block <- matrix(batch$rows + offset, ncol = width, byrow = TRUE)
    rows[filled + seq_len(nrow(block)), ] <<- block
    filled <<- filled + nrow(block)
  })
  c(result, list(rows = rows))
}
