test_that("a variable's name picks all its columns, and a column's name only itself", {
  data <- expand.grid(smoking = c("never", "ex", "now"), sex = c("F", "M"), age = 1:5, s = 1:2)
  data$`body mass` <- factor(data$age %% 3)
  terms <- terms(~ smoking * sex + poly(age, 2) + s + I(s^2) + `body mass`)
  x <- model.matrix(terms, data)
  fit <- made_up_fit(random_partitions(2, 2), diagnose = FALSE)
  fit[c("terms", "format_version")] <- list(without_backticks(colnames(x)[-1]), 1L)
  fit$model$terms <- terms
  expect_identical(column_terms(fit), labels(terms)[attr(x, "assign")])
  picked <- function(...) fit$terms[pick_terms(fit, c(...))]
  expect_identical(picked("sexM", "smoking"), c("sexM", "smokingex", "smokingnow"))
  expect_identical(picked("smoking:sex"), c("smokingex:sexM", "smokingnow:sexM"))
  expect_identical(picked("age"), c("poly(age, 2)1", "poly(age, 2)2"))
  expect_identical(picked("s", "body mass"), c("s", "body mass1", "body mass2"))
  expect_identical(picked(), fit$terms)
  expect_refused(picked("smoke"), "`terms` names \"smoke\".*\"smoking\"")
  expect_refused(picked(character()), "one or more names")
})

test_that("tables take a factor's name", {
  fit <- results_fit("stacked")
  expect_identical(cp_ratios(fit, terms = "f"), cp_odds_ratios(fit, terms = "fyes"))
  expect_identical(cp_contrast(fit, "a", "e", "f")$term, "fyes")
  expect_refused(cp_contrast(results_fit("common"), "a", "e", "f"), "common to all items")
})
