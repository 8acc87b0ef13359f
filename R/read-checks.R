# What a spreadsheet, or typing by hand, does to labels. `entries` has each `item` and its `group`,
# with the `row` and `column` of the item's cell.

# A failed look-up, in the languages of Excel.
not_available <- c("#N/A", "#NV", "#N/D", "#N/B", "#I/T", "#PUUTTUU!", "#SAKNAS!")

is_error_cell <- function(x) {
  x %in% c(not_available, "#GETTING_DATA") |
    grepl("^(#[\u00a1\u00bf]?[\\p{Lu}/0]+[!?]|#{3,}|Err:[0-9]{3})$", x, perl = TRUE)
}

check_error_cells <- function(entries) {
  lost <- entries$group %in% not_available
  bad_item <- is_error_cell(entries$item)
  first <- which(bad_item | (is_error_cell(entries$group) & !lost))[1]
  if (!is.na(first)) {
    cell <- if (bad_item[first]) entries$item[first] else entries$group[first]
    role <- if (bad_item[first]) "item" else "group"
    cp_abort(if (cell == uncalculated) {
      c(
        sprintf("The %s in row %d is a formula with no saved result.", role, entries$row[first]),
        "Open the workbook in a spreadsheet program, and save it again."
      )
    } else {
      c(
        sprintf("The %s in row %d is the spreadsheet error %s.", role, entries$row[first], cell),
        "Correct the cell, and save the file again."
      )
    })
  }
  if (any(lost)) {
    cp_warn(sprintf(
      "The group of %s is the spreadsheet error %s, and was read as unknown.",
      quote_labels(entries$item[lost]), entries$group[lost][1]
    ), "file")
  }
}

# `cells` are those of the whole sheet, with the attributes that sheet_cells() gives them.
report_changed_codes <- function(entries, cells) {
  if (is.null(attr(cells, "kinds"))) {
    return(invisible())
  }
  kind <- attr(cells, "kinds")[cbind(entries$row, entries$column)]
  items <- function(which) quote_labels(entries$item[kind %in% which])
  if ("date" %in% kind) {
    cp_warn(c(
      sprintf("The workbook holds these items as dates: %s.", items("date")),
      "Excel turns labels such as 1-2 into dates. Format the column as text, and type them again."
    ), "file")
  }
  if ("format" %in% kind) {
    cp_inform(
      sprintf("These codes were read with the zeros that Excel shows: %s.", items("format")), "file"
    )
  }
  unread <- c("unread", if (attr(cells, "blind")) "number")
  if (any(kind %in% unread)) {
    cp_inform(c(
      sprintf("These codes were read as the numbers that the workbook stores: %s.", items(unread)),
      "Excel may show them differently, such as 745.10 for 745.1. If so, save the sheet as CSV."
    ), "file")
  }
}

report_hidden_errors <- function(cells, group) {
  if (isTRUE(attr(cells, "blind")) && !all(nzchar(group))) {
    cp_inform(c(
      "Some group cells look empty, but in this workbook an error such as #N/A looks the same.",
      "To be sure, save the sheet as CSV, or as xlsx with the R package xml2 installed."
    ), "file")
  }
}

unknown_words <- paste0(
  "^(unk|unknown|unsure|uncertain|unclear|undecided|unassigned|unclassified|ungrouped|",
  "undetermined|not (known|sure|classified|assigned|applicable|available)|(do not|don.?t) know|",
  "no (idea|group)|none|missing|tb[acd]|n\\.? ?[adk]\\.?|unbekannt|inconnue?|desconocid[oa]|",
  "[-?\u2013\u2014]+)[.?]*$|.\\?$"
)

warn_unknown_words <- function(groups) {
  found <- groups[grepl(unknown_words, label_key(groups), perl = TRUE)]
  if (length(found) > 0) {
    cp_warn(c(
      sprintf("%s was read as the name of a group, whose items are alike.", quote_labels(found)),
      sprintf("If it means that the group is not known, use `unknown = %s`.", deparse1(found)),
      "If it is a real group, use `unknown = character()`."
    ), "file")
  }
}

warn_similar_groups <- function(groups) {
  # Numbers, signs and lone letters tell groups apart on purpose, as in "Type II" or "ER+".
  keys <- label_key(groups)
  marks <- "[0-9]+|[+<>=]|[-\u2212](?![\\p{L}0-9])|\\b(\\p{L}|[ivx]+)\\b"
  marked <- vapply(regmatches(keys, gregexpr(marks, keys, perl = TRUE)), toString, "")
  words <- gsub("[^\\p{L}]", "", gsub("\\band\\b", "", keys), perl = TRUE)
  sorted <- vapply(strsplit(words, ""), function(x) paste(sort(x), collapse = ""), "")
  long <- outer(nchar(words), nchar(words), pmin) >= 5
  edits <- utils::adist(words)
  swapped <- edits == 2 & outer(sorted, sorted, "==")
  near <- (edits == 0 | (long & (edits == 1 | swapped))) & outer(marked, marked, "==")
  pairs <- which(near & upper.tri(near) & nchar(words) > 1, arr.ind = TRUE)
  if (nrow(pairs) > 0) {
    shown <- apply(utils::head(pairs, 5), 1, function(pair) quote_labels(groups[pair]))
    cp_warn(c(
      "These names of groups nearly match, and were read as different groups:", paste(" ", shown),
      "If they mean the same group, spell them alike in the file."
    ), "file")
  }
}
