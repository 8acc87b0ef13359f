#' Count partitions
#'
#' `cp_bell()` gives the number of ways to divide `n` items into clusters, which is the Bell number.
#' `cp_stirling()` gives the number of ways that have exactly `k` clusters, which is the Stirling
#' number of the second kind. A *configuration* is the list of a partition's cluster sizes, largest
#' first. `cp_configurations()` lists all the configurations, and counts the partitions that have
#' each.
#'
#' The counts are exact for up to 22 items, and are rounded to double precision for more. With more
#' than 218 items they can be too large for R to hold and become `Inf`, so use `log = TRUE`.
#'
#' @param n (`integer`) Numbers of items, each up to 5,000. `cp_configurations()` takes a single
#'   number, up to 50.
#' @param k (`integer`) Numbers of clusters. Give a single number, or one for each value of `n`. If
#'   there is a single `n`, you may give any number of them.
#' @param log (`logical(1)`) Whether to give the natural logarithms of the counts.
#' @return `cp_bell()` and `cp_stirling()` give numeric vectors. `cp_configurations()` gives a data
#'   frame with the columns `configuration` (text such as `"3,1,1"`), `clusters` and `count`.
#' @seealso [cp_configuration()] gives the configuration of one partition.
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
