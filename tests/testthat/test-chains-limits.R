test_that("a run that is too long or too large is refused before it starts", {
  expect_error(toy_fit(iter = 1e9), "`iter`.*100,?000,?000", class = "centpart_error_input")
  expect_error(toy_fit(iter = 1e9, thin = 1e8), "`iter`", class = "centpart_error_input")
  expect_error(toy_fit(chains = 1e6), "`chains`", class = "centpart_error_input")
  expect_error(
    toy_fit(iter = 1e8), "200,000,000 draws would take about 26 GB.*raise `thin`",
    class = "centpart_error_input"
  )
})

test_that("the limit on stored draws can be set, and thinning gets under it", {
  withr::local_options(centpart.max_draws_gb = 1e5 / 2^30)
  expect_error(toy_fit(iter = 2000), "4,000 draws", class = "centpart_error_input")
  expect_length(toy_fit(iter = 2000, thin = 10)$draws$lp__, 400)
  expect_error(check_stored_bytes(3e5), "more clusters", class = "centpart_error_input")
  withr::local_options(centpart.max_draws_gb = "4")
  expect_error(toy_fit(), "centpart.max_draws_gb", class = "centpart_error_input")
})
