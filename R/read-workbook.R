# The cells of an Excel workbook, as Excel shows them. readxl gives the stored values, but takes an
# error for an empty cell and knows nothing of number formats, so those come from the sheet's XML.

workbook_cells <- function(file, format, sheet) {
  rlang::check_installed("readxl", "to read a workbook.")
  # readxl goes by the extension, and cannot open every path in every locale.
  copy <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(copy))
  file.copy(file, copy)
  guarded <- function(code) {
    tryCatch(code, error = function(error) {
      cp_abort(c(
        sprintf("%s could not be read as an Excel workbook.", quote_labels(file)),
        "It may be damaged, protected by a password or of another kind. Save it as xlsx or CSV."
      ))
    })
  }
  sheets <- guarded(readxl::excel_sheets(copy))
  if (is.numeric(sheet)) sheet <- sheets[check_count(sheet, "sheet", max = length(sheets))]
  positions <- seq_along(sheets)
  if (!is.null(sheet)) positions <- match(check_choice(sheet, "sheet", sheets), sheets)
  sheets <- sheets[positions]
  tables <- guarded(lapply(positions, sheet_cells, file = copy, format = format))
  filled <- vapply(tables, function(cells) any(rowSums(cells != "") >= 2), NA)
  if (sum(filled) > 1) {
    cp_abort(sprintf(
      "Several sheets hold a table: %s. Choose one with `sheet`.", quote_labels(sheets[filled])
    ))
  }
  tables[[which.max(filled)]]
}

# The attribute "kinds" says how each cell was read, by the rows of the sheet: as "text", as a
# "number", as a number in its "format", as a number whose format is "unread", or as a "date".
# "blind" is TRUE where errors and formats could not be seen.
sheet_cells <- function(position, file, format) {
  table <- readxl::read_excel(
    file, position,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
    .name_repair = "minimal", progress = FALSE
  )
  values <- unlist(unname(as.list(table)), recursive = FALSE)
  marked <- if (format == "xlsx" && requireNamespace("xml2", quietly = TRUE)) {
    tryCatch(marked_cells(file, position), error = function(error) NULL)
  }
  cells <- matrix("", max(nrow(table), marked$row), max(ncol(table), marked$column))
  kinds <- replace(cells, TRUE, "text")
  stored <- row(cells) <= nrow(table) & col(cells) <= ncol(table)
  cells[stored] <- vapply(values, as_labels, "")
  kinds[stored][vapply(values, is.numeric, NA)] <- "number"
  kinds[stored][vapply(values, inherits, NA, "POSIXct")] <- "date"
  for (i in seq_len(NROW(marked))) {
    at <- cbind(marked$row[i], marked$column[i])
    if (!is.na(marked$error[i])) {
      cells[at] <- marked$error[i]
    } else if (kinds[at] == "number") {
      shown <- show_number(as.numeric(cells[at]), marked$format[i])
      if (!identical(shown, cells[at])) kinds[at] <- if (is.na(shown)) "unread" else "format"
      if (!is.na(shown)) cells[at] <- shown
    }
  }
  structure(tidy_cells(cells, nrow(cells), ncol(cells)), kinds = kinds, blind = is.null(marked))
}

# Stands for a formula that no spreadsheet program has yet calculated.
uncalculated <- "#UNCALCULATED!"

# The `row` and `column` of each cell of a sheet that holds an `error`, or a value with a `format`.
marked_cells <- function(file, position) {
  part <- function(path) xml2::read_xml(unz(file, path))
  # Programs differ in the prefixes that they give to these names.
  find <- function(document, ...) {
    steps <- paste0("/*[local-name()='", c(...), "']", collapse = "")
    xml2::xml_find_all(document, paste0("/", steps), character())
  }
  child <- function(nodes, path) xml2::xml_text(xml2::xml_find_first(nodes, path, character()))
  id <- child(find(part("xl/workbook.xml"), "sheets", "sheet"), "@*[local-name()='id']")[position]
  links <- find(part("xl/_rels/workbook.xml.rels"), "Relationship")
  path <- xml2::xml_attr(links, "Target")[xml2::xml_attr(links, "Id") == id]
  cells <- find(part(paste0("xl/", sub("^/xl/", "", path))), "row", "c")

  styles <- part("xl/styles.xml")
  custom <- find(styles, "numFmts", "numFmt")
  codes <- c(
    stats::setNames(xml2::xml_attr(custom, "formatCode"), xml2::xml_attr(custom, "numFmtId")),
    `0` = "General", `1` = "0", `2` = "0.00", `49` = "@"
  )
  formats <- codes[xml2::xml_attr(find(styles, "cellXfs", "xf"), "numFmtId", default = "0")]
  format <- unname(formats[as.integer(xml2::xml_attr(cells, "s", default = "0")) + 1])

  value <- child(cells, "*[local-name()='v']")
  error <- ifelse(xml2::xml_attr(cells, "t") %in% "e", value, NA)
  error[is.na(value) & !is.na(child(cells, "*[local-name()='f']"))] <- uncalculated
  keep <- !is.na(error) | (!is.na(value) & !toupper(format) %in% c("GENERAL", "@"))
  address <- xml2::xml_attr(cells, "r")[keep]
  stopifnot(!is.na(address))
  column <- vapply(sub("[0-9]+", "", address), function(name) {
    sum((utf8ToInt(name) - 64) * 26^(rev(seq_len(nchar(name))) - 1))
  }, 0, USE.NAMES = FALSE)
  data.frame(
    row = as.integer(sub("[A-Z]+", "", address)), column, error = error[keep], format = format[keep]
  )
}

# A number in a format of the kind that codes have, such as 000.00 or "Q"00.0. NA for another
# format, and for one that would round the number, since two codes might then become one.
show_number <- function(x, format) {
  literal <- "((?:\"[^\"]*\"|\\\\.)*)"
  pattern <- paste0("^", literal, "#*(0*)(?:\\.(0*)(#*))?", literal, "$")
  format <- gsub("_.", "", sub(";.*", "", format))
  parts <- regmatches(format, regexec(pattern, format, perl = TRUE))[[1]][-1]
  if (length(parts) == 0 || x < 0) {
    return(NA_character_)
  }
  plain <- base::format(x, digits = 15, scientific = FALSE, decimal.mark = ".")
  digits <- c(strsplit(plain, ".", fixed = TRUE)[[1]], "")
  if (nchar(digits[2]) > sum(nchar(parts[3:4]))) {
    return(NA_character_)
  }
  zeros <- strrep("0", pmax(nchar(parts[2:3]) - nchar(digits[1:2]), 0))
  number <- sub("\\.$", "", paste0(zeros[1], digits[1], ".", digits[2], zeros[2]))
  text <- gsub("\\\\(.)|\"", "\\1", parts[c(1, 5)])
  paste0(text[1], number, text[2])
}
