# A sheet with a column for each group, or a row for each, under or beside the group's name.

# The table's cells, without its titles, notes, empty columns and row numbers.
wide_table <- function(cells, start) {
  table <- drop_notes(cells[start:nrow(cells), , drop = FALSE])
  used <- which(colSums(table != "") > 0)
  if (length(used) > 2 && table[1, used[1]] == "" && is_counter(table[-1, used[1]])) {
    used <- used[-1]
  }
  # R fills up the shorter columns with NA.
  padding <- table == "NA" & row(table) > 1
  structure(replace(table, padding, "")[, used, drop = FALSE], columns = used)
}

# In a list of items and groups, the groups repeat or leave gaps, or the header says what they are.
has_group_columns <- function(cells, start) {
  table <- suppressMessages(wide_table(cells, start))
  filled <- table != ""
  roles <- header_role(table[1, ])
  listed <- vapply(seq_len(ncol(table)), function(j) {
    !is.unsorted(!filled[, j]) && !anyDuplicated(label_key(table[filled[, j], j]))
  }, NA)
  nrow(table) > 2 && all(filled[1:2, ], listed, is.na(roles)) &&
    !(ncol(table) == 2 && sum(grepl("^[0-9.]+$", table[1, ])) == 1)
}

# Each `item` and its `group`, with the `row` and `column` of the item in the sheet.
wide_entries <- function(cells, start, layout) {
  report_title(cells, start)
  table <- wide_table(cells, start)
  rows <- as.integer(rownames(table))[row(table)]
  columns <- attr(table, "columns")[col(table)]
  by_column <- layout == "columns"
  lane <- if (by_column) col(table) else row(table)
  group <- unname(if (by_column) table[1, ] else table[, 1])[lane]
  at <- which(table != "" & (if (by_column) row(table) else col(table)) > 1)
  at <- at[order(lane[at])]
  nameless <- at[group[at] == ""]
  if (length(nameless) > 0) {
    cp_abort(sprintf(
      "%s, in row %d, has no group: the first cell of its %s is empty.",
      quote_labels(table[nameless[1]]), rows[nameless[1]], if (by_column) "column" else "row"
    ))
  }
  data.frame(item = table[at], group = group[at], row = rows[at], column = columns[at])
}

report_group_columns <- function(entries) {
  cp_inform(c(
    sprintf(
      "Each column was read as one group, named in its first row: %s.",
      quote_labels(unique(entries$group))
    ),
    "If the file has a row for each item, use `layout = \"long\"`.",
    "If it has a row for each group, use `layout = \"rows\"`."
  ), "file")
}
