#' The lattice of partitions
#'
#' A partition *refines* another if each of its clusters lies within one of the other's. The *meet*
#' of two partitions is the coarsest that refines both: items are together if both say so. Their
#' *join* is the finest that both refine. A partition's *neighbours* in the Hasse diagram split one
#' of its clusters in two, or merge two of them.
#'
#' @param a,b,x (partitions) Each a partition in any form of a center (see [cp_prior()]), without
#'   `NA`. Items are matched by name if both have names, and otherwise by position; items
#'   named 1 to n, as in `list(c(1, 3), 2)`, have those positions.
#' @param moves (`character(1)`) `"both"`, `"split"` or `"merge"`.
#' @return `cp_meet()` and `cp_join()` give an integer vector in the order of `a`, and
#'   `cp_neighbours()` a matrix with one partition a row, splits first; all are labelled in order of
#'   first appearance. `cp_refines()` tells whether `a` refines `b`.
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
