# The risk sets of a Cox model, and sums over them.

# Whole numbers in the order of the times. Without delayed entry, every entry comes before them all.
time_ranks <- function(model) {
  times <- sort(unique(c(model$start, model$stop)))
  exit <- match(model$stop, times)
  entry <- if (is.null(model$start)) integer(length(exit)) else match(model$start, times)
  list(entry = entry, exit = exit)
}

# There is a risk set for each stratum and time at which an item has an event; with `item = NULL`,
# at which any item has one. Gives the `rows` that are in some set, and their weighted events
# (`observed`). A row is in the sets after `before`, up to `last`.
risk_ranges <- function(model, item = NULL) {
  own <- if (is.null(item)) model$item > 0 else model$item == item
  rows <- which(model$weights > 0 & (own | model$layout == "causes"))
  observed <- (model$weights * model$response * own)[rows]
  ranks <- time_ranks(list(start = model$start[rows], stop = model$stop[rows]))
  keys <- lapply(ranks, function(rank) row_strata(model)[rows] * (max(ranks$exit, 0) + 1) + rank)
  times <- sort(unique(keys$exit[observed > 0]))
  before <- findInterval(keys$entry, times)
  last <- findInterval(keys$exit, times)
  lapply(list(rows = rows, observed = observed, before = before, last = last), `[`, before < last)
}

# Numbers the groups of rows that are linked by a chain of shared risk sets.
linked_rows <- function(ranges) {
  sorted <- order(ranges$before)
  reached <- c(0, utils::head(cummax(ranges$last[sorted]), -1))
  cumsum(ranges$before[sorted] >= reached)[order(sorted)]
}

# The total weight in each set.
weight_at_risk <- function(ranges, weights) {
  passed <- function(ends) {
    c(0, cumsum(weights[order(ends)]))[findInterval(seq_len(max(ranges$last)) - 1, sort(ends)) + 1]
  }
  passed(ranges$before) - passed(ranges$last)
}

# Three functions: `sums(values)` over each set's rows, `spread(hazards)` for the sum over each
# row's sets, and `draw(risks, sets)` for one row of each of the given sets.
risk_sets <- function(ranges) {
  links <- segment_links(ranges$before, ranges$last, max(ranges$last))
  forward <- lapply(links, function(link) summation(link$from, link$to))
  backward <- lapply(rev(links), function(link) summation(link$to, link$from))
  through <- function(steps, x, ...) Reduce(function(x, step) step(x), steps, x, ...)
  list(
    sums = function(values) through(forward, values),
    spread = function(hazards) through(backward, hazards),
    draw = function(risks, sets) {
      totals <- through(forward, risks, accumulate = TRUE)
      for (i in rev(seq_along(links))) {
        link <- links[[i]]
        sets <- link$from[draw_within(totals[[i]][link$from], link$to, sets, totals[[i + 1]])]
      }
      sets
    }
  )
}

# A function that sums `x[from]` in the groups `to`, many times faster than rowsum(). Groups of
# about one size are the columns of a matrix, which is padded with zeros.
summation <- function(from, to) {
  sizes <- tabulate(to)
  sorted <- from[order(to)]
  before <- cumsum(sizes) - sizes
  heights <- as.integer(2^ceiling(log2(sizes)))
  parts <- lapply(split(seq_along(sizes), heights), function(groups) {
    height <- heights[groups[1]]
    index <- rep(1L, height * length(groups))
    index[sequence(sizes[groups], height * seq_along(groups) - height + 1L)] <-
      sorted[sequence(sizes[groups], before[groups] + 1L)] + 1L
    list(groups = groups, height = height, index = index)
  })
  function(x) {
    x <- c(0, x, use.names = FALSE)
    sums <- numeric(length(sizes))
    for (part in parts) {
      sums[part$groups] <- .colSums(x[part$index], part$height, length(part$groups))
    }
    sums
  }
}

# Running sums would subtract the rows that enter late, and could lose every digit. So rows are
# linked to their distinct ranges, those to the nodes of a segment tree, and those to the sets, and
# a sum only ever adds along the links.
segment_links <- function(before, last, count) {
  key <- before * (count + 1) + last
  first <- which(!duplicated(key))
  low <- before[first] + count
  high <- last[first] + count
  leaf <- seq_len(count) - 1 + count
  range <- node <- set <- cover <- integer()
  while (any(low < high)) {
    left <- which(low < high & low %% 2 == 1)
    right <- which(low < high & high %% 2 == 1)
    range <- c(range, left, right)
    node <- c(node, low[left], high[right] - 1)
    low <- (low + 1) %/% 2
    high <- high %/% 2
  }
  nodes <- unique(node)
  while (any(leaf > 0)) {
    found <- match(leaf, nodes)
    set <- c(set, which(!is.na(found)))
    cover <- c(cover, found[!is.na(found)])
    leaf <- leaf %/% 2
  }
  link <- function(from, to) list(from = from[order(to)], to = sort(to))
  list(
    link(seq_along(key), match(key, key[first])), link(range, match(node, nodes)), link(cover, set)
  )
}
