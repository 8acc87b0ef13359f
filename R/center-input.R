# A center in any of its forms as a named factor, item -> group, with levels in order of first
# appearance and NA for an item whose group is unknown.
as_center <- function(x, arg = "center") {
  if (is.matrix(x)) x <- center_from_matrix(x)
  pairs <- if (is.data.frame(x)) {
    center_from_table(x, arg)
  } else if (is.list(x) && !is.object(x)) {
    center_from_blocks(x, arg)
  } else if (is.atomic(x) && !is.null(x) && length(dim(x)) < 2) {
    list(item = names(x), group = as_labels(x))
  } else {
    rule <- "a named vector, a list of groups or a data frame of items and groups"
    abort_argument(arg, rule, x)
  }
  if (length(pairs$group) == 0) cp_abort(sprintf("`%s` has no items.", arg))
  unnamed <- is.null(pairs$item) || isTRUE(attr(x, "unnamed"))
  item <- as_labels(if (is.null(pairs$item)) seq_along(pairs$group) else pairs$item)
  center <- new_center(item, pairs$group, arg)
  if (unnamed) attr(center, "unnamed") <- TRUE
  center
}

center_from_matrix <- function(x) {
  if (nrow(x) == 1) {
    return(stats::setNames(as.vector(x), colnames(x)))
  }
  if (ncol(x) == 2) as.data.frame(x) else x
}

center_from_table <- function(x, arg) {
  named <- match(c("item", "group"), label_key(names(x)))
  if (anyNA(named) && ncol(x) != 2) {
    cp_abort(sprintf(
      "`%s` must have two columns, the item and its group, but has %d: %s.",
      arg, ncol(x), quote_labels(names(x))
    ))
  }
  if (anyNA(named)) named <- if (named[1] %in% 2 || named[2] %in% 1) 2:1 else 1:2
  if (!is.atomic(x[[named[1]]]) || !is.atomic(x[[named[2]]])) {
    cp_abort(sprintf("The columns of `%s` must hold one label in each row, not lists.", arg))
  }
  item <- as_labels(x[[named[1]]])
  group <- as_labels(x[[named[2]]])
  filled <- !is_blank(item) | !is_blank(group)
  list(item = item[filled], group = group[filled])
}

center_from_blocks <- function(x, arg) {
  if (!all(vapply(x, function(block) is.null(block) || is.atomic(block), NA))) {
    cp_abort(sprintf("Each group of `%s` must be a vector of items.", arg))
  }
  groups <- if (is.null(names(x))) character(length(x)) else names(x)
  nameless <- which(is_blank(groups))
  given <- unique(groups[!is_blank(groups)])
  groups[nameless] <- utils::tail(make.unique(c(given, nameless)), length(nameless))
  list(
    item = unlist(lapply(x[lengths(x) > 0], as_labels), use.names = FALSE),
    group = as_utf8(rep(groups, lengths(x)))
  )
}

new_center <- function(item, group, arg) {
  nameless <- which(is_blank(item))
  if (length(nameless) > 0) {
    cp_abort(sprintf(
      "Every item of `%s` needs a name, but entry %d (group %s) has none.",
      arg, nameless[1], quote_labels(group[nameless[1]])
    ))
  }
  group <- unify_groups(group, arg)
  if (anyDuplicated(item)) check_repeated_items(item, group, arg)
  first <- !duplicated(item)
  group <- group[first]
  stats::setNames(factor(group, levels = unique(group[!is.na(group)])), item[first])
}

# "Septal" and "septal " are one group. Single letters keep their case, as in c(letters, LETTERS).
unify_groups <- function(group, arg) {
  spellings <- unique(group[!is_blank(group)])
  tidy <- tidy_labels(spellings)
  key <- ifelse(nchar(tidy) == 1, tidy, label_key(spellings))
  chosen <- spellings[match(key, key)]
  if (anyDuplicated(key)) {
    cp_inform(sprintf(
      "Groups of `%s` that differ only in case, spaces or encoding were joined: %s.",
      arg, quote_labels(spellings[key %in% key[duplicated(key)]])
    ), "labels")
  }
  chosen[match(group, spellings)]
}

check_repeated_items <- function(item, group, arg) {
  code <- match(group, group)
  conflicts <- unique(item[code != code[match(item, item)]])
  if (length(conflicts) == 0) {
    return(invisible())
  }
  shown <- vapply(utils::head(conflicts, 5), function(one) {
    sprintf("%s is in %s.", quote_labels(one), quote_labels(unique(group[item == one])))
  }, "")
  swapped <- !anyDuplicated(group) && !anyNA(group)
  cp_abort(c(
    sprintf("`%s` puts an item in more than one group:", arg),
    paste(" ", shown),
    if (length(conflicts) > 5) sprintf("  So are %d more.", length(conflicts) - 5),
    if (swapped) "If items and groups are the wrong way round, swap them: the items come first."
  ))
}
