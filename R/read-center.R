#' Read a center from a spreadsheet
#'
#' Reads a grouping that was typed with one row an item: a column of items and a column of their
#' groups, in either order. Whatever had to be guessed is said in a message, and what is ambiguous
#' is an error that names the row and the argument that settles it.
#'
#' * The file is an Excel workbook (which needs the readxl package), or text separated by commas,
#'   semicolons, tabs, bars or spaces. Its content decides, not its extension.
#' * Text is read as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other text is read
#'   as Windows-1252, with a message.
#' * Empty rows and columns, a title above the header and notes below the table are skipped. The
#'   header is optional. Further columns are ignored, if it is clear which two are meant.
#' * A group may be named on its first row only, in a merged cell, or on a row of its own.
#' * `NA` or `?` marks an item whose group is unknown.
#' * Labels stay text, so `007` keeps its zeros.
#'
#' @param file (`character(1)`) The path of a CSV, TSV, xlsx or xls file.
#' @param item,group (`character(1)`, `integer(1)` or `NULL`) The columns of the items and of their
#'   groups, by header or by position. By default they are found from headers such as "item",
#'   "outcome", "group" and "class" or, with two columns, from which one repeats its values.
#' @param header (`logical(1)` or `NULL`) Whether the table starts with a header; found by default.
#' @param blank (`character(1)`) What an empty group cell means: the group `"above"`, or an
#'   `"unknown"` group. `"auto"` takes the group above when no group is named twice, and otherwise
#'   stops.
#' @param sheet (`character(1)`, `integer(1)` or `NULL`) The sheet of a workbook; needed if several
#'   hold a table.
#' @param sep (`character(1)` or `NULL`) The separator of a text file; found by default.
#' @param encoding (`character(1)` or `NULL`) The encoding of a text file that has no byte-order
#'   mark, such as `"CP1250"` or `"macintosh"`; see [iconvlist()].
#' @return A data frame with the text columns `item` and `group`, to be used as the `center` of
#'   [cp_prior()] or [cp_calibrate()].
#' @seealso [centpart-data], for how items are matched to the data.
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
                           encoding = NULL) {
  if (!is.null(header)) header <- check_flag(header, "header")
  blank <- check_choice(blank, "blank", c("auto", "above", "unknown"))
  chosen <- list(item = item, group = group)
  table <- split_header(read_cells(file, sheet, sep, encoding), header, chosen)
  columns <- center_columns(table, chosen)
  body <- table$body
  item <- body[, columns[["item"]]]
  group <- fill_groups(item, body[, columns[["group"]]], rownames(body), blank)
  named <- nzchar(item)
  if (!any(named)) cp_abort(sprintf("%s has no items.", quote_labels(file)))
  center <- new_center(unname(item[named]), group[named], "file")
  roles <- header_role(as.character(table$header))
  if (length(center) > 1 && !anyDuplicated(center) && !all(c("item", "group") %in% roles)) {
    cp_warn(c(
      "No two items of `file` share a group.",
      "If it has one column a group, rearrange it to have one row an item."
    ), "file")
  }
  data.frame(item = names(center), group = as.character(center))
}

# Each row's group, with NA for an unknown one.
fill_groups <- function(item, group, rows, blank) {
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
  group[!given | label_key(group) %in% missing_codes] <- NA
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
