#' The cluster sizes and the entropy of a partition
#'
#' `cp_configuration()` gives the sizes of a partition's clusters, largest first. `cp_entropy()`
#' measures how finely a partition divides the items. The entropy is 0 when all the items form one
#' cluster, and `log2(items)` when every item stands alone.
#'
#' @param x (partition) A partition without `NA`, in any form that [cp_prior()] accepts as a center.
#'   `cp_entropy()` also takes a matrix with one partition in each row.
#' @return `cp_configuration()` gives an integer vector. `cp_entropy()` gives one number for each
#'   partition, in bits.
#' @examples
#' cp_configuration(c(a = 1, b = 2, c = 2, d = 3))
#' cp_entropy(cp_enumerate(3))
#' @export
cp_configuration <- function(x) {
  sort(tabulate(as_partition(x, "x")), decreasing = TRUE)
}

#' @rdname cp_configuration
#' @export
cp_entropy <- function(x) {
  x <- as_partitions(x, "x")
  # The entropy is the variation of information from a single cluster.
  prior_distances(cp_prior(rep(1L, ncol(x)), 0), x)
}
