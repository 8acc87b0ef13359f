beta_draws <- function(fit, item, term) {
  labels <- fit$draws$partition[, match(item, fit$items)]
  before <- cumsum(c(0, fit$draws$clusters))[seq_along(labels)]
  unname(fit$draws$beta[before + labels, match(term, fit$terms)])
}

test_that("an item's odds ratio summarises the coefficients of whichever cluster it is in", {
  fit <- made_up_fit(random_partitions(300, 4)[, c(1:4, 1)])
  table <- cp_odds_ratios(fit, level = 0.8)
  expect_identical(table$item, rep(letters[1:5], each = 2))
  for (row in seq_len(nrow(table))) {
    draws <- beta_draws(fit, table$item[row], table$term[row])
    expected <- c(exp(c(mean(draws), quantile(draws, c(0.1, 0.9)))), mean(draws > 0))
    expect_equal(unlist(table[row, 3:6]), expected, ignore_attr = TRUE)
  }
  expect_equal(table$estimate, c(t(exp(coef(fit)))))
  expect_equal(
    cp_odds_ratios(fit, level = 0.8, items = c("d", "b"), terms = "x2"), table[c(8, 4), ],
    ignore_attr = TRUE
  )
})

test_that("a cluster's odds ratio follows the sampled cluster with most of its data", {
  # Items a to d have 1 to 4 observations.
  fit <- made_up_fit(repeated_partitions("1112" = 5, "1233" = 3, "1123" = 2))
  of <- function(item) beta_draws(fit, item, "x1")
  expected <- c(of("a")[1:5], of("c")[6:8], of("a")[9:10])
  table <- cp_odds_ratios(fit, "cluster", terms = "x1", partition = list("d", c("c", "a", "b")))
  expect_identical(table$items, c("a, b, c", "d"))
  expect_equal(table$estimate, exp(c(mean(expected), mean(of("d")))))
  expect_equal(table$prob.above.one[1], mean(expected > 0))
})

test_that("a contrast is the difference of two items' draws, and 0 when they are together", {
  fit <- made_up_fit(random_partitions(400, 3))
  difference <- beta_draws(fit, "c", "x2") - beta_draws(fit, "a", "x2")
  contrast <- cp_contrast(fit, "c", "a", "x2")
  expect_equal(contrast$estimate, exp(mean(difference)))
  expect_equal(contrast$conf.high, exp(quantile(difference, 0.975, names = FALSE)))
  expect_equal(contrast$prob.shared, cp_similarity(fit)["a", "c"])
  signs <- c(mean(difference == 0), mean(difference > 0), mean(difference < 0))
  expect_equal(unname(unlist(contrast[c("prob.shared", "prob.greater", "prob.less")])), signs)
  expect_equal(cp_contrast(fit, "c", "a", "x2", exponentiate = FALSE)$estimate, mean(difference))
})

test_that("a common term appears once and has no contrast", {
  fit <- results_fit("common")
  table <- cp_odds_ratios(fit)
  expect_identical(table$item[table$term == "fyes"], "(common)")
  expect_equal(table$estimate[6], exp(mean(fit$draws$common)))
  expect_equal(unname(coef(fit)[, "fyes"]), rep(mean(fit$draws$common), 5))
  expect_identical(cp_contrast(fit, "a", "e")$term, "x")
  expect_error(cp_contrast(fit, "a", "e", "fyes"), "common to all items")
})

test_that("wrong requests are refused by name", {
  fit <- results_fit("stacked")
  expect_error(cp_odds_ratios(results_fit("gaussian")), "no odds ratios")
  expect_error(cp_odds_ratios(fit, terms = "age"), "`terms` names \"age\"")
  expect_error(cp_odds_ratios(fit, conf.level = 0.9), "Unknown argument: `conf.level`")
  expect_error(cp_odds_ratios(fit, "cluster", partition = c(a = 1, b = 2)), "lacks \"c\"")
  expect_error(cp_contrast(fit, "a", "z"), "`b` names \"z\"")
})
