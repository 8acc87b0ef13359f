test_that("pp_check() compares the cases' exposure, and finds the item that was pooled wrongly", {
  withr::local_seed(1)
  cases <- subset(results_data(), y == 1)
  for (kind in c("fixed", "multinomial")) {
    table <- pp_check(results_fit(kind))$data
    expect_equal(table$observed[table$term == "x"], c(tapply(cases$x, cases$item, mean)),
                 ignore_attr = TRUE)
    exposed <- 100 * tapply(cases$f == "yes", cases$item, mean)
    expect_equal(table$observed[table$term == "fyes"], c(exposed), ignore_attr = TRUE)
    expect_identical(table$p.value[table$item == "c" & table$term == "x"] < 0.01, kind == "fixed")
  }
})

test_that("the panels are named for a variable and its level", {
  expect_identical(readable_terms(results_fit("stacked"), c("fyes", "x")), c("f: yes", "x"))
})

test_that("a Gaussian model is checked by its crude slopes", {
  table <- pp_check(results_fit("gaussian"), "x", "b", ndraws = 20)$data
  expect_equal(table$observed, coef(lm(z ~ x, results_data(), item == "b"))[["x"]])
})

test_that("a weighted row is replicated as so many people", {
  withr::local_seed(2)
  for (kind in c("stacked", "multinomial")) {
    fit <- results_fit(kind)
    fit$model$weights[] <- 9
    totals <- rowSums(replicate_responses(fit, rep(1L, 1000))(2)$replicated)
    chance <- posterior_epred(fit, ndraws = 1)
    chance <- if (kind == "stacked") chance[1, fit$model$item == 2] else chance[1, , "b"]
    variance <- 9 * sum(chance * (1 - chance))
    expect_lt(abs(mean(totals) - 9 * sum(chance)), 4 * sqrt(variance / 1000))
    expect_lt(abs(var(totals) / variance - 1), 4 * sqrt(2 / 999))
  }
})

test_that("pp_check() draws every kind of fit, and says when it leaves items out", {
  for (kind in c("shared", "alike", "common", "counted", "rates", "one_item", "mixture")) {
    plot <- pp_check(results_fit(kind), ndraws = 20)
    expect_silent(ggplot2::ggplot_build(plot))
    expect_true(all(plot$data$conf.low <= plot$data$conf.high), info = kind)
  }
  expect_match(plot$labels$caption, "30 of 70\\sitems")
})

test_that("the generic of bayesplot reaches a fit, and ours reaches bayesplot", {
  skip_if_not_installed("bayesplot")
  expect_s3_class(bayesplot::pp_check(results_fit("stacked"), ndraws = 5), "ggplot")
  expect_s3_class(pp_check(1:3, rbind(3:1, c(1, 1, 2)), bayesplot::ppc_stat), "ggplot")
})
