format_examples <- function(examples, delta = NULL) {
  lines <- sprintf("  %s  %s", format(round(examples$distance, 3), nsmall = 2), examples$change)
  if (is.null(delta)) {
    return(lines)
  }
  within <- examples$distance <= delta + distance_tolerance
  c(
    if (any(within)) c("Changes to the center that lie within that distance:", lines[within]),
    if (!all(within)) c("Changes that lie beyond it:", lines[!within])
  )
}

# Changes to the (first) center that a user can picture, with their distances, nearest first.
distance_examples <- function(prior, delta = NULL) {
  center <- prior$centers[[1]]
  labels <- center_codes(center) + 1L
  blocks <- split(seq_along(center), center, drop = TRUE)
  blocks <- blocks[order(-lengths(blocks))]
  measure <- function(partitions) prior_distances(prior, do.call(rbind, unname(partitions)))
  changes <- c(
    if (length(distinct_centers(prior)) > 1) {
      stats::setNames(list(labels), sprintf("none (the grouping of %s)", names(prior$centers)[1]))
    },
    single_changes(labels, blocks, names(center)),
    cheapest_departure(labels, blocks, prior, measure),
    repeated_moves(labels, blocks, delta, measure),
    list("all items form one cluster" = 0L * labels),
    list("every item stands alone" = seq_along(labels))
  )
  changes <- changes[!duplicated(lapply(changes, function(x) as_first_seen(x[!is.na(center)])))]
  examples <- data.frame(change = names(changes), distance = measure(changes))
  data.frame(examples[order(examples$distance), ], row.names = NULL)
}

# `blocks` come largest first.
single_changes <- function(labels, blocks, items) {
  group <- function(k) paste("group", quote_labels(names(blocks)[k]))
  move <- function(members, to) replace(labels, members, to)
  label_of <- function(k) labels[blocks[[k]][1]]
  largest <- blocks[[1]]
  item <- quote_labels(items[largest[1]])
  last <- length(blocks)
  changes <- list()
  if (length(largest) > 1) {
    changes[[sprintf("%s leaves %s and stands alone", item, group(1))]] <- move(largest[1], -1L)
    half <- largest[seq_len(length(largest) %/% 2)]
    changes[[sprintf("%s splits in half", group(1))]] <- move(half, -1L)
  }
  if (last > 1) {
    for (k in unique(c(1, last - 1))) {
      changes[[sprintf("%s merges with %s", group(k + 1), group(k))]] <-
        move(blocks[[k + 1]], label_of(k))
    }
    changes[[sprintf("%s moves from %s to %s", item, group(1), group(2))]] <-
      move(largest[1], label_of(2))
  }
  changes
}

# The item that costs least to set alone, so that a small delta has an example too. It is sought
# among the lightest items of the 50 smallest groups.
cheapest_departure <- function(labels, blocks, prior, measure) {
  blocks <- utils::tail(blocks[lengths(blocks) > 1], 50)
  if (length(blocks) == 0) {
    return(list())
  }
  weights <- if (is.null(prior$weights)) rep(1, length(labels)) else prior$weights
  movers <- vapply(blocks, function(members) members[which.min(weights[members])], 0L)
  changes <- lapply(movers, function(item) replace(labels, item, -1L))
  names(changes) <- sprintf(
    "%s leaves group %s and stands alone",
    vapply(prior$items[movers], quote_labels, ""), vapply(names(blocks), quote_labels, "")
  )
  changes[which.min(round(measure(changes), 9))]
}

# The groups take turns to lose an item to the next one. Gives the most such moves that stay within
# delta, and the fewest that do not.
repeated_moves <- function(labels, blocks, delta, measure) {
  turn <- sequence(lengths(blocks))
  from <- rep(seq_along(blocks), lengths(blocks))
  movers <- order(turn)[sort(turn) <= lengths(blocks)[from[order(turn)]] / 2]
  if (length(blocks) < 2 || length(movers) < 2 || is.null(delta)) {
    return(list())
  }
  members <- unlist(blocks, use.names = FALSE)[movers]
  targets <- labels[vapply(blocks, `[`, 0L, 1)][from[movers] %% length(blocks) + 1]
  counts <- unique(round(seq(2, length(movers), length.out = 200)))
  changes <- lapply(counts, function(k) replace(labels, members[1:k], targets[1:k]))
  names(changes) <- sprintf("%d items move, each to another group", counts)
  beyond <- match(TRUE, measure(changes) > delta + distance_tolerance, length(changes) + 1)
  changes[intersect(beyond - 1:0, seq_along(changes))]
}
