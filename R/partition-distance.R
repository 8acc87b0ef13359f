#' The distance between partitions
#'
#' * `"vi"`, the variation of information, is the information lost plus that gained in going from
#'   one partition to the other, in bits. It runs from 0 to `log2(items)`.
#' * `"binder"` is the share of the `items^2` ordered pairs that are together in one partition and
#'   apart in the other. It runs from 0 to below 1.
#' * `"count"` is the absolute difference in the number of clusters.
#' * `"sizes"` is the least number of items that must change cluster for the clusters' sizes to
#'   agree: half the sum of the absolute differences between the sorted sizes, padded with zeros.
#'
#' The last two ignore which items are together, so different partitions can lie at distance 0. Use
#' them in a prior when the expert knows how many groups there are, or how large, but not their
#' members.
#'
#' @param a,b (partitions) Each a partition in any form of a center (see [cp_prior()]). One of them
#'   may be a matrix with one partition a row, and one may be [cp_centers()], for the mean distance
#'   to them. Items are matched by name if both have names, and otherwise by position; items
#'   named 1 to n, as in `list(c(1, 3), 2)`, have those positions. Items that are `NA` in a single
#'   partition are left out.
#' @param distance (`character(1)`) `"vi"`, `"binder"`, `"count"` or `"sizes"`.
#' @inheritParams cp_prior
#' @return A number, or one for each row of the matrix.
#' @references Meila (2007). Comparing clusterings: an information based distance. *Journal of
#'   Multivariate Analysis* 98(5).
#' @examples
#' center <- c(a = 1, b = 1, c = 2, d = 2)
#' cp_distance(c(a = 1, b = 1, c = 1, d = 2), center)
#' cp_distance(cp_enumerate(4), center, "binder")
#' @export
cp_distance <- function(a, b, distance = "vi", weights = NULL) {
  several <- function(x) is.matrix(x) && nrow(x) != 1
  args <- c("a", "b")
  given <- list(a, b)
  if (several(b) || inherits(a, "cp_centers")) {
    args <- rev(args)
    given <- rev(given)
  }
  if (several(given[[2]]) || inherits(given[[1]], "cp_centers")) {
    cp_abort("`a` and `b` cannot both be matrices of partitions, or both be cp_centers().")
  }
  center <- given[[2]]
  if (!inherits(center, "cp_centers")) center <- as_center(center, args[2])
  first <- as_centers(center)[[1]]
  partitions <- given[[1]]
  if (!several(partitions)) {
    one <- as_center(partitions, args[1])
    one <- as.integer(one)[item_order(item_names(one), length(one), first, args[1])]
    if (anyNA(one)) {
      if (is.null(weights)) weights <- stats::setNames(rep(1, length(one)), names(first))
      weights <- check_item_weights(weights, first, "vi") * !is.na(one)
    }
    partitions <- matrix(replace(one, is.na(one), 0L), 1, dimnames = list(NULL, names(first)))
  }
  prior <- cp_prior(center, 0, distance = distance, weights = weights)
  prior_distances(prior, as_partitions(partitions, args[1], first))
}
