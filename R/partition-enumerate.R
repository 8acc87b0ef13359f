#' List all partitions, or draw them uniformly
#'
#' `cp_enumerate()` lists every way of dividing up to 12 items into clusters. Twelve items have
#' 4,213,597 partitions, which take 200 MB of memory. `cp_sample_uniform()` draws partitions of any
#' number of items, giving every partition the same probability. It uses the urn scheme of Stam
#' (1983).
#'
#' @param n (`integer(1)`) The number of items.
#' @param draws (`integer(1)`) The number of partitions to draw.
#' @inheritParams cp_calibrate
#' @return An integer matrix with one partition in each row and a column for each item. In each row
#'   the clusters are numbered in order of first appearance.
#' @references Stam (1983). Generation of a random partition of a finite set by an urn model.
#'   *Journal of Combinatorial Theory A* 35(2).
#' @examples
#' cp_enumerate(3)
#' cp_sample_uniform(10, draws = 3, seed = 1)
#' @export
cp_enumerate <- function(n) {
  n <- check_count(n, "n")
  if (n > 12) {
    cp_abort(c(
      sprintf(
        "%d items have %s partitions, too many to list: the limit is `n` = 12.",
        n, if (n > 200) "over 1e+275" else format(cp_bell(n), digits = 3)
      ),
      "cp_probability(), cp_sample() and cp_calibrate() do not need to list them."
    ), "limit")
  }
  collect_rows("partition.enumerate", list(items = n), cp_bell(n), n)$rows
}

#' @rdname cp_enumerate
#' @export
cp_sample_uniform <- function(n, draws, seed = NULL) {
  arguments <- list(
    items = check_count(n, "n", max = 1e6), count = check_count(draws, "draws", min = 0),
    seed = resolve_seed(seed)
  )
  collect_rows("partition.uniform", arguments, arguments$count, arguments$items)$rows
}
