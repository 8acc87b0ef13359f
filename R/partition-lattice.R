#' Combine and compare partitions
#'
#' These functions work on groupings (partitions) of the same items.
#'
#' * `cp_meet()` puts two items together only if both partitions do, so it shows what two experts
#'   agree on.
#' * `cp_join()` puts two items together if either partition does, directly or through other items.
#' * `cp_refines()` tells whether every cluster of `a` lies within a single cluster of `b`.
#' * `cp_neighbours()` lists the partitions that are reached by splitting one cluster in two, or by
#'   merging two clusters.
#'
#' In mathematical terms, these are the meet, the join and the order of the lattice of partitions,
#' and the neighbours in its Hasse diagram.
#'
#' @param a,b,x (partitions) Partitions without `NA`, each in any form that [cp_prior()] accepts as
#'   a center. Items are matched by name if both have names, and otherwise by position. Items that
#'   are named 1 to n, as in `list(c(1, 3), 2)`, have those positions.
#' @param moves (`character(1)`) Which neighbours to list: `"both"`, `"split"` or `"merge"`.
#' @return `cp_meet()` and `cp_join()` give an integer vector with the items in the order of `a`.
#'   `cp_neighbours()` gives a matrix with one partition in each row, and the splits come first. In
#'   all three, the clusters are numbered in order of first appearance. `cp_refines()` gives `TRUE`
#'   or `FALSE`.
#' @examples
#' x <- c(a = 1, b = 1, c = 1, d = 2, e = 3)
#' y <- c(a = 1, b = 1, c = 2, d = 2, e = 3)
#' cp_meet(x, y)
#' cp_join(x, y)
#' cp_refines(cp_meet(x, y), y)
#' cp_neighbours(x)
#' @name cp_lattice
NULL

#' @rdname cp_lattice
#' @export
cp_meet <- function(a, b) {
  combine_partitions("partition.meet", a, b)
}

#' @rdname cp_lattice
#' @export
cp_join <- function(a, b) {
  combine_partitions("partition.join", a, b)
}

#' @rdname cp_lattice
#' @export
cp_refines <- function(a, b) {
  a <- as_partition(a, "a")
  max(cp_meet(a, b)) == nlevels(a)
}

#' @rdname cp_lattice
#' @export
cp_neighbours <- function(x, moves = c("both", "split", "merge")) {
  x <- as_partition(x, "x")
  moves <- check_choice(moves, "moves", c("both", "split", "merge"))
  arguments <- list(
    items = length(x), labels = as.integer(x), splits = moves != "merge", merges = moves != "split"
  )
  counts <- c(sum(2^(tabulate(x) - 1) - 1), choose(nlevels(x), 2))
  count <- sum(counts[c(arguments$splits, arguments$merges)])
  collect_rows("partition.neighbours", arguments, count, length(x), item_names(x))$rows
}

combine_partitions <- function(operation, a, b) {
  a <- as_partition(a, "a")
  b <- as_partitions(as_partition(b, "b"), "b", a)
  labels <- jvm_call(operation, list(a = as.integer(a), b = as.vector(b)))$labels
  stats::setNames(labels + 1L, item_names(a))
}
