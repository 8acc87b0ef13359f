aliased_fit <- function(pattern, ...) {
  expect_warning(fit <- short_fit(...), pattern, class = "centpart_warning_aliased")
  fit
}

test_that("an aliased column is named and left out, as in glm()", {
  data <- changed(born = 2020.1 - age, male = sex == "m")
  fit <- aliased_fit("\"born\" is a linear combination of \"age\"", y ~ age + born + sex, data)
  expect_same_fit(fit)
  expect_equal(predict(fit, data), predict(short_fit(), data))
  fit <- aliased_fit("leaves out \"maleTRUE\"", data = data, common = ~male)
  expect_identical(fit$common_terms, character())
  expect_same_fit(fit)
})

test_that("only the rows that count decide, and any one of them can", {
  data <- changed(older = age + (seq_len(5000) == 4998), data = clean_data(5000))
  expect_no_warning(short_fit(y ~ age + older, data, iter = 2))
  expect_warning(short_fit(y ~ age + older, data, weights = 1 - (older > age), iter = 2), "older")
})

test_that("columns stay if the user has a prior for each, or if rows are too few", {
  prior <- cp_normal(0, c(1, 2))
  fit <- aliased_fit("priors decide", y ~ age + I(2 * age), coef_prior = prior)
  expect_length(fit$terms, 2)
  data <- changed(y = rep(0:1, each = 3), data = clean_data(6))
  expect_length(aliased_fit("more columns than", y ~ poly(age, 5), data)$terms, 5)
})

test_that("a column that the items' intercepts stand for is pointed out", {
  aliased_fit("\"septalTRUE\" does not vary within any item", y ~ age + septal,
              changed(septal = item != "tof"))
})
