with_value <- function(column, row, value) {
  data <- four_estimates()
  data[row, column] <- value
  data
}

test_that("bad rows are refused by item and row", {
  expect_refused(short_meta(with_value("std.error", 3, 0)), "zero for \"b\" \\(dose\\), in row 3")
  expect_refused(short_meta(with_value("std.error", 3, -1)), "negative for \"b\"")
  expect_refused(short_meta(with_value("std.error", 3, NA)), "missing for \"b\"")
  expect_refused(short_meta(with_value("std.error", 3, 1e-200)), "too small")
  expect_refused(short_meta(with_value("estimate", 2, Inf)), "infinite in row 2")
  expect_refused(short_meta(with_value("estimate", 2, "0,4")), "`estimate`")
  expect_refused(short_meta(with_value("item", 2, NA)), "`item` is missing in row 2")
  expect_refused(short_meta(with_value("term", 2, "")), "`term` is missing in row 2")
  expect_refused(short_meta(with_value("item", 2, "e")), "not in the center")
  expect_refused(short_meta(with_value("term", 2, "dose")), "one estimate for \"a\".*rows 1, 2")
  expect_refused(short_meta(four_estimates()[-2]), "add a column `term`")
  expect_refused(short_meta(four_estimates()[-4]), "no column \"std.error\"")
})

test_that("intercepts and missing estimates are left out with a message", {
  intercepts <- data.frame(item = "a", term = "(Intercept)", estimate = -3, std.error = 1)
  fit <- expect_told(short_meta(rbind(four_estimates(), intercepts)), "intercepts, in row 9")
  expect_same_fit(fit, short_meta())
  covariance <- four_covariance(0.2, 0.2)
  fit <- expect_told(
    short_meta(with_value("estimate", 4, NA), covariance = covariance), "missing for \"b\" \\(sex"
  )
  expect_same_fit(fit, short_meta(four_estimates()[-4, ], covariance = covariance[-4, -4]))
})

test_that("a diagonal covariance is the same as standard errors, under any prior", {
  data <- four_estimates()
  expect_same_fit(
    short_meta(data[-4], covariance = diag(data$std.error^2), coef_prior = cp_normal()),
    short_meta(coef_prior = cp_normal())
  )
})

test_that("the blocks of a covariance put it together again", {
  withr::local_seed(1)
  for (i in 1:20) {
    links <- matrix(stats::rbinom(100, 1, 0.07) * 0.1, 10)
    covariance <- diag(3, 10) + links + t(links)
    blocks <- independent_blocks(covariance, letters[1:10])
    rebuilt <- 0 * covariance
    for (b in seq_along(blocks$covariances)) {
      rebuilt[blocks$block == b, blocks$block == b] <- blocks$covariances[[b]]
    }
    expect_equal(rebuilt, covariance)
    expect_equal(outer(blocks$block, blocks$block, "=="), solve(covariance) != 0)
  }
})

test_that("a covariance that cannot be one is refused", {
  good <- four_covariance(0.3, 0.3)
  refused <- function(matrix, pattern) expect_refused(short_meta(covariance = matrix), pattern)
  refused(good[-1, -1], "each of the 8 rows of `data`, but is 7 by 7")
  refused(diag(good), "a matrix of numbers")
  refused(replace(good, 2, 0.001), "symmetric.*\"a\" \\(dose\\) with \"a\" \\(sex\\)")
  refused(replace(good, 2, NA), "missing or infinite entry")
  refused(replace(good, 1, 0), "positive definite.*\"a\" \\(dose\\)")
  refused(four_covariance(1, 0), "not positive definite")
  refused(four_covariance(-0.5, 0), "not positive definite")
  refused(stats::cov2cor(good), "seems to hold correlations")
  names <- with(four_estimates(), paste(item, term, sep = ":"))
  refused(`dimnames<-`(good, list(rev(names), rev(names))), "in the order of the rows")
  expect_warning(
    short_meta(covariance = good[8:1, 8:1]), "differs by more than 10%",
    class = "centpart_warning_covariance"
  )
})

test_that("ratios given in place of their logarithms get a warning that names the items", {
  ratios <- transform(four_estimates(), estimate = exp(estimate))
  expect_warning(short_meta(ratios), "\"a\", \"b\".* look like", class = "centpart_warning_ratios")
  expect_silent(short_meta(ratios, measure = "log hazard ratio"))

  limits <- transform(
    four_estimates(), conf.low = estimate - 2 * std.error, conf.high = estimate + 2 * std.error
  )
  numbers <- c("estimate", "conf.low", "conf.high")
  shifted <- limits
  shifted[numbers] <- shifted[numbers] + 1
  expect_silent(short_meta(shifted))
  limits[5:6, numbers] <- exp(limits[5:6, numbers])
  expect_warning(short_meta(limits, measure = "log odds ratio"), "of \"c\" look like ratios")

  one <- data.frame(item = letters[1:6], estimate = c(0.1, -0.1, 1.15, 0, 0.2, 0), std.error = 0.1)
  expect_warning(short_meta(one, stats::setNames(1:6, one$item)), "of \"c\" look like ratios")
})

test_that("an enormous standard error is taken for separation", {
  data <- with_value(c("estimate", "std.error"), 7, c(-16, 900))
  expect_warning(short_meta(data), "\"d\" \\(dose\\)", class = "centpart_warning_separation")
})
