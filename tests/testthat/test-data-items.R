test_that("items may be numeric codes, with 0 as the control", {
  expected <- short_fit(cause ~ age, control = "well")
  codes <- c(asd = 100000, vsd = 7, tof = 745.1, well = 0)
  data <- changed(cause = unname(codes[cause]))
  spellings <- list(c("100000", "7", "745.1"), c("1e+05", "007", "745.10"))
  for (items in spellings) {
    fit <- short_fit(cause ~ age, data, stats::setNames(clean_center, items), control = 0)
    expect_same_fit(fit, expected)
    expect_identical(fit$items, items)
  }
  table <- data.frame(item = codes[1:3], group = c(1, 1, 2))
  expect_same_fit(short_fit(cause ~ age, data, table, control = "0"), expected)
})

test_that("a center in any form gives one fit", {
  forms <- list(
    factor(clean_center), list(c("asd", "vsd"), "tof"), list(a = c("asd", "vsd"), b = "tof"),
    data.frame(defect = names(clean_center), class = clean_center),
    data.frame(group = clean_center, item = names(clean_center)),
    c(clean_center, asd = "septal")
  )
  expected <- short_fit()
  for (center in forms) expect_same_fit(short_fit(center = center), expected)
})

test_that("items are matched by name, whatever the order of the center", {
  fit <- short_fit(prior = cp_prior(clean_center[c(3, 1, 2)], Inf))
  expect_identical(fit$items[fit$model$item], clean_data()$item)
  expect_equal(cp_partition(fit), c(tof = 1, asd = 2, vsd = 2), ignore_attr = "expected_loss")
  expect_refused(short_fit(center = c(1, 1, 2)), "never by position")
})

test_that("labels that differ in case, spaces, encoding or Unicode form are matched aloud", {
  label <- "t\u00e9tralogie de fallot"
  center <- stats::setNames(clean_center, c("asd", "vsd", label))
  expected <- short_fit()
  spelled <- function(x) changed(item = replace(item, item == "tof", x))
  spellings <- c(
    "T\u00c9TRALOGIE de Fallot", paste0(" ", label, "\t"), "t\u00e9tralogie\u00a0de fallot\u00a0",
    "te\u0301tralogie de fallot", paste0("\ufeff", label)
  )
  for (spelling in spellings) {
    fit <- expect_told(short_fit(data = spelled(spelling), center = center), "were matched")
    expect_same_fit(fit, expected)
    expect_identical(fit$items[3], label)
  }
  latin1 <- iconv(label, "UTF-8", "latin1")
  for (encoded in list(latin1, rawToChar(charToRaw(latin1)), rawToChar(charToRaw(label)))) {
    expect_same_fit(short_fit(data = spelled(encoded), center = center), expected)
  }
  mixed <- changed(cause = replace(cause, 4, "Well "))
  expect_same_fit(
    expect_told(short_fit(cause ~ age, mixed, control = "well"), "\"Well \" as \"well\""),
    short_fit(cause ~ age, control = "well")
  )
})

test_that("a label that could be either of two items is an error", {
  center <- c(asd = 1, ASD = 1, tof = 2)
  data <- changed(item = sub("vsd", "ASD", item))
  expect_same_fit(short_fit(data = data, center = center))
  data$item[1] <- "Asd"
  expect_refused(short_fit(data = data, center = center), "\"Asd\".*any of \"asd\", \"ASD\"")
})

test_that("any other mismatch lists both sides and the nearest match", {
  expect_refused(
    short_fit(data = changed(item = sub("tof", "toff", item))),
    "not in the center:\n  \"toff\" \\(nearest: \"tof\"\\).*not in `item`:\n  \"tof\""
  )
  expect_refused(short_fit(center = c(clean_center, pda = "x")), "not in `item`:\n  \"pda\"")
  expect_refused(short_fit(center = clean_center[-1]), "not in the center:\n  \"asd\"")
  expect_refused(short_fit(cause ~ age, control = "wel"), "Did you mean \"well\"")
  expect_refused(short_fit(cause ~ age, control = "asd"), "cannot be an item")
})

test_that("duplicates that conflict are an error", {
  expect_refused(
    short_fit(center = c(clean_center, asd = "outflow")), "\"asd\" is in \"septal\", \"outflow\""
  )
  expect_refused(short_fit(center = c(clean_center, ASD = "outflow")), "\"ASD\"")
})

test_that("groups that differ only in case or spaces are one group", {
  center <- expect_told(as_center(c(a = "Septal", b = "septal ", c = "Other")), "were joined")
  expect_identical(as.integer(center), c(1L, 1L, 2L))
})
