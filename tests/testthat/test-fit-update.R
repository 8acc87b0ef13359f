test_that("update() changes the formula or an argument, as for glm", {
  data <- results_data()[c("y", "x", "f", "item")]
  prior <- cp_prior(results_center, 2)
  fit <- quiet_chains(cp_fit(y ~ ., data, prior, group = "item", iter = 100, chains = 1, seed = 1))
  expect_equal(formula(fit), y ~ x + f)
  expect_identical(labels(terms(fit)), c("x", "f"))
  expect_equal(model.matrix(fit), model.matrix(y ~ x + f, data)[, ])
  expect_identical(quiet_chains(update(fit))$draws, fit$draws)
  smaller <- quiet_chains(update(fit, . ~ . - f, iter = 60, subset = x > 2))
  expect_identical(colnames(coef(smaller)), "x")
  expect_equal(unlist(glance(smaller)[c("draws", "nobs")]), c(draws = 30, nobs = sum(data$x > 2)))
})

fit_locally <- function(rows, formula = NULL) {
  people <- results_data()[rows, ]
  belief <- cp_prior(results_center, 2)
  steps <- 60
  quiet_chains(if (is.null(formula)) {
    cp_fit(y ~ x, people, belief, group = "item", iter = steps, chains = 1, seed = 1)
  } else {
    cp_fit(
      formula, people, belief, group = "item", iter = steps, chains = 1, seed = 1,
      subset = x > 2, weights = w # nolint: object_usage_linter.
    )
  })
}

test_that("a fit whose data were local is updated on those, whatever else has their name", {
  fit <- fit_locally(1:300)
  people <- results_data()
  steps <- 20
  expect_identical(expect_silent(quiet_chains(update(fit)))$draws, fit$draws)
  larger <- quiet_chains(update(fit, . ~ . + f, iter = steps))
  expect_identical(c(nobs(larger), larger$settings$iter), c(300L, 20L))
  expect_identical(colnames(coef(larger)), c("x", "fyes"))
  expect_identical(larger$call$data, quote(people))
  expect_identical(nobs(quiet_chains(update(fit, data = people))), 600L)
  expect_identical(update(fit, iter = 9, evaluate = FALSE)$iter, 9)
})

test_that("a fit whose data are gone is updated on its own copy", {
  fit <- fit_locally(1:300, y ~ x + f)
  expect_identical(expect_told(quiet_chains(update(fit)), "own copy")$draws, fit$draws)
  expect_refused(suppressMessages(update(fit, . ~ . + z)), "no column \"z\"")
  people <- results_data()
  expect_warning(quiet_chains(update(fit)), "`people` is not what it was")
})
