with_groups <- function(groups, ...) {
  read_lines(c("item;group", paste0("d", seq_along(groups), ";", groups)), ...)
}

test_that("group names that nearly match are pointed out, and stay apart", {
  for (pair in list(
    c("Septal", "Septal."), c("Septal", "Setpal"), c("Neoplasm", "Neoplasms"),
    c("Left-sided", "Left sided"), c("Heart & lung", "Heart and lung"), c("Type 1", "Type-1")
  )) {
    expect_warning(center <- with_groups(pair), "nearly match", class = "centpart_warning_file")
    expect_identical(center$group, pair)
  }
  distinct <- c(
    "Group A", "Group B", "Type I", "Type II", "Class 1", "Class 2", "ER+", "ER-", "LVOTO left",
    "Hypertension", "Hypotension", "ASD", "VSD", "a", "A", "1.1", "11"
  )
  expect_identical(expect_silent(with_groups(distinct))$group, distinct)
})

test_that("a word for an unknown group is pointed out, and `unknown` settles it", {
  for (word in c("unknown", "Not sure", "TBD", "??", "Unclassified", "don't know", "Outflow?")) {
    groups <- c("Septal", word, word)
    expect_warning(center <- with_groups(groups), "use `unknown = ")
    expect_identical(center$group, groups)
    expect_identical(expect_silent(with_groups(groups, unknown = word))$group, c("Septal", NA, NA))
    expect_identical(expect_silent(with_groups(groups, unknown = character()))$group, groups)
  }
  expect_refused(with_groups("x", unknown = 1), "`unknown` must be")
})

test_that("a spreadsheet's errors are no labels", {
  for (error in c("#REF!", "#NAME?", "#DIV/0!", "#WERT!", "#\u00a1VALOR!", "Err:502", "#####")) {
    expect_refused(with_groups(c("x", error)), "group in row 3 is the spreadsheet error")
    expect_refused(read_lines(c("item,group", "a,x", paste0(error, ","))), "item in row 3")
  }
  expect_warning(center <- with_groups(c("x", "#NV", "#N/A")), "\"d2\", \"d3\".*read as unknown")
  expect_identical(center$group, c("x", NA, NA))
})

test_that("a NUL byte is named with its line, unless it only pads the file", {
  file <- withr::local_tempfile()
  text <- charToRaw("item,group\na,x\nb,x\n")
  for (mark in list(raw(), as.raw(c(0xef, 0xbb, 0xbf)))) {
    writeBin(c(mark, append(text, raw(1), 16)), file)
    expect_refused(cp_read_center(file), "Line 3 of `file` holds a NUL byte")
    writeBin(c(mark, text, raw(500)), file)
    expect_identical(cp_read_center(file)$item, c("a", "b"))
  }
})
