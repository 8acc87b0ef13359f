test_that("a binary response may be coded in any usual way, and the fit says its event", {
  expected <- short_fit()
  expect_same_fit(expect_silent(short_fit(data = changed(y = y == 1))), expected)
  codings <- list(1:2, c("no", "yes"), c("control", "case"), c("N", "Y"), factor(c("a", "b")))
  expect_same_fit(expect_told(short_fit(data = changed(y = c("-", "+")[y + 1])), "event"), expected)
  for (values in codings) {
    data <- changed(y = values[y + 1])
    fit <- expect_told(short_fit(data = data), sprintf("event is `y` = \"%s\"", values[2]))
    expect_same_fit(fit, expected)
    expect_output(print(fit), sprintf("Event: +\"%s\"", values[2]))
  }
  untidy <- changed(y = ifelse(y == 1, c("Yes", "yes "), c("no", "NO")))
  expect_same_fit(expect_told(short_fit(data = untidy), "event"), expected)
})

test_that("a factor keeps glm()'s event, with a warning if that looks wrong", {
  data <- changed(y = factor(c("case", "control")[y + 1]))
  expect_warning(fit <- short_fit(data = data), "event is `y` = \"control\"")
  expect_same_fit(fit)
})

test_that("a response that is not binary is refused with its values", {
  expect_refused(short_fit(data = changed(y = replace(y, 4, 9))), "\"9\" is in row 4")
  expect_refused(short_fit(data = changed(y = 2)), "Say which is the event")
  expect_refused(short_fit(cause ~ age), "give `control`")
  expect_refused(short_fit(age ~ sex), "gaussian")
  expect_refused(short_fit(sex ~ age, family = "gaussian"), "`sex` must be one column of numbers")
  expect_refused(short_fit(cbind(y, y - 1) ~ age), "whole counts of 0 or more")
})

test_that("counts and proportions with weights are read as glm() reads them", {
  data <- changed(n = 3, events = y * 2)
  counted <- short_fit(cbind(events, n - events) ~ age, data)
  expect_identical(counted$model$response, data$events)
  expect_identical(counted$model$trials, data$n)
  expect_same_fit(short_fit(events / n ~ age, data, weights = n), counted)
})
