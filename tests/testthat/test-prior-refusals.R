test_that("a calibration's methods on a plain prior point to cp_calibrate()", {
  prior <- cp_prior(c(a = 1, b = 1, c = 2), 2)
  expect_error(plot(prior), "cp_calibrate", class = "centpart_error_input")
  expect_error(quantile(prior, 0.9), "cp_calibrate", class = "centpart_error_input")
})
