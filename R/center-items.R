# Matches the names of partitions and weights to the items of a center.

is_unnamed <- function(center) {
  isTRUE(attr(center, "unnamed"))
}

# Gives each label the spelling of the one item that differs from it only in case, spaces or
# encoding. Labels that would collide keep their own.
respell_items <- function(labels, items) {
  loose <- !labels %in% items
  free <- setdiff(items, labels)
  keys <- label_key(labels[loose])
  free_keys <- label_key(free)
  found <- match(keys, free_keys)
  found[keys %in% c(keys[duplicated(keys)], free_keys[duplicated(free_keys)])] <- NA
  if (any(!is.na(found))) {
    cp_inform(sprintf(
      "Items that differ only in case, spaces or encoding were matched: %s.",
      quote_labels(labels[loose][!is.na(found)])
    ), "labels")
    labels[loose][!is.na(found)] <- free[found[!is.na(found)]]
  }
  labels
}

# Where each item of a center stands among `count` values with these labels. Values without
# labels are taken in the center's order, or by number if its items are 1 to n.
item_order <- function(labels, count, center, arg) {
  items <- names(center)
  if (is.null(labels) && count == length(items) && is_shuffled_numbers(items)) {
    cp_inform(sprintf(
      "`%s` has no item names, so it is read as items 1 to %d in that order.", arg, count
    ), "labels")
    return(as.integer(items))
  }
  if (is.null(labels) || (is_unnamed(center) && !setequal(labels, items))) {
    if (count != length(items)) {
      cp_abort(sprintf("`%s` must cover %d items, but covers %d.", arg, length(items), count))
    }
    return(seq_len(count))
  }
  labels <- respell_items(as_labels(labels), items)
  problems <- list(
    "It lacks" = setdiff(items, labels), "It has the unknown" = setdiff(labels, items),
    "It repeats" = unique(labels[duplicated(labels)])
  )
  problems <- problems[lengths(problems) > 0]
  if (length(problems) > 0) {
    cp_abort(c(
      sprintf("`%s` must name each item once.", arg),
      sprintf("%s %s.", names(problems), vapply(problems, quote_labels, ""))
    ))
  }
  match(items, labels)
}

# As the items of list(c(1, 3), 2) are.
is_shuffled_numbers <- function(items) {
  numbers <- as.character(seq_along(items))
  setequal(items, numbers) && !identical(items, numbers)
}
