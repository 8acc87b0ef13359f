# What people write around a table: titles above it, and notes below.

full_rows <- function(cells) {
  full <- which(rowSums(cells != "") >= 2)
  if (length(full) == 0) {
    cp_abort(c(
      "`file` has no row with both an item and a group.",
      "It needs at least two columns. If they are separated by an unusual character, give `sep`."
    ))
  }
  unname(full)
}

skip_rows <- function(cells, skip) {
  kept <- cells[as.integer(rownames(cells)) > skip, , drop = FALSE]
  structure(kept, fields = attr(cells, "fields"))
}

# The first row of the table. A title of one cell is plain to see. With `titles`, one of several
# cells is known by its wording, or by the empty row between it and a header.
table_start <- function(cells, titles) {
  full <- full_rows(cells)
  if (!titles || length(full) < 3) {
    return(full[1])
  }
  top <- utils::head(full, min(6, length(full) - 1))
  keys <- matrix(label_key(as.vector(cells)), nrow(cells))
  # A group's name comes again further down, and the words of a title or a header do not.
  unrepeated <- vapply(top, function(row) {
    !any(vapply(which(cells[row, ] != ""), function(j) keys[row, j] %in% keys[-row, j], NA))
  }, NA)
  top <- top[cumsum(!unrepeated) == 0]
  worded <- top[vapply(top, function(row) any(grepl(title_words, keys[row, ], perl = TRUE)), NA)]
  after_gap <- which(diff(as.integer(rownames(cells))) > 1) + 1
  # Where empty rows also separate the groups, they say nothing of a title.
  after_gap <- after_gap[after_gap > full[1] & after_gap <= max(full)]
  if (length(after_gap) > 0 && all(after_gap %in% top) && heads_table(cells, max(after_gap))) {
    return(max(after_gap))
  }
  if (full[1] %in% worded) setdiff(full, worded)[1] else full[1]
}

title_words <- paste(
  "^(date|authors?|version|draft)\\b", "^(prepared|compiled|created|exported|updated) (by|on)\\b",
  "^(table|appendix|figure) [a-z]?[0-9]",
  "\\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?[ -]([0-9]+,? )?(19|20)[0-9]{2}$",
  "\\b(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}\\b", "\\b[0-9]{1,2}[./][0-9]{1,2}[./](19|20)[0-9]{2}\\b",
  sep = "|"
)

# Whether `row` is more like a header than the rows above it are.
heads_table <- function(cells, row) {
  used <- cells[row, ] != ""
  worded <- function(rows) any(!is.na(header_role(cells[rows, ])))
  dated <- any(grepl(title_words, label_key(cells[seq_len(row - 1), ]), perl = TRUE))
  all(cells[row + 1, used] != "") && !any(grepl("^[0-9.]+$", cells[row, ])) &&
    (dated || worded(row) || !worded(seq_len(row - 1)))
}

report_title <- function(cells, start) {
  title <- cells[seq_len(start - 1), , drop = FALSE]
  advice <- if (any(rowSums(title != "") >= 2)) {
    "If the table starts elsewhere, give the number of rows above it as `skip`."
  }
  report_skipped(title, "above the table", advice)
}

drop_notes <- function(body) {
  first <- body[cbind(seq_len(nrow(body)), max.col(body != "", "first"))]
  alone <- rowSums(body != "") == 1
  worded <- grepl("^([*\u2020]|(notes?|sources?|total)\\b *(:|$)|\\(?[0-9]+ rows)", tolower(first))
  gap <- c(FALSE, diff(as.integer(rownames(body))) > 1)
  last <- rev(cumsum(rev(!alone))) == 0
  sentence <- alone & gap & last & grepl(": |\\.$", first)
  comment <- alone & startsWith(first, "#") & !is_error_cell(first)
  note <- comment | cumsum((worded & last) | sentence) > 0
  report_skipped(body[note, , drop = FALSE], "as notes")
  body[!note, , drop = FALSE]
}

report_skipped <- function(cells, reason, advice = NULL) {
  if (nrow(cells) > 0) {
    text <- trimws(apply(cells, 1, paste, collapse = " "))
    cp_inform(c(
      sprintf("Skipped %s %s: %s.", name_rows(rownames(cells)), reason, quote_labels(text, 5)),
      advice
    ), "file")
  }
}
