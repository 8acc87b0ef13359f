#' List all partitions, or draw them uniformly
#'
#' `cp_enumerate()` lists every partition of up to 12 items (4,213,597 of them, in 200 MB).
#' `cp_sample_uniform()` draws partitions of any number of items, each with the same probability, by
#' the urn scheme of Stam (1983).
#'
#' @param n (`integer(1)`) The number of items.
#' @param draws (`integer(1)`) The number of draws.
#' @inheritParams cp_calibrate
#' @return An integer matrix with one partition a row, labelled in order of first appearance.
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
      "cp_probability(), cp_sample() and cp_calibrate() work without a list."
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

#' Count partitions
#'
#' The Bell number counts the partitions of `n` items, and the Stirling number of the second kind
#' those with `k` clusters. A *configuration* is the sizes of a partition's clusters, largest first;
#' `cp_configurations()` lists them all, and counts the partitions that have each.
#'
#' Counts are exact up to 22 items, and rounded to double precision beyond. Past 218 items they can
#' overflow to `Inf`: use `log = TRUE`.
#'
#' @param n (`integer`) Numbers of items, up to 5,000; for `cp_configurations()` one, up to 50.
#' @param k (`integer`) Numbers of clusters, recycled with `n`.
#' @param log (`logical(1)`) Whether to give natural logs.
#' @return `cp_bell()` and `cp_stirling()` give numbers. `cp_configurations()` gives a data frame of
#'   `configuration` (text such as `"3,1,1"`), `clusters` and `count`.
#' @seealso [cp_configuration()] for that of one partition.
#' @examples
#' cp_bell(1:6)
#' cp_stirling(5, 1:5)
#' cp_configurations(5)
#' @export
cp_bell <- function(n, log = FALSE) {
  n <- check_counts(n, "n", 5000)
  total <- if (check_flag(log, "log")) function(x) max(x) + log(sum(exp(x - max(x)))) else sum
  from_stirling_rows(n, log, function(row, at) total(row))
}

#' @rdname cp_bell
#' @export
cp_stirling <- function(n, k, log = FALSE) {
  n <- check_counts(n, "n", 5000)
  k <- check_counts(k, "k", .Machine$integer.max)
  size <- if (length(n) == 1) length(k) else length(n)
  if (!length(k) %in% c(1, size)) {
    cp_abort("`n` and `k` must be equally long, or one of them a single number.")
  }
  k <- rep_len(k, size)
  none <- if (check_flag(log, "log")) -Inf else 0
  pick <- function(row, at) c(row, none)[pmin(k[at], length(row)) + 1]
  from_stirling_rows(rep_len(n, size), log, pick)
}

#' @rdname cp_bell
#' @export
cp_configurations <- function(n) {
  n <- check_count(n, "n", max = 50)
  ways <- c(1, numeric(n))
  for (size in seq_len(n)) {
    for (total in size:n) ways[total + 1] <- ways[total + 1] + ways[total + 1 - size]
  }
  sizes <- collect_rows("partition.configurations", list(items = n), ways[n + 1], n, NULL, 0L)$rows
  count <- choose(n, sizes[, 1])
  left <- n - sizes[, 1]
  run <- 1
  for (k in seq_len(n)[-1]) {
    # Clusters of one size can come in any order.
    run <- ifelse(sizes[, k] > 0 & sizes[, k] == sizes[, k - 1], run + 1, 1)
    count <- count * choose(left, sizes[, k]) / run
    left <- left - sizes[, k]
  }
  data.frame(
    configuration = sub("(,0)+$", "", do.call(paste, c(as.data.frame(sizes), sep = ","))),
    clusters = as.integer(rowSums(sizes > 0)), count = count
  )
}

#' The sizes and the entropy of a partition
#'
#' A partition's *configuration* is its clusters' sizes, largest first. Its *entropy* is that of the
#' cluster of a random item: 0 for one cluster, and `log2(items)` when all stand apart.
#'
#' @param x (partition) A partition in any form of a center (see [cp_prior()]), without `NA`. For
#'   `cp_entropy()` also a matrix with one partition a row.
#' @return `cp_configuration()` gives an integer vector. `cp_entropy()` gives bits, one number for
#'   each partition.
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

check_counts <- function(x, arg, max) {
  x <- check_numbers(x, arg, 0, max)
  if (any(x != round(x))) abort_argument(arg, "whole numbers", x[x != round(x)][1])
  x
}

# Walks down Stirling's triangle, whose row for m items runs from 0 to m clusters. `read` gives the
# values for the positions `at` at which `n` is m.
from_stirling_rows <- function(n, log, read) {
  values <- numeric(length(n))
  row <- if (log) 0 else 1
  for (m in 0:max(n, 0)) {
    at <- which(n == m)
    if (length(at) > 0) values[at] <- read(row, at)
    if (log) {
      join <- c(row[-1] + log(seq_len(m)), -Inf)
      row <- c(-Inf, pmax(join, row) + log1p(exp(-abs(join - row))))
    } else {
      row <- c(0, c(row[-1] * seq_len(m), 0) + row)
    }
  }
  values
}
