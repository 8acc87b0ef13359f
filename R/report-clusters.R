# Names for the estimated clusters, and how other partitions line up with them.

# A name for each cluster of `partition`, which begins with its number.
cluster_names <- function(fit, partition = cp_partition(fit)) {
  group <- expert_groups(fit)
  # A group that the expert only numbered would be mistaken for a cluster.
  levels(group) <- sub("^([0-9]+)$", "group \\1", levels(group))
  size <- item_data(fit)[[1]]
  clusters <- split(seq_along(fit$items), partition)
  names <- vapply(clusters, USE.NAMES = FALSE, "", FUN = function(members) {
    name_cluster(fit$items[members[order(-size[members])]], table(group[members]), table(group))
  })
  paste0(names(clusters), ": ", names)
}

without_numbers <- function(names) {
  sub("^[0-9]+: ", "", names)
}

# `items` has the largest first. `inside` counts them by expert group, and `totals` all the items.
name_cluster <- function(items, inside, totals) {
  if (length(items) <= 2) {
    return(in_words(items, if (sum(nchar(items)) <= 26) 2 else 1))
  }
  whole <- inside > 0 & inside == totals
  if (sum(whole) <= 2 && sum(inside[whole]) == length(items)) {
    return(in_words(names(inside)[whole]))
  }
  main <- which.max(inside)
  if (length(items) > 5 && isTRUE(inside[main] >= 0.75 * length(items))) {
    return(if (inside[main] == length(items)) {
      sprintf("%s (%d of %d)", names(main), length(items), totals[[main]])
    } else {
      sprintf("mostly %s (%d items)", names(main), length(items))
    })
  }
  in_words(items, if (sum(nchar(items[1:2])) <= 14) 2 else 1)
}

in_words <- function(labels, most = 12) {
  last <- length(labels)
  if (last <= 1) {
    return(toString(labels))
  }
  if (last > most) labels <- c(labels[seq_len(most)], paste(format_total(last - most), "more"))
  # Labels such as "Age, years" would run into each other.
  separator <- if (any(grepl(", ", labels, fixed = TRUE)) && last > 2) "; " else ", "
  paste0(
    paste(utils::head(labels, -1), collapse = separator), if (separator == "; ") ";", " and ",
    utils::tail(labels, 1)
  )
}

# Renumbers the clusters of `labels` after those of `target` that they overlap most. A cluster that
# is left over gets a number above `used`.
align_partition <- function(labels, target, used = max(target)) {
  overlap <- unclass(table(labels, target))
  numbers <- rep(NA_integer_, nrow(overlap))
  while (any(overlap > 0)) {
    best <- arrayInd(which.max(overlap), dim(overlap))
    numbers[best[1]] <- as.integer(colnames(overlap)[best[2]])
    overlap[best[1], ] <- overlap[, best[2]] <- 0
  }
  numbers[is.na(numbers)] <- used + seq_len(sum(is.na(numbers)))
  numbers[labels]
}

# The partitions of a sensitivity analysis, numbered so that a cluster keeps its number from one psi
# to the next. The row that is nearest to the main fit keeps its own numbers.
aligned_partitions <- function(sensitivity) {
  partitions <- sensitivity$partitions
  anchor <- which.min(sensitivity$table$change)
  used <- max(partitions[anchor, ])
  for (row in order(abs(seq_len(nrow(partitions)) - anchor))[-1]) {
    neighbour <- row + sign(anchor - row)
    partitions[row, ] <- align_partition(partitions[row, ], partitions[neighbour, ], used)
    used <- max(used, partitions[row, ])
  }
  partitions
}

# For each row of `partitions`, the items that are not with the bulk of their cluster in `estimate`.
describe_changes <- function(partitions, estimate) {
  apply(partitions, 1, function(labels) {
    matched <- align_partition(labels, estimate)
    moves <- split(names(estimate)[matched != estimate], matched[matched != estimate])
    if (sum(lengths(moves)) > 12) {
      return(paste(number_of(sum(lengths(moves)), "item"), "in other clusters"))
    }
    target <- as.integer(names(moves))
    words <- sprintf(
      "%s to %s", vapply(moves, toString, ""),
      ifelse(target > max(estimate), "a new cluster", paste("cluster", target))
    )
    if (length(words) == 0) "none" else paste(words, collapse = "; ")
  })
}
