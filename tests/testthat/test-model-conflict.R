# Two items with a log odds ratio of 1 for smoking in 2004, which grows with the year.
conflict_data <- withr::with_seed(1, {
  data <- data.frame(
    item = rep(c("a", "b"), 750), year = sample(1997:2011, 1500, TRUE),
    smoke = stats::rbinom(1500, 1, 0.4)
  )
  risk <- stats::plogis(data$smoke * (1 + 0.25 * (data$year - 2004)) - 1.5)
  transform(data, y = stats::rbinom(1500, 1, risk))
})

conflict_fit <- function(formula = y ~ smoke, data = conflict_data, ...) {
  short_fit(formula, data, c(a = 1, b = 1), iter = 400, ...)
}

expect_conflict <- function(code, pattern) {
  expect_warning(fit <- code, pattern, class = "centpart_warning_conflict")
  expect_match(model_cautions(fit)[["conflict"]], "clear conflict")
}

test_that("a prior that overrides the data is named, however narrow it is", {
  for (variance in c(1e-2, 1e-4, 1e-8)) {
    prior <- cp_normal(-1, variance)
    expect_conflict(conflict_fit(coef_prior = prior), "`coef_prior` for \"smoke\"")
  }
  expect_conflict(conflict_fit(intercept_prior = cp_normal(3, 0.1)), "intercept in \"a\", \"b\"")
  expect_conflict(
    conflict_fit(y ~ year, common = ~smoke, common_prior = cp_normal(0, 0.01)),
    "`common_prior` for \"smoke\""
  )
  expect_conflict(conflict_fit(coef_prior = cp_alike(cp_normal(-2, 0.01), 0.1, 0.1)), "\"smoke\"")
  expect_conflict(conflict_fit(family = "gaussian", coef_prior = cp_normal(-1, 1e-3)), "\"smoke\"")
})

test_that("so are the default priors, on a calendar year that is not standardized", {
  for (prior in list(cp_normal(), cp_alike())) {
    expect_conflict(
      conflict_fit(y ~ year * smoke, standardize = FALSE, coef_prior = prior),
      "\"smoke\".*standardize = TRUE"
    )
  }
})

test_that("so is a prior that holds different items together", {
  opposite <- transform(conflict_data, smoke = ifelse(item == "a", smoke, 1 - smoke))
  prior <- cp_alike(within = 0.01, between = 0.01, spread = 0)
  expect_conflict(conflict_fit(data = opposite, coef_prior = prior), "`coef_prior` for \"smoke\"")
})

test_that("priors that agree with the data are left in peace, however narrow they are", {
  narrow <- list(cp_normal(1, 1e-4), cp_normal(0.5, 0.1), cp_alike(within = 0.01, between = 0.01))
  for (prior in c(list(cp_normal(), cp_alike()), narrow)) {
    expect_no_warning(conflict_fit(coef_prior = prior))
  }
  expect_no_warning(conflict_fit(y ~ year * smoke))
})
