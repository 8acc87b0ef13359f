# Cochran's Q of one term, which is the deviance of either of two items when the scores are normal.
pair_statistic <- function(fit, members) {
  moments <- score_moments(fit, list(members))[[1]]
  moments$fourth[] <- 0
  compare_scores(moments)$deviance[1]
}

pair_fit <- function(formula, data, ...) {
  quiet_chains(do.call(cp_fit, list(
    formula, data, cp_prior(c(a = 1, b = 1), Inf),
    coef_prior = cp_normal(), chains = 1, iter = 200, seed = 1, ...
  )))
}

test_that("for two items and one term, the statistic is that of glm()'s score test", {
  data <- subset(results_data(), item %in% c("a", "c"))
  data$item[data$item == "c"] <- "b"
  fit <- pair_fit(y ~ x + offset(o), data, group = "item", weights = quote(w))
  rao <- anova(glm(y ~ item * x + offset(o), binomial, data, w), test = "Rao")["item:x", "Rao"]
  # The information is taken at the posterior mean, and not at the maximum.
  expect_equal(pair_statistic(fit, 1:2), rao, tolerance = 0.01)

  fit <- pair_fit(z ~ x, data, group = "item", family = "gaussian")
  table <- anova(lm(z ~ item + x, data), lm(z ~ item * x, data))
  expect_equal(pair_statistic(fit, 1:2), table$`Sum of Sq`[2] / (table$RSS[1] / table$Res.Df[1]))
})

test_that("with shared controls it is the Mantel-Haenszel test of the cases alone", {
  counts <- data.frame(y = rep(c("a", "b", "none"), each = 2), x = 0:1, n = c(30, 10, 12, 18, 3, 2))
  pearson <- chisq.test(matrix(counts$n[1:4], 2), correct = FALSE)$statistic
  for (family in c("binomial", "multinomial")) {
    fit <- pair_fit(y ~ x, counts, control = "none", weights = quote(n), family = family)
    expect_equal(pair_statistic(fit, 1:2), unname(pearson) * 69 / 70)
  }
})

test_that("false alarms stay below their level with rare items and rare, correlated exposures", {
  withr::local_seed(1)
  cases <- c(200, 60, 10, 4, 3, 3)
  fit <- made_up_fit(matrix(1, 2, 6), terms = paste0("x", 1:6), diagnose = FALSE)
  fit$model <- list(layout = "shared", item = rep(1:6, cases), weights = rep(1, sum(cases)))
  p_value <- function(shift) {
    z <- rnorm(sum(cases)) + matrix(rnorm(6 * sum(cases)), ncol = 6) + shift
    fit$model$x <- 1 * sweep(z, 2, sqrt(2) * qnorm(c(0.99, 0.99, 0.98, 0.95, 0.9, 0.5)), ">")
    test_identical_items(fit, rep(1, 6))$p_value
  }
  # A test of level 5% exceeds this bound once in a thousand seeds.
  expect_lte(sum(replicate(500, p_value(0)) < 0.05), qbinom(0.999, 500, 0.05))
  expect_lt(p_value(2 * (fit$model$item == 2)), 1e-6)
})

test_that("the sum over items and terms has the mean and the variance that are claimed", {
  withr::local_seed(2)
  information <- matrix(c(1, 0.8, 0.8, 1), 2)
  sizes <- c(50, 5, 1)
  parts <- replicate(2000, unlist(compare_scores(list(
    score = sqrt(sizes) * matrix(rnorm(6), 3) %*% chol(information),
    variance = cbind(sizes, sizes), fourth = matrix(0, 3, 2), information = information
  ))[c("sum", "mean", "variance")]))
  expect_equal(parts[-1, 1], c(mean = 4, variance = 2 * 2 * sum(information^2)))
  squares <- (parts["sum", ] - 4)^2
  expect_lt(abs(mean(squares) - parts["variance", 1]), 4 * sd(squares) / sqrt(2000))
})

test_that("the test depends on no covariate's unit or origin, and a constant one is left out", {
  for (kind in c("fixed", "shared", "gaussian")) {
    fit <- results_fit(kind)
    labels <- c(1, 1, 2, 2, 2)
    moved <- fit
    moved$model$x[, "x"] <- 1000 * fit$model$x[, "x"] + 2e6
    moved$draws$beta[, "x"] <- fit$draws$beta[, "x"] / 1000
    moved$draws$intercept <- fit$draws$intercept - 2e3 * as.matrix(fit, "beta")[, 1:5]
    expect_equal(test_identical_items(moved, labels), test_identical_items(fit, labels))
    fit$model$x[, "x"] <- 3.1
    expect_identical(test_identical_items(fit, labels)$term, "fyes")
    expect_null(test_identical_items(fit, 1:5))
  }
})
