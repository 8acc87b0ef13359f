cox_fit <- function(..., formula = Surv(start, stop, cause) ~ x) {
  design_fit(formula, transform(cohort_data(60), ...))
}

test_that("every way to write a survival response gives one fit", {
  skip_if_not_installed("survival")
  expected <- cox_fit()
  same <- function(formula, ...) expect_same_fit(cox_fit(..., formula = formula), expected)
  same(survival::Surv(start, stop, cause) ~ x)
  same(Surv(event = cause, time2 = stop, time = start, type = "mstate") ~ x)
  same(Surv(as.difftime(start * 7, units = "days"), as.difftime(stop, units = "weeks"), cause) ~ x)
  data <- cohort_data(60)
  data$y <- with(data, survival::Surv(start, stop, cause))
  expect_same_fit(design_fit(y ~ x, data), expected)
  expect_same_fit(design_fit(y ~ x, data[c(1:60, 1:9), ], subset = 1:60), expected)

  data$y <- with(data, survival::Surv(stop, status))
  expected <- design_fit(Surv(stop, status) ~ x, data, group = "outcome")
  expect_same_fit(design_fit(y ~ x, data, group = "outcome"), expected)
  expect_same_fit(design_fit(Surv(stop, status == 1) ~ x, data, group = "outcome"), expected)
  coded <- expect_told(design_fit(Surv(stop, status + 1) ~ x, data, group = "outcome"), "\"2\"")
  expect_same_fit(coded, expected)
})

test_that("bad times are errors that name their rows", {
  expect_refused(cox_fit(stop = replace(stop, 7, NA)), "`stop` is missing in row 7")
  expect_refused(cox_fit(start = replace(start, 3:4, -1)), "`start` is negative in rows 3, 4")
  expect_refused(cox_fit(stop = replace(stop, 7, Inf)), "`stop` is infinite in row 7")
  expect_refused(cox_fit(stop = replace(stop, 9, start[9])), "after `start`, but is not in row 9")
  expect_refused(cox_fit(stop = replace(stop, 9, start[9] + 1e-10)), "only by rounding in row 9")
  expect_refused(cox_fit(stop = as.Date("2000-01-01") + stop), "not values of class Date")
  data <- transform(cohort_data(60), stop = replace(stop, c(1, 9), NA))
  expect_refused(design_fit(Surv(stop, cause) ~ x, data, subset = -1), "missing in row 9\\.")
  expect_identical(design_fit(Surv(stop, cause) ~ x, data, subset = !is.na(stop))$model$rows[1], 2L)
})

test_that("a cause must be a factor whose first level is censoring", {
  expect_refused(cox_fit(cause = as.integer(cause) - 1), "must be a factor.*holds numbers")
  expect_refused(cox_fit(cause = as.character(cause)), "must be a factor.*holds text")
  expect_refused(cox_fit(cause = factor(cause, c("a", "b", "c"))), "is an item.*missing cause")
  expect_told(cox_fit(cause = replace(cause, 5, NA)), "Dropped 1 of 60 rows")
  expect_refused(
    design_fit(Surv(stop, cause) ~ x, cohort_data(60), group = "outcome"), "leave out `group`"
  )
})

test_that("the error for causes outside the center gives code that censors them", {
  data <- cohort_data(60)
  two <- cp_prior(c(a = 1, b = 2), 1)
  error <- expect_refused(design_fit(Surv(stop, cause) ~ x, data, prior = two), "censor them")
  code <- grep("<-", strsplit(conditionMessage(error), "\n")[[1]], value = TRUE)
  data$cause <- eval(str2expression(c(code, "cause")), data)
  fit <- design_fit(Surv(stop, cause) ~ x, data, prior = two)
  expect_identical(nrow(fit$model$x), 60L)
  expect_identical(levels(data$cause), c("none", "a", "b"))
})

test_that("responses and terms that a Cox model cannot use are refused", {
  expect_refused(cox_fit(formula = status ~ x), "needs a survival time")
  expect_refused(cox_fit(formula = Surv(stop) ~ x), "cannot be fitted")
  expect_refused(cox_fit(formula = Surv(start, stop, type = "interval2") ~ x), "within an interval")
  expect_refused(cox_fit(formula = Surv(stop, cause[1:3]) ~ x), "one value for each row")
  expect_refused(design_fit(Surv(stop, cause) ~ x, cohort_data(60), control = "none"), "factor")
  # With periods that do not overlap, the period is the same throughout each risk set.
  data <- transform(cohort_data(60), start = 100 * site, stop = 100 * site + stop)
  expect_refused(design_fit(Surv(start, stop, cause) ~ site, data), "\"site\" cannot be estimated")
})

test_that("near ties are merged as survival merges them", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  for (unit in c(1e-3, 1, 1e6)) {
    times <- unit * sample(20, 200, TRUE) * (1 + sample(c(0, 1e-12, 1e-8, 1e-6), 200, TRUE))
    expected <- survival::aeqSurv(survival::Surv(times, rep(1, 200)))[, 1]
    expect_identical(merge_near_ties(times)(times), unname(expected))
  }
})

test_that("dropping people for their cause, in place of censoring them, warns", {
  data <- cohort_data(60)
  two <- cp_prior(c(a = 1, b = 2), 1)
  expect_warning(
    design_fit(Surv(stop, cause) ~ x, data, prior = two, subset = cause != "c"),
    "how their follow-up ended", class = "centpart_warning_subset"
  )
  expect_no_warning(design_fit(Surv(stop, cause) ~ x, data, subset = stop > 2))
})
