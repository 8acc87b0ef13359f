#' Read an expert's grouping from a spreadsheet
#'
#' Reads a grouping of outcomes from an Excel workbook or a text file, as people usually type it.
#' Whenever the function has to guess, it tells you in a message. When a file can be read in more
#' than one way, the message or the error names the argument that settles the matter.
#'
#' @section How the table may be laid out:
#' * Usually there is a row for each item, with one column for the item and one for its group, in
#'   either order. The header is optional, and further columns are ignored.
#' * In such a list, a group may be named only on its first row, in a merged cell, or on a row of
#'   its own above its items.
#' * There may instead be a column for each group, with the group's name at the top and its items
#'   below. With `layout = "rows"` there is a row for each group, with its name first.
#' * Empty rows and columns, titles above the table and notes below it are skipped.
#'
#' @section How labels are read:
#' * `NA` or `?` in place of a group means that the item's group is unknown. A word such as
#'   "unknown" is read as the name of a group, with a warning, unless you list it in `unknown`.
#' * Group names that differ only in capitals or spaces are joined. Names that nearly match in other
#'   ways, such as "Septal" and "Septal.", stay apart and give a warning.
#' * Labels are read as text, so `007` keeps its zeros. In an xlsx workbook, a number that is
#'   formatted to show as `745.10` or `007` is read as it is shown.
#' * A spreadsheet error such as `#REF!` stops the reading. A group of `#N/A`, which a failed
#'   look-up leaves, is read as unknown, with a warning.
#'
#' @section Kinds of file:
#' A workbook needs the readxl package, and the xml2 package to see errors and number formats. These
#' cannot be seen in the older xls format, and a message says so where it matters. In a text file
#' the columns may be separated by commas, semicolons, tabs, bars or spaces. Text is read as UTF-8,
#' UTF-16 or UTF-32, or failing that as Windows-1252, with a message.
#'
#' @param file (`character(1)`) The path of a CSV, TSV, xlsx or xls file.
#' @param item,group (`character(1)`, `integer(1)` or `NULL`) The columns that hold the items and
#'   their groups, by header or by position. By default they are recognized by headers such as
#'   "item", "outcome", "group" and "class". Failing that, the column whose values repeat is taken
#'   to hold the groups.
#' @param header (`logical(1)` or `NULL`) Whether the table starts with a header. By default this is
#'   judged from the file.
#' @param blank (`character(1)`) What an empty group cell means: the same group as `"above"`, or an
#'   `"unknown"` group. `"auto"` takes the group above if no group is named twice, and otherwise
#'   stops.
#' @param sheet (`character(1)`, `integer(1)` or `NULL`) The sheet of a workbook. It is needed only
#'   if several sheets hold a table.
#' @param sep (`character(1)` or `NULL`) The character that separates the columns of a text file. By
#'   default it is judged from the file.
#' @param encoding (`character(1)` or `NULL`) The encoding of a text file that has no byte-order
#'   mark, such as `"CP1250"` or `"macintosh"`; see [iconvlist()].
#' @param layout (`character(1)`) `"long"` if there is a row for each item, `"columns"` if there is
#'   a column for each group, and `"rows"` if there is a row for each group. `"auto"` chooses
#'   between the first two.
#' @param skip (`integer(1)` or `NULL`) The number of rows above the table, empty ones included. By
#'   default titles are recognized and skipped.
#' @param unknown (`character()` or `NULL`) Further words which mean that an item's group is not
#'   known, such as `c("unknown", "TBD")`.
#' @return A data frame with the text columns `item` and `group`. Give it as the `center` to
#'   [cp_prior()] or [cp_calibrate()].
#' @seealso [centpart-data] for how items are matched to the data, and [cp_glossary] for the terms.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Heart defects, as agreed in March", "",
#'   "Class;Defect", "Septal;ASD", ";VSD", "Conotruncal;TOF", ";TGA", "?;PDA"
#' ), file)
#' center <- cp_read_center(file)
#' center
#' cp_prior(center, psi = 5)
#' unlink(file)
#' @export
cp_read_center <- function(file, item = NULL, group = NULL, header = NULL,
                           blank = c("auto", "above", "unknown"), sheet = NULL, sep = NULL,
                           encoding = NULL, layout = c("auto", "long", "columns", "rows"),
                           skip = NULL, unknown = NULL) {
  if (!is.null(header)) header <- check_flag(header, "header")
  blank <- check_choice(blank, "blank", c("auto", "above", "unknown"))
  chosen <- list(item = item, group = group)
  layout <- check_sheet_layout(layout, chosen, header, blank)
  if (!is.null(unknown) && (!is.character(unknown) || anyNA(unknown))) {
    abort_argument("unknown", "one or more words", unknown)
  }
  whole <- read_cells(file, sheet, sep, encoding)
  titles <- is.null(skip)
  cells <- if (titles) whole else skip_rows(whole, check_count(skip, "skip", min = 0))
  start <- table_start(cells, titles)
  if (layout %in% c("columns", "rows")) {
    entries <- wide_entries(cells, start, layout)
  } else if (layout == "auto" && has_group_columns(cells, start)) {
    entries <- wide_entries(cells, start, "columns")
    report_group_columns(entries)
  } else {
    entries <- long_entries(split_header(cells, header, chosen, titles), chosen)
  }
  center_from_entries(entries, whole, blank, unknown)
}

# The arguments that describe a list of items and groups settle that the file is one.
check_sheet_layout <- function(layout, chosen, header, blank) {
  layout <- check_choice(layout, "layout", c("auto", "long", "columns", "rows"))
  given <- c(lengths(chosen) > 0, header = isFALSE(header), blank = blank != "auto")
  if (any(given) && layout %in% c("columns", "rows")) {
    cp_abort(sprintf(
      "`%s` describes a table with a row for each item, so it cannot go with `layout = \"%s\"`.",
      names(which(given))[1], layout
    ))
  }
  if (any(given)) "long" else layout
}

long_entries <- function(table, chosen) {
  columns <- center_columns(table, chosen)
  body <- unname(table$body)
  entries <- data.frame(
    item = body[, columns[["item"]]], group = body[, columns[["group"]]],
    row = as.integer(rownames(table$body)), column = rep(columns[["item"]], nrow(body))
  )
  structure(entries, guessed = !all(c("item", "group") %in% header_role(c(table$header, ""))))
}

center_from_entries <- function(entries, cells, blank, unknown) {
  named <- nzchar(entries$item)
  check_error_cells(entries)
  report_changed_codes(entries, cells)
  report_hidden_errors(cells, entries$group[named])
  group <- fill_groups(entries$item, entries$group, entries$row, blank, unknown)
  if (!any(named)) cp_abort("`file` has no items.")
  center <- new_center(entries$item[named], group[named], "file")
  if (is.null(unknown)) warn_unknown_words(levels(center))
  warn_similar_groups(levels(center))
  if (length(center) > 1 && !anyDuplicated(center) && isTRUE(attr(entries, "guessed"))) {
    cp_warn(c(
      "No two items of `file` share a group.",
      "If each column lists the items of one group, use `layout = \"columns\"`."
    ), "file")
  }
  data.frame(item = names(center), group = as.character(center))
}

# Each row's group, with NA for an unknown one.
fill_groups <- function(item, group, rows, blank, unknown) {
  given <- nzchar(group)
  empty <- nzchar(item) & !given
  heading <- given & !nzchar(item)
  above <- c(NA, which(given))[cumsum(given) + 1]
  unused <- heading & (blank == "unknown" | !seq_along(group) %in% above[empty])
  if (any(unused)) {
    cp_abort(sprintf(
      "Row %s names the group %s, but no item.", rows[unused][1], quote_labels(group[unused][1])
    ))
  }
  codes <- c(missing_codes, label_key(c(not_available, unknown)))
  group[!given | label_key(group) %in% codes] <- NA
  if (!any(empty) || blank == "unknown") {
    return(unname(group))
  }
  repeated <- anyDuplicated(label_key(group[!is.na(group)])) > 0
  doubtful <- which(empty & (is.na(above) | (blank == "auto" && repeated)))
  if (length(doubtful) > 0) {
    cp_abort(c(
      sprintf("Row %s gives %s no group.", rows[doubtful[1]], quote_labels(item[doubtful[1]])),
      "Write its group there, or NA if it is unknown. To read all empty cells in one way, use",
      "`blank = \"unknown\"`, or `blank = \"above\"` for the group of the row above."
    ))
  }
  group[empty] <- group[above[empty]]
  if (blank == "auto") {
    cp_inform(c(
      sprintf("Items with no group took the one above: %s.", quote_labels(item[empty], 30)),
      "If their group is unknown, use `blank = \"unknown\"`."
    ), "file")
  }
  unname(group)
}
