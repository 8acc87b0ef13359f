test_that("a run that is too long or too large is refused before it starts", {
  expect_error(toy_fit(iter = 1e9), "`iter`.*100,?000,?000", class = "centpart_error_input")
  expect_error(toy_fit(iter = 1e9, thin = 1e8), "`iter`", class = "centpart_error_input")
  expect_error(toy_fit(chains = 1e6), "`chains`", class = "centpart_error_input")
  expect_error(
    toy_fit(iter = 1e8), "200,000,000 draws would take about 26 GB.*raise `thin`",
    class = "centpart_error_limit"
  )
})

test_that("the limit on stored draws can be set, and thinning gets under it", {
  withr::local_options(centpart.max_draws_gb = 1e5 / 2^30)
  expect_error(toy_fit(iter = 2000), "4,000 draws", class = "centpart_error_limit")
  expect_length(toy_fit(iter = 2000, thin = 10)$draws$lp__, 400)
  expect_error(check_stored_bytes(3e5), "more clusters", class = "centpart_error_limit")
  withr::local_options(centpart.max_draws_gb = "4")
  expect_error(toy_fit(), "centpart.max_draws_gb", class = "centpart_error_input")
})

test_that("under cp_alike() the estimate counts each item's own coefficients", {
  stored <- function(prior) as.double(object.size(toy_fit(coef_prior = prior)$draws))
  withr::local_options(centpart.max_draws_gb = 0.75 * stored(cp_alike()) / 2^30)
  expect_no_error(stored(cp_normal()))
  expect_error(stored(cp_alike()), "400 draws would take", class = "centpart_error_limit")
})

test_that("a request past a limit is refused without so much as starting Java", {
  result <- in_child(function() {
    library(centpart)
    items <- stats::setNames(rep(1:2, length.out = 2001), paste0("item", 1:2001))
    wide <- data.frame(y = 0:1, item = c("a", "b"), matrix(sin(1:5010), 10))
    errors <- list(
      caught(cp_enumerate(30)), caught(toy_fit(iter = 1e9)), caught(toy_fit(iter = 1e8)),
      caught(cp_sample(cp_prior(c(a = 1, b = 2), 1), 2e9)),
      caught(cp_fit(y ~ X1, wide, cp_prior(items, 1), group = "item")),
      caught(cp_fit(y ~ ., wide, cp_prior(c(a = 1, b = 2), 1), group = "item"))
    )
    list(errors = errors, started = isNamespaceLoaded("rJava"))
  })
  limits <- c("12", "100,?000,?000", "4 GB", "250 million", "2,?000", "500")
  for (i in seq_along(limits)) {
    expect_true("centpart_error" %in% result$errors[[i]]$class)
    expect_match(result$errors[[i]]$message, limits[i])
  }
  expect_false(result$started)
})
