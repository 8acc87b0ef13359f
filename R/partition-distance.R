#' The distance between two groupings
#'
#' `cp_distance()` measures how much two groupings (partitions) of the same items differ. Use it to
#' choose the `delta` of [cp_calibrate()], or to compare an estimated partition with the expert's.
#' There are four distances.
#'
#' * `"vi"` is the variation of information. It adds the information that is lost to the information
#'   that is gained in going from one partition to the other. It is measured in bits, and runs from
#'   0 to `log2(items)`. For example, splitting every group in half gives a distance of 1 bit.
#' * `"binder"` is the share of the `items^2` ordered pairs of items that are together in one
#'   partition and apart in the other. It is at least 0 and below 1.
#' * `"count"` is the absolute difference between the numbers of clusters.
#' * `"sizes"` is the smallest number of items that must change cluster for the two partitions to
#'   have clusters of the same sizes.
#'
#' The last two ignore which items are together, so two different partitions can lie at distance 0.
#' Use them in a prior when the expert knows how many groups there are, or how large they are, but
#' not which items belong to them.
#'
#' @param a,b (partitions) Two partitions, each in any form that [cp_prior()] accepts as a center.
#'   One of them may be a matrix with one partition in each row. One may be [cp_centers()], which
#'   gives the mean distance to several groupings. Items are matched by name if both have names, and
#'   otherwise by position. Items that are named 1 to n, as in `list(c(1, 3), 2)`, have those
#'   positions. Items that are `NA` in a single partition are left out.
#' @param distance (`character(1)`) The distance to use: `"vi"`, `"binder"`, `"count"` or `"sizes"`.
#' @inheritParams cp_prior
#' @return A number, or one number for each row of the matrix.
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
