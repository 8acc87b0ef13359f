#' @export
print.cp_calibration <- function(x, ...) {
  warn_unused(...)
  check_calibration(x, "x")
  aim <- sprintf(
    "%s of the prior within a distance of %s from the %s",
    format_share(x$prob), format(x$delta, digits = 4),
    if (length(x$prior$centers) > 1) "centers, on average" else "center"
  )
  answer <- if (x$psi == 0) {
    sprintf(
      "No penalty is needed to put %s: the base alone puts %s there.",
      aim, format_share(x$probability)
    )
  } else {
    sprintf(
      "%s is the least psi that puts %s. The base alone puts %s there.",
      if (has_doubt(x$prior)) "When the expert is trusted, this" else "This",
      aim, format_share(law_cdf(x, x$delta, 0)$probability)
    )
  }
  cat(
    paste("Calibrated centered partition prior on", number_of(length(x$prior$items), "item")),
    format(x$prior), "",
    strwrap(paste(c(answer, describe_overall(x), describe_spread(x)), collapse = " ")), "",
    format_examples(x$examples, x$delta), "",
    strwrap(c(format_calibration_method(x), describe_estimated_components(x$prior))),
    sep = "\n"
  )
  invisible(x)
}

describe_overall <- function(x) {
  if (has_doubt(x$prior)) {
    sprintf(
      "%s Overall, with this doubt included, %s of the prior lies within %s.",
      describe_mixture(x$prior), format_share(x$overall_probability), format(x$delta, digits = 4)
    )
  }
}

describe_spread <- function(x) {
  doubt <- prior_doubt(x$prior)
  at_center <- law_cdf(x, 0, x$psi, doubt)$probability
  if (at_center >= 0.5) {
    return(sprintf("%s of the prior lies at distance 0.", format_share(at_center)))
  }
  sprintf(
    "Half of the prior lies within %s%s.", format(law_quantile(x, 0.5, x$psi, doubt), digits = 3),
    if (at_center > 0) sprintf(", and %s at distance 0", format_share(at_center)) else ""
  )
}

format_share <- function(p) {
  if (p < 1e-4) {
    return("under 0.01%")
  }
  paste0(format(100 * p, digits = if (p > 0.999) 6 else 3), "%")
}

format_calibration_method <- function(x) {
  if (x$method == "local_search") {
    method <- sprintf("local search of %d steps", x$search$steps)
    if (is.finite(x$search$bound)) {
      method <- sprintf(
        "%s, exact up to distance %s, and %d uniform draws beyond",
        method, format(x$search$bound, digits = 3), sum(x$search$counts$draws)
      )
    }
  } else if (x$method == "mcmc") {
    method <- sprintf("tempered sampler (MCMC), %d independent runs", max(x$law$replicate))
  } else if (any(x$law$replicate > 0)) {
    method <- "exact recursion, with independent draws for the distribution of the distance"
  } else {
    method <- "exact sum over all partitions"
  }
  if (all(x$law$replicate == 0) && !isTRUE(is.finite(x$search$bound))) {
    return(sprintf("Method: %s. There is no Monte Carlo error.", method))
  }
  sprintf(
    "Method: %s. Monte Carlo standard error: %s for psi, %s for the probability.",
    method, format(x$psi_se, digits = 2), format(x$probability_se, digits = 2)
  )
}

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
