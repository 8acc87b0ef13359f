test_that("weights that are no counts get a warning, which the fit keeps", {
  large <- withr::with_seed(1, stats::runif(120, 2000, 30000))
  for (w in list(large, round(large), large / mean(large))) {
    for (formula in c(y ~ age, y ~ sex)) {
      expect_warning(
        fit <- short_fit(formula, weights = w), "frequencies.*cp_meta",
        class = "centpart_warning_weights"
      )
    }
    expect_match(model_cautions(fit)[["weights"]], "120 rows count as")
  }
})

test_that("a table of large counts, and proportions with their totals, get none", {
  table <- expand.grid(item = names(clean_center), y = 0:1, band = factor(1:9), sex = c("f", "m"))
  expect_no_warning(short_fit(y ~ band + sex, table, weights = 5000 + seq_len(108)))
  expect_no_warning(short_fit(I(y / 200 + 0.3) ~ age, weights = rep(200, 120)))
})

test_that("an item without cases is fitted, and named", {
  expect_named_item <- function(pattern, code) {
    expect_warning(fit <- code, pattern, class = "centpart_warning_no_cases")
    expect_true(all(is.finite(coef(fit))))
    expect_match(model_cautions(fit), pattern)
  }
  expect_named_item("\"tof\" has no cases", short_fit(data = changed(y = y * (item != "tof"))))
  expect_named_item("\"tof\" has only cases", short_fit(data = changed(y = y | item == "tof")))
  expect_named_item(
    "\"vsd\" has no cases", short_fit(cause ~ age, control = "well", weights = +(cause != "vsd"))
  )
  expect_named_item(
    "\"vsd\" has no observations",
    short_fit(age ~ sex, family = "gaussian", weights = +(item != "vsd"))
  )
  expect_refused(
    short_fit(cause ~ age, control = "well", weights = +(cause != "well")), "Every control"
  )
})
