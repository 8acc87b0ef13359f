test_that("rounding, as of poly() on another build of R, leaves a run the same run", {
  data <- clean_data()
  data$basis <- poly(data$age, 3)
  path <- withr::local_tempfile()
  first <- short_fit(y ~ basis, data, checkpoint = path)
  data$basis <- data$basis + withr::with_seed(1, stats::rnorm(360, sd = 1e-15))
  again <- expect_told(short_fit(y ~ basis, data, checkpoint = path), "Resuming")
  expect_same_fit(again, first)
})

test_that("any real change makes it another", {
  withr::local_seed(1)
  same <- function(a, b) same_fingerprint(sketch(list(x = list(a))), sketch(list(x = list(b))))
  x <- round(stats::rnorm(1e5, 50, 10), 2)
  for (at in sample(1e5, 10)) {
    expect_false(same(x, replace(x, at, x[at] + 0.01)))
    expect_false(same(x, replace(x, c(at, 1), x[c(1, at)])))
  }
  expect_true(same(x, x * (1 + 1e-15 * stats::rnorm(1e5))))
  expect_true(same(c(0, Inf), c(0, Inf)))
  expect_false(same(c(0, Inf), c(0, -Inf)))
  expect_false(same(c(0, 0), 0))
  expect_false(same(1:3, c(1L, 3L, 2L)))
})
