# Incomplete rows: `na.action` decides, and whatever it drops is counted by item and reported.

# `frame` holds each row's item in "(item)": 0 for a control, NA if unknown. Returns the complete
# `frame`, the counts of the `dropped` rows, and the `na.action` record that glm() would keep.
drop_incomplete <- function(frame, action, items, roles) {
  if (is.character(action) && length(action) == 1) {
    action <- get0(action, asNamespace("stats"), mode = "function", ifnotfound = action)
  }
  if (!is.null(action) && !is.function(action)) {
    abort_argument("na.action", "a function such as `na.omit`, or its name", action)
  }
  reference <- switch(roles$layout, shared = as_labels(roles$control), causes = "(censored)")
  labels <- c(reference, items, "(unknown item)")
  count <- function(item) {
    bins <- replace(item + length(reference), is.na(item), length(labels))
    stats::setNames(tabulate(bins, length(labels)), labels)
  }
  if (!anyNA(frame, recursive = TRUE)) {
    return(list(frame = frame, dropped = count(integer())[-length(labels)]))
  }
  causes <- describe_missing(frame, roles)
  kept <- if (is.null(action)) frame else tryCatch(action(frame), error = function(error) {
    cp_abort(c(paste("`na.action` stopped:", conditionMessage(error)), causes))
  })
  if (!is.data.frame(kept) || anyNA(kept, recursive = TRUE)) {
    cp_abort(c("`na.action` left missing values, which cannot be fitted.", causes))
  }
  if (nrow(kept) == 0) cp_abort(c("No row is complete.", causes))
  dropped <- count(frame[["(item)"]]) - count(kept[["(item)"]])
  if (dropped[length(labels)] == 0) dropped <- dropped[-length(labels)]
  report_dropped(dropped, nrow(frame), causes)
  attr(kept, "terms") <- attr(frame, "terms")
  list(frame = kept, dropped = dropped, na.action = attr(kept, "na.action"))
}

describe_missing <- function(frame, roles) {
  counts <- vapply(frame, function(x) if (anyNA(x)) sum(!stats::complete.cases(x)) else 0L, 0L)
  # Where the response names the item, it is counted already.
  if (roles$layout %in% c("shared", "causes")) counts[["(item)"]] <- 0L
  if (roles$layout == "stacked") names(counts)[names(counts) == "(item)"] <- roles$group
  counts <- counts[counts > 0]
  sprintf("Missing: %s.", list_counts(sprintf("`%s`", role_name(names(counts))), counts, 10))
}

report_dropped <- function(dropped, rows, causes) {
  dropped <- dropped[dropped > 0]
  if (length(dropped) > 0) {
    cp_inform(c(
      sprintf("Dropped %d of %d rows for missing values.", sum(dropped), rows),
      sprintf("By item: %s.", list_counts(names(dropped), dropped, 30)),
      causes
    ), "dropped")
  }
}

list_counts <- function(labels, counts, most) {
  list_some(sprintf("%s (%d)", labels, counts), most)
}
