test_that("when a group of two splits, only the item that joins another group has left", {
  center <- c("u", "u", "v", "v", "v")
  fit <- made_up_fit(repeated_partitions("12222" = 8, "11222" = 2), center = center)
  expect_equal(cp_departures(fit), data.frame(
    item = "b", group = "u", probability = 0.8, cluster = 2L, joins = "v", prob.joins = 0.8
  ))
  fit <- made_up_fit(repeated_partitions("12111" = 10), center = center)
  expect_identical(cp_departures(fit, 0.01)$item, "a")
})

test_that("when neither half or both join another group, the half with most data stays", {
  # Each item has more data than the one before it.
  left <- function(center, ...) {
    cp_departures(made_up_fit(repeated_partitions(...), strsplit(center, "")[[1]]), 0.01)$item
  }
  expect_identical(left("uuvv", "1233" = 6, "1122" = 4), "a")
  expect_identical(left("uuvvww", "121122" = 5), "a")
  expect_identical(left("uuuuv", "12123" = 5), c("a", "c"))
})

test_that("a credible ball that holds more than its level says why", {
  ball <- cp_credible_ball(made_up_fit(repeated_partitions("1122" = 90, "1123" = 9, "1234" = 1)))
  expect_match(
    describe_ball(ball),
    "^The 95% credible ball .* distance of 0.5 .* No smaller ball reaches 95%.* probability 99%.$"
  )
  ball$probability <- 0.951
  expect_match(describe_ball(ball), "bits).", fixed = TRUE)
  expect_false(grepl("smaller", describe_ball(ball)))
})
