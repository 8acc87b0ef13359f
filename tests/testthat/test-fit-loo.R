quiet_loo <- function(code) suppressWarnings(code, classes = "centpart_warning_pareto")

loo_fit <- function(formula, data, ...) {
  prior <- cp_prior(results_center, 2)
  suppressMessages(quiet_chains(
    cp_fit(formula, data, prior, control = "control", chains = 1, iter = 60, seed = 1, ...)
  ))
}

test_that("the log-likelihood of new data is that of the same rows in the fit", {
  data <- results_data()[31:60, ]
  for (kind in c("stacked", "shared", "multinomial", "gaussian", "common", "counted")) {
    fit <- results_fit(kind)
    all <- log_lik(fit, ndraws = 3)
    expected <- all[, colnames(all) %in% rownames(data)]
    expect_equal(log_lik(fit, ndraws = 3, newdata = data), expected, info = kind)
  }
  expect_refused(log_lik(fit, data), "by name")
  expect_refused(log_lik(fit, newdata = transform(data, x = replace(x, 2, NA))), "row 2")
})

test_that("models are named as the user wrote them, or else numbered", {
  skip_if_not_installed("loo")
  a <- loo_fit(outcome ~ x, results_data(100))
  fits <- list(b = loo_fit(outcome ~ f, results_data(100)), a = a)
  compared <- function(...) sort(rownames(quiet_loo(loo::loo_compare(...))))
  expect_identical(compared(loo(a), loo::loo(fits$b)), c("a", "fits$b"))
  expect_identical(compared(lapply(unname(fits), loo)), c("model1", "model2"))
  expect_identical(compared(lapply(unname(fits), function(one) loo(one))), c("model1", "model2"))
})

test_that("comparing fits of different observations gives a warning", {
  skip_if_not_installed("loo")
  data <- results_data(100)
  data <- data[order(data$outcome), ]
  rownames(data) <- NULL
  controls <- which(data$outcome == "control")
  first <- transform(data, x = replace(x, controls[1], NA))
  last <- transform(data, x = replace(x, max(controls), NA))
  renumbered <- `rownames<-`(stats::na.omit(first), NULL)
  result <- function(...) quiet_loo(loo(loo_fit(...)))
  one <- result(outcome ~ x, first)
  expect_silent(loo::loo_compare(one, result(outcome ~ x + f, renumbered)))
  expect_silent(loo::loo_compare(one, result(outcome ~ f, data[-controls[1], ])))
  expect_warning(loo::loo_compare(one, result(outcome ~ x, last)), "same y")
  other_likelihood <- result(outcome ~ x, first, family = "multinomial")
  expect_warning(loo::loo_compare(one, other_likelihood), "same y")
})

test_that("the limit on Pareto k depends on the number of draws", {
  expect_warning(warn_pareto(c(0.1, 0.6), 100), "above 0.5 for 1 observation.*larger `iter`")
  expect_silent(warn_pareto(c(0.1, 0.6), 1000))
  expect_warning(warn_pareto(0.71, 1e6), "above 0.7 for", class = "centpart_warning_pareto")
})

test_that("a term that is constant over the draws is reliable", {
  skip_if_not_installed("loo")
  piece <- loo_piece(cbind(log(0.5), -withr::with_seed(1, stats::runif(200))), chains = 1)
  expect_identical(piece$diagnostics$pareto_k[1], 0)
  expect_equal(piece$pointwise[[1, "elpd_loo"]], log(0.5))
})
