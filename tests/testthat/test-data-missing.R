test_that("dropped rows are counted by item, in a message and in the summary", {
  data <- changed(age = replace(age, c(1, 4), NA), sex = replace(sex, 2, " "))
  data$item[3] <- NA
  fit <- expect_told(short_fit(data = data), paste0(
    "Dropped 4 of 120 rows.*asd \\(2\\), vsd \\(1\\), \\(unknown item\\) \\(1\\).*",
    "`age` \\(2\\), `sex` \\(1\\), `item` \\(1\\)"
  ))
  expect_same_fit(fit, short_fit(data = data[-(1:4), ]))
  expect_output(print(summary(fit)), "asd 2, vsd 1")
})

test_that("a missing response is never taken for a control or a non-event", {
  expected <- short_fit(cause ~ age, clean_data()[-(1:2), ], control = "well")
  for (absent in c(NA, "", " ")) {
    data <- changed(cause = replace(cause, 1:2, absent))
    for (column in list(data$cause, factor(data$cause, exclude = NULL))) {
      data$cause <- column
      fit <- expect_told(short_fit(cause ~ age, data, control = "well"), "Dropped 2 of")
      expect_same_fit(fit, expected)
    }
  }
  expect_refused(short_fit(cause ~ age, control = NA), "`control` must be")
  unlabelled <- changed(cause = replace(cause, cause == "well", NA))
  expect_refused(short_fit(cause ~ age, unlabelled, control = "well"), "missing in 30 rows")
  for (code in c(".", "NA", "-")) {
    expect_refused(short_fit(data = changed(y = c(code, "yes")[y + 1])), "marks a missing answer")
  }
  words <- changed(y = replace(c("no", "yes")[y + 1], 1, ""))
  fit <- expect_told(short_fit(data = words), "Dropped 1 of")
  expect_same_fit(fit, short_fit(data = clean_data()[-1, ]))
})

test_that("only columns in use drop rows", {
  data <- changed(note = NA)[c("y", "age", "sex", "item", "note")]
  expect_same_fit(expect_silent(short_fit(data = data)))
  expect_same_fit(expect_silent(short_fit(y ~ . - note, data)))
})

test_that("na.action acts as in glm()", {
  data <- changed(age = replace(age, 2, NA))
  expect_refused(short_fit(data = data, na.action = na.fail), "`age` \\(1\\)")
  expect_refused(short_fit(data = data, na.action = "na.pass"), "left missing values")
  expect_refused(short_fit(data = data, na.action = "na.what"), "`na.action` must be")
  fit <- suppressMessages(short_fit(data = data, na.action = na.exclude))
  model <- glm(y ~ age, binomial, data, na.action = na.exclude)
  expect_identical(fit$model$na.action, model$na.action)
})

test_that("an item that loses all its rows is named", {
  lose <- function(rows) changed(age = replace(clean_data()$age, rows, NA))
  data <- clean_data()
  quiet_fit <- function(...) suppressMessages(short_fit(...))
  expect_refused(quiet_fit(data = lose(data$item == "vsd")), "Every row of \"vsd\"")
  expect_refused(quiet_fit(data = lose(TRUE)), "No row is complete")
  expect_refused(
    suppressMessages(short_fit(cause ~ age, lose(data$cause == "well"), control = "well")),
    "Every control"
  )
})
