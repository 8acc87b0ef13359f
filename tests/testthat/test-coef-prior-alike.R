test_that("cp_alike() takes only proper priors", {
  expect_refused(cp_alike(mean = 0), "`mean` must be made by")
  expect_refused(cp_alike(within = -1), "`within`")
  expect_refused(cp_alike(between = 0), "`between`")
  expect_refused(cp_alike(spread = Inf), "`spread`")
  expect_output(print(cp_alike(within = 0)), "sd within clusters 0, sd between", fixed = TRUE)
})

test_that("each prior on the coefficients declares its arguments for Java", {
  normal <- cp_normal(c(b = 2, a = 1), 4)
  arguments <- function(prior) coef_prior_arguments(prior, c("a", "b"))
  shared <- list(coef_mean = c(1, 2), coef_precision = c(0.25, 0, 0, 0.25))
  expect_identical(arguments(normal), c(shared, hierarchical_scale = 0))
  expect_identical(arguments(cp_hierarchical(normal, 3)), c(shared, hierarchical_scale = 3))
  expect_identical(
    arguments(cp_alike(normal, within = 0.1, between = 0.2, spread = 0.3)),
    c(shared, list(hierarchical_scale = 0, alike_scales = c(0.1, 0.2, 0.3)))
  )
})

test_that("the methods paragraph states each scale that is in use", {
  words <- function(...) paste(coef_prior_sentences(cp_alike(...)), collapse = " ")
  expect_match(words(within = 0.1, between = 0.2, spread = 0.3), "scale 0.1.*scale 0.2.*SD 0.3")
  expect_false(grepl("Each item|log-normal", words(within = 0, spread = 0)))
})
