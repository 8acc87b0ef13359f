# A file as a matrix of tidy text with "" for an empty cell. Empty rows are left out, and the row
# names are the row numbers that a spreadsheet shows. For text, the attribute "fields" counts the
# fields of each row.

read_cells <- function(file, sheet, sep, encoding) {
  check_string(file, "file")
  if (!utils::file_test("-f", file) || file.access(file, 4) != 0) {
    cp_abort(sprintf("There is no readable file %s.", quote_labels(file)))
  }
  if (file.size(file) > 2^24) {
    cp_abort(sprintf("%s is over 16 MB, too large to be a center.", quote_labels(file)), "limit")
  }
  bytes <- readBin(normalizePath(file), "raw", file.size(file))
  format <- c("xlsx", "xls")[c(has_prefix(bytes, "504b0304"), has_prefix(bytes, "d0cf11e0"))]
  if (length(format) == 1) {
    return(workbook_cells(file, format, sheet))
  }
  if (!is.null(sheet)) cp_abort(sprintf("%s is text, so it has no `sheet`.", quote_labels(file)))
  text_cells(decode_text(bytes, encoding), sep)
}

has_prefix <- function(bytes, hex) {
  startsWith(paste(utils::head(bytes, 4), collapse = ""), hex)
}

tidy_cells <- function(cells, rows, columns) {
  text <- tidy_labels(gsub(" *[\r\n]+ *", " ", replace(cells, is.na(cells), "")))
  cells <- matrix(text, rows, columns, dimnames = list(seq_len(rows), NULL))
  cells[rowSums(cells != "") > 0, , drop = FALSE]
}

byte_order_marks <- c(
  "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-16LE" = "fffe", "UTF-16BE" = "feff",
  "UTF-8" = "efbbbf"
)

# One UTF-8 string.
decode_text <- function(bytes, encoding) {
  if (!is.null(encoding)) check_string(encoding, "encoding")
  marked <- names(which(has_prefix(bytes, byte_order_marks)))
  encoding <- c(marked, encoding, wide_encoding(bytes))[1]
  if (!any(grepl("^(UTF-?(16|32)|UCS|UNICODE)", toupper(encoding)))) bytes <- without_nul(bytes)
  text <- if (is.null(encoding)) {
    decode_undeclared(rawToChar(bytes))
  } else {
    tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
  }
  if (is.na(text) || !validUTF8(text) || grepl("[\x01-\x08]", text, useBytes = TRUE)) {
    cp_abort(sprintf(
      "`file` is not %s text. Save it as \"CSV UTF-8\", or give its `encoding`.",
      c(encoding, "plain")[1]
    ))
  }
  gsub("\ufeff|\u001a", "", gsub("\r+\n|\r", "\n", text))
}

# Cell by cell, since a file that was pasted together can mix two encodings.
decode_undeclared <- function(text) {
  if (validUTF8(text)) {
    return(as_utf8(text))
  }
  pieces <- gregexpr("[,;|\t\r\n]+|[^,;|\t\r\n]+", text, useBytes = TRUE)
  pieces <- regmatches(text, pieces)[[1]]
  Encoding(pieces) <- "unknown"
  cp_inform(c(
    sprintf(
      "Text in `file` that is not UTF-8 was read as Windows-1252: %s.",
      quote_labels(unique(as_utf8(pieces[!validUTF8(pieces)])), 5)
    ),
    "If that looks wrong, give its `encoding`."
  ), "file")
  paste(as_utf8(pieces), collapse = "")
}

# Some programs pad a file with zero bytes. Anywhere else, one may stand for lost text.
without_nul <- function(bytes) {
  bytes <- bytes[seq_len(max(0, which(bytes != 0)))]
  first <- match(TRUE, bytes == 0)
  if (!is.na(first)) {
    before <- bytes[seq_len(first)]
    cp_abort(c(
      sprintf(
        "Line %d of `file` holds a NUL byte, an invisible character that text never contains.",
        1 + max(sum(before == 10), sum(before == 13))
      ),
      "The file is damaged there, or is not a text file. Check that line, and save it as CSV again."
    ))
  }
  bytes
}

# Without a byte-order mark, the places of the zero bytes show UTF-16 and UTF-32, in which every
# separator and line end has one beside it.
wide_encoding <- function(bytes) {
  zeros <- tabulate((which(bytes == 0) - 1) %% 4 + 1, 4)
  marks <- which(bytes %in% charToRaw(",;\t\r\n"))
  padded <- c(FALSE, bytes == 0)[marks] | c(bytes == 0, FALSE)[marks + 1]
  if (sum(padded) > 1 && mean(padded) > 0.5) {
    bits <- if (sum(zeros > 0.2 * length(bytes)) == 3) 32 else 16
    paste0("UTF-", bits, if (zeros[4] >= zeros[1]) "LE" else "BE")
  }
}

text_cells <- function(text, sep) {
  if (!is.null(sep) && nchar(check_string(sep, "sep"), "bytes") != 1) {
    abort_argument("sep", "one character, such as \";\"", sep)
  }
  # A table that was pasted from Markdown brings its fences and its rule.
  text <- gsub("(?m)^(```[a-z]*|[|: ]*-{3,}[-|: ]*)$", "", text, perl = TRUE)
  # Excel's own way to name the separator.
  declared <- regmatches(text, regexec("^\"?sep=([ -~\t])\"?[,;\t]*\n", text))[[1]]
  if (length(declared) > 0) text <- substring(text, nchar(declared[1]))
  if (is.null(sep) && length(declared) > 0) sep <- declared[2]
  tables <- lapply(if (is.null(sep)) c("\t", ";", "|", ",") else sep, split_text, text = text)
  if (is.null(sep) && max(vapply(tables, regular_rows, 0)) < 2) {
    aligned <- split_text("\t", gsub("(?<=\\S) {2,}|(?m)^ {2,}", "\t", text, perl = TRUE))
    tables <- c(tables, list(aligned))
    spaced <- split_text(" ", text)
    if (all(rowSums(spaced != "") == 2)) tables <- c(tables, list(spaced))
  }
  cells <- tables[[which.max(vapply(tables, regular_rows, 0))]]
  open <- which(rowSums(matrix(grepl("^\"[^\"]*$", cells), nrow(cells))) > 0)
  if (length(open) > 0) {
    cp_abort(sprintf("Row %s has a quote that is never closed.", rownames(cells)[open[1]]))
  }
  cells
}

# How many rows a separator cuts into the same number of fields, two or more.
regular_rows <- function(cells) {
  fields <- attr(cells, "fields")[rownames(cells)]
  if (any(rowSums(cells != "") >= 2)) max(tabulate(fields)[-1]) else 0
}

split_text <- function(sep, text) {
  # To scan() a quote within a label, as in 5" wide, would open a field that swallows later rows.
  inside <- sprintf("[^\\x%02x\n]", utf8ToInt(sep))
  quoted <- sprintf("(?<!%1$s) *\"(?:[^\"]++|\"\")*+\" *(?!%1$s)", inside)
  text <- gsub(paste0(quoted, "(*SKIP)(*FAIL)|\""), "\x01", text, perl = TRUE)
  read <- function(reader, ...) {
    connection <- rawConnection(charToRaw(paste0(text, "\n")))
    on.exit(close(connection))
    reader(connection, sep = sep, quote = "\"", comment.char = "", blank.lines.skip = FALSE, ...)
  }
  fields <- read(utils::count.fields)
  fields <- fields[!is.na(fields)]
  columns <- read(
    scan,
    what = rep(list(""), max(fields, 1)), fill = TRUE, na.strings = character(), quiet = TRUE
  )
  cells <- gsub("\x01", "\"", as_utf8(unlist(columns)), fixed = TRUE)
  # ="007" keeps a spreadsheet from reading a code as a number.
  cells <- tidy_cells(sub("^=\"(.*)\"$", "\\1", cells), length(columns[[1]]), length(columns))
  structure(cells, fields = stats::setNames(fields, seq_along(fields)))
}
