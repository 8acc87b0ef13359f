typed <- data.frame(
  item = c("ASD", "VSD, muscular", "T\u00e9tralogie", "745.1"),
  group = rep(c("Septal", "Conotroncal \u00e9"), each = 2)
)

typed_lines <- function(sep = ";", header = c("Defect", "Class"), group = typed$group) {
  c(if (!is.null(header)) paste(header, collapse = sep), paste0("\"", typed$item, "\"", sep, group))
}

test_that("any usual separator and line end is read", {
  for (sep in c(",", ";", "\t", "|", ", ", "    ")) {
    for (end in c("\n", "\r\n", "\r")) {
      expect_identical(expect_silent(read_lines(typed_lines(sep), end = end)), typed)
    }
  }
  expect_identical(read_lines(c("sep=:", typed_lines(":"))), typed)
  expect_identical(read_lines(typed_lines("^"), sep = "^"), typed)
  expect_identical(read_lines(gsub("\"", "", typed_lines())), typed)
  expect_identical(read_lines(c("a 1", "b 1", "c 2"))$group, c("1", "1", "2"))
})

test_that("any usual encoding is read, with or without a byte-order mark", {
  lines <- typed_lines()
  marked <- c(paste0("\ufeff", lines[1]), lines[-1])
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
    expect_identical(expect_silent(read_lines(lines, as = encoding)), typed)
    expect_identical(expect_silent(read_lines(marked, as = encoding)), typed)
  }
  expect_identical(expect_told(read_lines(lines, as = "CP1252"), "Windows-1252"), typed)
  expect_identical(expect_silent(read_lines(lines, as = "CP850", encoding = "CP850")), typed)
  expect_refused(read_lines(lines, as = "CP1252", encoding = "UTF-8"), "not UTF-8 text")
  withr::local_locale(LC_CTYPE = "C")
  expect_identical(read_lines(marked), typed)
  expect_identical(suppressMessages(read_lines(lines, as = "CP1252")), typed)
})

test_that("one stray byte does not garble the rest", {
  file <- withr::local_tempfile()
  writeBin(c(charToRaw("item,group\n\u00e9,1\n"), as.raw(0xfc), charToRaw(",1")), file)
  expect_identical(expect_told(cp_read_center(file), "1252")$item, c("\u00e9", "\u00fc"))
})

test_that("titles, empty rows and columns, repeated headers and notes are skipped", {
  lines <- typed_lines()
  expect_identical(read_lines(c("Heart defects;", "", lines[1:3], ";", "", lines[4:5], "")), typed)
  expect_identical(read_lines(paste0(";", lines, ";;")), typed)
  expect_identical(read_lines(c(lines[1:3], lines[c(1, 4:5)])), typed)
  title <- c("Heart defects, grouping", "Author,AB", typed_lines(","))
  expect_identical(expect_told(read_lines(title), "Skipped rows 1, 2"), typed)
  for (note in list("Source: the panel", c("", "Agreed in March."), "# draft", "(4 rows)")) {
    expect_identical(expect_told(read_lines(c(lines, note)), "as notes"), typed)
  }
})

test_that("the header is optional, and a guess at it is said", {
  expect_identical(expect_silent(read_lines(typed_lines(header = NULL))), typed)
  foreign <- typed_lines(header = c("Fehlbildung", "Familie"))
  expect_identical(expect_told(read_lines(foreign), "Row 1.*taken as the header"), typed)
  expect_identical(expect_silent(read_lines(foreign, header = TRUE)), typed)
  expect_identical(read_lines(c("a,x", "b,y", "c,y"), header = FALSE)$item, c("a", "b", "c"))
  expect_identical(read_lines(c("a,1", "b,2", "c,2"))$item, c("a", "b", "c"))
})

test_that("the two columns are found, or asked for", {
  swapped <- paste(typed$group, typed$item, sep = ";")
  expect_identical(read_lines(swapped), typed)
  expect_identical(read_lines(c("Cases;Expert group;Outcome name", paste0("5;", swapped))), typed)
  expect_identical(read_lines(paste0(c("", 1:4), ";", c("a;b", swapped)), header = TRUE), typed)
  unclear <- c("a;b;c", paste0("5;", swapped))
  expect_refused(suppressMessages(read_lines(unclear)), "Name them with `item` and `group`")
  expect_identical(read_lines(unclear, item = "C", group = "b"), typed)
  expect_identical(read_lines(unclear, item = 3, group = 2, header = TRUE), typed)
  expect_refused(read_lines(unclear, item = "d", group = "b"), "`item` is \"d\"")
  expect_refused(read_lines(typed_lines(), item = 1, group = 1), "different columns")
})

test_that("a group may be named on its first row, or on a row of its own", {
  first <- replace(typed$group, c(2, 4), "")
  for (header in list(c("item", "group"), NULL)) {
    lines <- typed_lines(header = header, group = first)
    expect_identical(expect_told(read_lines(lines), "took the one above: \"VSD"), typed)
  }
  expect_identical(expect_silent(read_lines(lines, blank = "above")), typed)
  expect_identical(read_lines(lines, blank = "unknown")$group, replace(first, c(2, 4), NA))
  headings <- c("group,item", "x,", ",a", ",b", "", "y,", ",c")
  expect_identical(read_lines(headings, blank = "above")$group, c("x", "x", "y"))
  expect_refused(read_lines(c(headings, "z,")), "Row 8 names the group \"z\", but no item")
})

test_that("an empty group among repeated ones is ambiguous, and NA is unknown", {
  lines <- c("item,group", "a,x", "b,x", "", "c,", "NA,NA", "007,?")
  expect_refused(read_lines(lines), "Row 5 gives \"c\" no group")
  expected <- data.frame(item = c("a", "b", "c", "NA", "007"), group = c("x", "x", NA, NA, NA))
  expect_identical(read_lines(lines, blank = "unknown"), expected)
  expect_refused(read_lines(c("item,group", "a,", "b,x")), "Row 2 gives \"a\" no group")
})

test_that("quotes never swallow rows or shift cells", {
  lines <- c("item,group", "5\" gap,x", "St John's #2,x", "6\" gap,\"y\nz\"", "\"a \"\"b\"\"\",x")
  expected <- data.frame(
    item = c("5\" gap", "St John's #2", "6\" gap", "a \"b\""), group = c("x", "x", "y z", "x")
  )
  expect_identical(read_lines(lines), expected)
  expect_refused(read_lines(c("item,group", "a,\"x", "b,x")), "Row 2 has a quote")
  expect_refused(read_lines(gsub("\"", "", typed_lines(","))), "Row 3 has more cells")
})

test_that("a file that holds no center says so", {
  expect_refused(cp_read_center(tempfile()), "no readable file")
  expect_refused(cp_read_center(tempdir()), "no readable file")
  expect_refused(read_lines("", end = ""), "no row with both")
  expect_refused(read_lines(c("a", "b")), "no row with both")
  expect_refused(read_lines("item,group"), "no items below")
  expect_refused(read_lines("a\x02b,c"), "not plain text")
  expect_refused(read_lines(c("item,group", "a,x", "a,y")), "\"a\" is in \"x\", \"y\"")
  apart <- c("x,y", "a,c", "b,d")
  expect_warning(read_lines(apart, header = TRUE, layout = "long"), "No two items")
  expect_refused(read_lines(typed_lines(), sheet = 1), "no `sheet`")
})

test_that("workbooks are read, with merged cells and numeric codes", {
  skip_if_not_installed("readxl")
  expect_identical(cp_read_center(test_path("centers", "merged.xlsx"), blank = "above"), typed)
  file <- test_path("centers", "two-sheets.xlsx")
  expect_refused(cp_read_center(file), "\"First\", \"Second\".*`sheet`")
  expect_identical(cp_read_center(file, sheet = "Second")$group, c("1", "2"))
  expect_identical(cp_read_center(file, sheet = 1)$group, c("1", "1"))
  expect_refused(cp_read_center(file, sheet = "Third"), "`sheet` must be one of")
  damaged <- withr::local_tempfile()
  writeBin(readBin(file, "raw", 500), damaged)
  expect_refused(cp_read_center(damaged), "could not be read as an Excel workbook")
})

test_that("any center survives being written and read", {
  withr::local_seed(1)
  file <- withr::local_tempfile()
  symbols <- c(letters[1:4], ",", ";", "|", "\"", "'", " ", "#", "\\")
  word <- function(i) paste0("w", paste(sample(symbols, 4, replace = TRUE), collapse = ""), i)
  for (case in 1:60) {
    items <- vapply(seq_len(sample(8, 1)), word, "")
    center <- data.frame(item = items, group = sample(vapply(1:3, word, ""), length(items), TRUE))
    sep <- sample(c(",", ";", "\t", "|"), 1)
    utils::write.table(center[sample(2)], file, sep = sep, row.names = FALSE, qmethod = "double")
    expect_identical(cp_read_center(file), center)
  }
})
