defects <- data.frame(
  item = c("ASD", "VSD", "AVSD", "TOF", "TGA"), group = rep(c("Septal", "Outflow"), c(3, 2))
)
columns <- c("Septal,Outflow", "ASD,TOF", "VSD,TGA", "AVSD,")

test_that("a column for each group is recognized, and said", {
  expect_identical(expect_told(read_lines(columns), "Each column was read as one group"), defects)
  expect_identical(expect_silent(read_lines(columns, layout = "columns")), defects)
  for (lines in list(
    c("Heart defects", columns), c("Heart defects,March 2024", columns, "Source: the panel"),
    paste0(",", sub(",", ",,", columns)), paste0(c("", 1:3), ",", sub(",$", ",NA", columns))
  )) {
    expect_identical(suppressMessages(read_lines(lines)), defects)
  }
  unknown <- suppressMessages(read_lines(paste0(columns, c(",?", ",PDA", ",", ","))))
  expect_identical(unknown, rbind(defects, data.frame(item = "PDA", group = NA)))
})

test_that("any grouping survives being written with a column or a row for each group", {
  withr::local_seed(1)
  for (case in 1:20) {
    sizes <- sample(c(2, sample(5, sample(4, 1), replace = TRUE)))
    center <- data.frame(
      item = paste0("d", seq_len(sum(sizes))), group = rep(paste("Set", seq_along(sizes)), sizes)
    )
    blocks <- Map(c, unique(center$group), split(center$item, center$group))
    table <- sapply(blocks, function(x) c(x, character(max(sizes) + 1 - length(x))))
    expect_identical(suppressMessages(read_lines(apply(table, 1, toString))), center)
    expect_identical(read_lines(vapply(blocks, toString, ""), layout = "rows", sep = ","), center)
  }
})

test_that("a list of items is not taken for columns, and a slip in columns is named", {
  expect_identical(read_lines(c("item,group", "a,x", "b,y"))$group, c("x", "y"))
  expect_warning(listed <- read_lines(columns, blank = "unknown", header = TRUE), "No two items")
  expect_identical(listed$item, defects$item[1:3])
  expect_refused(suppressMessages(read_lines(c(columns, "TOF,"))), "\"TOF\" is in")
  expect_refused(read_lines(c("x,y,", "a,b,c"), layout = "columns"), "\"c\", in row 2, has no")
  expect_refused(read_lines(columns, layout = "columns", item = 1), "`item` describes")
})
