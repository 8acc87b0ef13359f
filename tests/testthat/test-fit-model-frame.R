frame_fit <- function(formula, data, ...) {
  prior <- cp_prior(results_center, 2)
  suppressMessages(quiet_chains(
    cp_fit(formula, data, prior, group = "item", chains = 1, iter = 20, seed = 1, ...)
  ))
}

test_that("the model frame is that of glm(), and needs no data", {
  data <- transform(results_data(200), f = factor(f), x = replace(x, 3:4, NA), old = z > 0)
  formula <- y ~ log(x + 1) * f + splines::ns(z, 2) + factor(w > 1) + old + offset(o)
  fit <- suppressMessages(quiet_chains(cp_fit(
    formula, data, cp_prior(results_center, 2), group = "item", weights = w, offset = o / 2,
    subset = o > 0, chains = 1, iter = 20, seed = 1
  )))
  expected <- model.frame(formula, data, weights = w, offset = o / 2, subset = o > 0)
  rm(data)
  frame <- model.frame(fit)
  expect_setequal(names(frame), c(names(expected), "item"))
  expect_identical(rownames(frame), rownames(expected))
  expect_equal(lapply(frame[names(expected)], as.vector), lapply(expected, as.vector))
  expect_equal(model.matrix(terms(frame), frame)[, ], model.matrix(fit))
})

test_that("labels stay, and text becomes the factor that was fitted", {
  data <- results_data(100)
  attr(data$f, "label") <- "Ever smoked"
  frame <- model.frame(frame_fit(y ~ x, data, common = ~f))
  expect_identical(frame$f, structure(factor(data$f), label = "Ever smoked"))
})

test_that("a frame that cannot be rebuilt is refused", {
  data <- transform(results_data(100), f = replace(f, 1:30, NA))
  fit <- frame_fit(y ~ I(x - mean(x)) + f, data)
  expect_refused(model.frame(fit), "depends on rows that were left out")
  stored <- readRDS(test_path("fixtures", "fit-format-1.rds"))
  expect_refused(model.frame(if (inherits(stored, "cp_fit")) stored else stored[[1]]), "earlier")
})
