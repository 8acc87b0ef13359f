test_that("the model matrix is that of glm(), also for new data", {
  data <- changed(site = rep(c("a", "b", "c", "c", "b"), 24))
  formulas <- c(
    y ~ age * site, y ~ sex + sex:site, y ~ poly(age, 2) + sex, y ~ splines::ns(age, 3) * sex,
    y ~ I(age > 50) + log(age), y ~ (age + sex + site)^2 - age:sex, y ~ site / age
  )
  for (formula in formulas) {
    fit <- suppressMessages(short_fit(formula, data))
    expected <- model.matrix(formula, data)[, -1]
    rownames(expected) <- NULL
    expect_equal(fit$model$x, expected)
    expect_equal(new_model_rows(fit, data[c(9, 2), ])$x, expected[c(9, 2), ])
  }
})

test_that("a dot leaves out the columns that have another role", {
  data <- changed(w = 1, known = 0)[c("item", "y", "age", "sex", "w", "known")]
  expect_same_fit(short_fit(y ~ ., data, weights = w, offset = known))
  expect_identical(short_fit(cause ~ ., clean_data()[c(2, 4)], control = "well")$terms, "age")
})

test_that("subset picks rows as in glm()", {
  data <- clean_data()
  least <- 45
  expected <- short_fit(data = data[data$age > least, ])
  expect_same_fit(short_fit(subset = age > least), expected)
  expect_same_fit(short_fit(subset = which(age > least)), expected)
  expect_same_fit(short_fit(subset = -which(age <= least)), expected)
  expect_told(short_fit(subset = c(NA, rep(TRUE, 119))), "`subset` \\(1\\)")
  expect_refused(short_fit(subset = item != "tof"), "\"tof\".*rows in `subset`")
  expect_refused(short_fit(subset = age > 200), "leaves no rows")
  expect_refused(short_fit(subset = 1:500), "`subset` must be")
})

test_that("offsets add up, and weights are checked", {
  fit <- short_fit(y ~ sex + offset(age / 100), offset = log(age))
  expect_equal(fit$model$offset, with(clean_data(), age / 100 + log(age)))
  expect_equal(new_model_rows(fit, clean_data())$offset, fit$model$offset)
  years <- replace(rep(1, 120), 5, -1)
  expect_refused(suppressWarnings(short_fit(offset = log(years))), "not a number in row 5")
  expect_refused(short_fit(y ~ age + offset(log(years + 1))), "infinite in row 5.*person-time")
  expect_length(short_fit(offset = log(years + 1), subset = years > 0)$model$offset, 119)
  expect_refused(short_fit(weights = c(1, -1, rep(1, 118))), "negative in row 2")
  expect_refused(short_fit(weights = "age"), "without quotes")
  expect_refused(short_fit(weights = 0 * age), "nothing to fit")
})

test_that("weighted rows are standardized as the repeated rows are", {
  data <- changed(w = rep(0:3, 30))
  repeated <- data[rep(seq_len(120), data$w), ]
  expect_equal(
    short_fit(data = data, weights = w)$model$scaling, short_fit(data = repeated)$model$scaling
  )
  expect_same_fit(
    short_fit(age ~ sex, data, weights = w, family = "gaussian"),
    short_fit(age ~ sex, repeated, family = "gaussian")
  )
})

test_that("a two-valued column becomes 0/1 and any other gets sd 1", {
  fit <- short_fit(y ~ age + dose, changed(dose = c(10, 30)[1 + (sex == "m")]))
  expect_equal(fit$model$scaling$center, c(mean(clean_data()$age), 10))
  expect_equal(fit$model$scaling$scale, c(sd(clean_data()$age), 20))
  expect_equal(short_fit(standardize = FALSE)$model$scaling$scale, c(1, 1))
})

test_that("a change of unit or origin changes only the units of the draws", {
  expected <- short_fit()
  for (unit in list(c(1e4, 0), c(1, 1950), c(1e-9, 1e-6))) {
    fit <- short_fit(data = changed(age = unit[1] * age + unit[2]))
    expect_identical(fit$draws$partition, expected$draws$partition)
    expect_equal(coef(fit)[, "age"] * unit[1], coef(expected)[, "age"], tolerance = 1e-5)
    expect_equal(predict(fit), predict(expected), tolerance = 1e-5)
  }
  expected <- short_fit(age ~ sex, family = "gaussian")
  fit <- short_fit(I(365 * age + 10) ~ sex, family = "gaussian")
  expect_equal(predict(fit), 365 * predict(expected) + 10)
  expect_equal(fit$draws$sigma, 365 * expected$draws$sigma)
})

test_that("small and degenerate data fit", {
  data <- clean_data()
  cases <- list(
    one_covariate = list(y ~ age),
    one_item = list(data = data[data$item == "asd", ], center = c(asd = 1)),
    one_row = list(data = data[data$item != "tof" | seq_len(120) == 3, ]),
    one_case = list(cause ~ age, data[data$cause != "tof" | seq_len(120) == 3, ], control = "well"),
    no_events = list(data = changed(y = y * (item != "tof"))),
    no_events_at_all = list(data = changed(y = 0)),
    constant = list(data = changed(age = 2020, sex = "f")),
    separated = list(data = changed(y = age > 50)),
    dollars = list(data = changed(age = 1500 * age), standardize = FALSE),
    years = list(data = changed(age = 1950 + age), standardize = FALSE),
    rates_only = list(y ~ 1, intercept = "cluster")
  )
  for (name in names(cases)) {
    for (sampler in c("auto", "gibbs")) {
      arguments <- c(cases[[name]], sampler = sampler)
      fit <- without_convergence_warning(suppressMessages(do.call(short_fit, arguments)))
      expect_true(all(is.finite(unlist(fit$draws))), label = paste(name, sampler))
      expect_output(print(summary(fit)), "Estimated partition")
    }
  }
  expect_told(short_fit(data = changed(age = 1)), "say nothing of the effect of \"age\"")
})

test_that("formulas that cannot be fitted say why", {
  expect_refused(short_fit(~age), "with a response")
  expect_refused(short_fit(y ~ age - 1), "cannot remove the intercept")
  expect_refused(short_fit(y ~ age + (1 | sex)), "random effects")
  expect_refused(short_fit(y ~ age + item), "is the `group`")
  expect_refused(short_fit(y ~ 1), "would share nothing")
})

test_that("new data are read as the fitted data were", {
  fit <- short_fit()
  rows <- new_model_rows(fit, data.frame(age = c(40, NA), sex = "m", item = c("tof", "asd")))
  expect_equal(rows$x, cbind(age = c(40, NA), sexm = 1))
  expect_identical(rows$item, c(3L, 1L))
  expect_refused(new_model_rows(fit, data.frame(age = 40, sex = "x")), "did not see: \"x\"")
  expect_refused(new_model_rows(fit, data.frame(age = "40", sex = "m")), "fitted with numbers")
  expect_refused(new_model_rows(fit, data.frame(age = 40)), "`newdata` has no column \"sex\"")
  age <- 40
  fit <- short_fit(y ~ log(age) + sex)
  expect_refused(new_model_rows(fit, data.frame(sex = "m")), "`newdata` has no column \"age\"")
})
