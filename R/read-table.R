# Finds the header, the rows and the two columns of a center among the cells of a file.

header_words <- list(
  item = c(
    "item", "outcome", "defect", "cause", "cause of death", "disease", "diagnosis", "diagnoses",
    "subtype", "condition", "phenotype", "lesion", "name", "code", "label"
  ),
  group = c(
    "group", "grouping", "class", "classification", "cluster", "category", "categories", "block",
    "center", "centre", "family", "gruppe", "groupe", "grupo", "gruppo"
  )
)

# "item" or "group" for a cell such as "Defect name" or "expert_group", and otherwise NA.
header_role <- function(cells) {
  key <- gsub("[_. ]+", " ", label_key(as.vector(cells)))
  key <- gsub("^(expert|prior) | (name|id|code|label)$|:$", "", key)
  roles <- rep(names(header_words), lengths(header_words))
  words <- unlist(header_words)
  rep(roles, 3)[match(key, c(words, paste0(words, "s"), paste0(words, "es")))]
}

# The `body` of the table, and its `header` if it has one.
split_header <- function(cells, header, chosen, titles) {
  full <- full_rows(cells)
  named <- unlist(Filter(is.character, chosen))
  start <- if (!isFALSE(header)) find_header(cells, full, named, titles)
  known <- !is.null(start)
  if (!known) {
    start <- table_start(cells, titles)
    if (is.null(header)) header <- length(named) > 0 || guess_header(cells, start)
  }
  if (!known || start > full[1]) report_title(cells, start)
  body <- cells[start:nrow(cells), , drop = FALSE]
  if (!known && !header) {
    return(list(body = drop_notes(body)))
  }
  check_row_widths(body, attr(cells, "fields"))
  # Tables that were pasted together repeat their header.
  again <- colSums(t(body) != body[1, ]) == 0
  if (all(again)) cp_abort("`file` has a header, but no items below it.")
  list(header = body[1, ], body = drop_notes(body[!again, , drop = FALSE]))
}

# The row that holds the `named` columns, or else usual words for them.
find_header <- function(cells, full, named, titles) {
  first <- utils::head(full[full >= table_start(cells, titles)], 2)
  score <- vapply(full, function(row) {
    if (length(named) > 0) {
      return(2 * all(label_key(named) %in% label_key(cells[row, ])))
    }
    roles <- header_role(cells[row, ])
    both <- all(names(header_words) %in% roles)
    # One word alone could be the name of an item or a group.
    once <- vapply(which(!is.na(roles)), function(j) sum(cells[, j] == cells[row, j]) == 1, NA)
    if (both) 2 else as.double(any(once) && row %in% first)
  }, 0)
  if (max(score) > 0) full[which.max(score)]
}

# A row is no header if its group comes again, goes on below, or is a number.
guess_header <- function(cells, start) {
  first <- cells[start, ]
  used <- which(nzchar(first))
  below <- cells[-seq_len(start), used, drop = FALSE]
  again <- vapply(seq_along(used), function(j) {
    label_key(first[used[j]]) %in% label_key(below[, j])
  }, NA)
  if (nrow(below) == 0 || any(again, below[1, ] == "", grepl("^[0-9.]+$", first))) {
    return(FALSE)
  }
  cp_inform(sprintf(
    "Row %s (%s) was taken as the header. If it is an item, use `header = FALSE`.",
    rownames(cells)[start], quote_labels(first[used])
  ), "file")
  TRUE
}

# A separator in a label that has no quotes would shift the cells after it.
check_row_widths <- function(body, fields) {
  if (is.null(fields)) {
    return(invisible())
  }
  long <- which(rowSums(body != "" & col(body) > fields[[rownames(body)[1]]]) > 0)
  if (length(long) > 0) {
    cells <- body[long[1], ]
    cp_abort(c(
      sprintf(
        "Row %s has more cells than the header: %s.",
        rownames(body)[long[1]], quote_labels(cells[nzchar(cells)])
      ),
      "Put quotes around a label that holds the separator."
    ))
  }
}

# The positions of the `item` and the `group` column.
center_columns <- function(table, chosen) {
  body <- table$body
  header <- if (is.null(table$header)) character(ncol(body)) else table$header
  used <- which(colSums(body != "") > 0 | nzchar(header))
  # write.csv() adds the row numbers.
  if (length(used) > 2 && !nzchar(header[used[1]]) && is_counter(body[, used[1]])) used <- used[-1]
  columns <- vapply(names(chosen), function(role) chosen_column(chosen[[role]], role, header), 0L)
  for (role in names(which(is.na(columns)))) {
    columns[[role]] <- headed_column(role, header, setdiff(used, columns))
  }
  free <- setdiff(used, columns)
  if (anyNA(columns) && length(free) != sum(is.na(columns))) {
    shown <- if (is.null(table$header)) body[1, used] else header[used]
    cp_abort(c(
      sprintf("It is not clear which columns hold the items and groups: %s.", quote_labels(shown)),
      "Name them with `item` and `group`.",
      "If each column lists the items of one group, use `layout = \"columns\"`."
    ))
  }
  if (all(is.na(columns)) && is_swapped(body[, free[1]], body[, free[2]])) free <- rev(free)
  columns[is.na(columns)] <- free[seq_len(sum(is.na(columns)))]
  if (columns[1] == columns[2]) cp_abort("`item` and `group` must be different columns.")
  columns
}

# The one column among the `free` ones whose header fits the role, or NA.
headed_column <- function(role, header, free) {
  exact <- free[label_key(header[free]) == role]
  found <- if (length(exact) > 0) exact else free[header_role(header[free]) %in% role]
  if (length(found) == 1) found else NA_integer_
}

is_counter <- function(x) {
  all(x == seq_along(x)) || all(x == seq_along(x) - 1L)
}

chosen_column <- function(choice, role, header) {
  if (is.null(choice)) {
    return(NA_integer_)
  }
  if (is.numeric(choice)) {
    return(check_count(choice, role, max = length(header)))
  }
  found <- which(label_key(header) == label_key(check_string(choice, role)))
  if (length(found) != 1) {
    cp_abort(sprintf(
      "`%s` is %s, which must head exactly one column. The header is %s.",
      role, quote_labels(choice), quote_labels(header[nzchar(header)], 20)
    ))
  }
  found
}

# Items come first, unless only the second column has a different label in each row.
is_swapped <- function(first, second) {
  distinct <- function(x) length(unique(x[nzchar(x)]))
  distinct(second) > distinct(first) && !anyDuplicated(unique(cbind(first, second))[, 2], "")
}
