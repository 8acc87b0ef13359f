listed <- c("Fehlbildung,Mechanismus", "PDA,Other", "ASD,Septal", "VSD,Septal", "TOF,Outflow")
items <- c("PDA", "ASD", "VSD", "TOF")

test_that("a title of several cells is not taken for the header", {
  titles <- list(
    c("Expert grouping,March 2024", ","), "Expert grouping,March 2024", c("Heart study,Boston", ""),
    c("Heart study,01/03/2024", "Prepared by,AB"), c("Table S1,Groups", "Version,2", "", ""),
    c("Heart study", "Site,Boston", "Panel,Cardiology", ",")
  )
  for (title in titles) {
    said <- capture_messages(center <- read_lines(c(title, listed)))
    expect_identical(center$item, items, info = title[1])
    expect_match(said, "Skipped row.*`skip`", all = FALSE)
  }
})

test_that("empty rows below the header or between the groups make no title", {
  for (lines in list(
    c("Defect,Mechanism", "", listed[-1]), c(listed[1:2], "", listed[3:4], "", listed[5]),
    c(listed[1:2], "", listed[3:5])
  )) {
    expect_identical(suppressMessages(read_lines(lines))$item, items)
  }
})

test_that("the fences and the rule of Markdown are no items", {
  expect_identical(read_lines(c("```csv", listed, "```"), header = TRUE)$item, items)
  piped <- paste("|", sub(",", " | ", c("Defect,Group", listed[-1])), "|")
  expect_identical(read_lines(append(piped, "|:---|---|", 1))$item, items)
})

test_that("`skip` says where the table starts", {
  expect_identical(read_lines(c("a,b", "c,d", listed), skip = 2, header = TRUE)$item, items)
  expect_identical(read_lines(append(listed, "", 1), skip = 0, header = TRUE)$item, items)
  expect_refused(read_lines(listed, skip = 9), "no row with both")
})
