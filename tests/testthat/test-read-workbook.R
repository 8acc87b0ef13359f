# `formats` are those of the first column's cells, and `edit` changes the workbook further.
workbook <- function(table, formats = NULL, edit = identity, frame = parent.frame()) {
  for (package in c("openxlsx", "readxl", "xml2")) skip_if_not_installed(package)
  book <- openxlsx::createWorkbook()
  for (sheet in c("Empty", "Groups")) openxlsx::addWorksheet(book, sheet)
  openxlsx::writeData(book, 2, table, startCol = 27, startRow = 2, keepNA = TRUE)
  for (i in seq_along(formats)) {
    openxlsx::addStyle(book, 2, openxlsx::createStyle(numFmt = formats[i]), i + 2, 27)
  }
  edit(book)
  file <- withr::local_tempfile(fileext = ".xlsx", .local_envir = frame)
  openxlsx::saveWorkbook(book, file)
  file
}

test_that("an error cell is not an empty one", {
  file <- workbook(data.frame(item = letters[1:4], group = c("u", NA, "v", NA)))
  expect_warning(center <- cp_read_center(file), "\"b\", \"d\" is the spreadsheet error #N/A")
  expect_identical(center$group, c("u", NA, "v", NA))
  file <- workbook(data.frame(item = c("a", NA), group = "u"))
  expect_refused(cp_read_center(file), "item in row 4 is the spreadsheet error #N/A")
  file <- workbook(data.frame(item = c("a", "b"), group = "u"), edit = function(book) {
    openxlsx::writeFormula(book, 2, "AB3", startCol = 28, startRow = 4)
  })
  expect_refused(cp_read_center(file), "group in row 4 is a formula with no saved result")
})

test_that("codes are read as Excel shows them, and match data that hold them as numbers", {
  codes <- c(745.1, 7, 21.1, 12)
  file <- workbook(data.frame(code = codes, group = "u"), c("0.00", "000", "000.0#", "GENERAL"))
  center <- expect_told(cp_read_center(file), "zeros that Excel shows")
  expect_identical(center$item, c("745.10", "007", "021.1", "12"))
  expect_identical(match_items(rev(codes), center$item, "`y`"), 4:1)
  expect_identical(show_number(21, "\"Q\"00.0_);(0.0)"), "Q21.0")
  expect_identical(show_number(1e5, "\\A0"), "A100000")
})

test_that("a format that hides digits, an unusual one, and a date are explained", {
  codes <- c(745.11, 745.12, 1234)
  file <- workbook(data.frame(code = codes, group = "u"), c("0.0", "0.0", "0-000"))
  center <- expect_told(cp_read_center(file), "numbers that the workbook stores")
  expect_identical(center$item, c("745.11", "745.12", "1234"))
  file <- workbook(data.frame(item = as.Date("2024-01-02") + 0:1, group = "u"))
  expect_warning(cp_read_center(file), "items as dates")
})

test_that("the older format says what it cannot show", {
  skip_if_not_installed("readxl")
  cells <- workbook_cells(readxl::readxl_example("datasets.xls"), "xls", "chickwts")
  entries <- data.frame(item = cells[2, 1], row = 2, column = 1)
  expect_message(report_changed_codes(entries, cells), "numbers that the workbook stores")
  expect_message(report_hidden_errors(cells, c("u", "")), "#N/A looks the same")
})
