# The value of `code`, or NULL if the family says why it has no meaning.
unless_refused <- function(code) {
  tryCatch(suppressMessages(code), centpart_error_unsupported = function(error) NULL)
}

test_that("the summaries and predictions work on every family, or say why not", {
  withr::local_seed(1)
  cases <- family_cases()
  for (name in names(cases)) {
    fit <- fit_case(cases[[name]], chains = 1, iter = 30)
    text <- paste(capture.output(print(summary(fit))), collapse = " ")
    ratio <- ratio_name(fit)
    title <- paste(c(ratio, "Estimate")[1], "\\(95% CrI")
    expect_match(text, title, ignore.case = TRUE, info = name)
    if (!identical(ratio, "odds ratio")) {
      expect_false(grepl("odds", text, ignore.case = TRUE), info = name)
      expect_refused(cp_odds_ratios(fit), "no odds ratios")
    }
    expect_true(all(is.finite(cp_effects(fit, "cluster", intercept = TRUE)$estimate)), info = name)
    expect_identical(unique(cp_contrast(fit, fit$items[1], fit$items[2])$term), fit$terms)

    link <- posterior_linpred(fit)
    expect_equal(suppressMessages(predict(fit)), colMeans(link), info = name)
    expect_identical(dim(residuals(fit)), dim(suppressMessages(fitted(fit))), info = name)
    for (type in c("pearson", "deviance")) {
      expect_false(any(is.nan(unless_refused(residuals(fit, type)))), info = name)
    }
    expect_false(anyNA(unless_refused(posterior_epred(fit))), info = name)
    expect_false(anyNA(unless_refused(posterior_predict(fit))), info = name)
    checked <- pp_check(fit)$data
    expect_setequal(checked$term, all_terms(fit))
    expect_lt(mean(checked$outside), 0.5)
  }
})

test_that("without intercepts, two items are compared as by coxph()'s score test", {
  skip_if_not_installed("survival")
  data <- withr::with_seed(1, {
    data <- data.frame(item = c("a", "b"), x = rnorm(400, 50, 10))
    transform(data, time = rexp(400, exp((x - 50) * c(0.02, 0.05))), status = rbinom(400, 1, 0.7))
  })
  fit <- quiet_chains(cp_fit(
    Surv(time, status) ~ x, data, cp_prior(c(a = 1, b = 1), Inf),
    group = "item", family = "cox", coef_prior = cp_normal(), chains = 1, iter = 400, seed = 1
  ))
  strata <- survival::strata
  score <- function(formula, init) {
    survival::coxph(formula, data, init = init, iter.max = 0)$score
  }
  slope <- coefficient_means(fit)[1]
  expected <- score(survival::Surv(time, status) ~ x:item + strata(item), c(slope, slope)) -
    score(survival::Surv(time, status) ~ x + strata(item), slope)
  moments <- score_moments(fit, list(1:2))[[1]]
  moments$fourth[] <- 0
  expect_equal(compare_scores(moments)$deviance[1], expected, tolerance = 1e-6)
  expect_named(fit_cautions(fit), "identical")
})

test_that("independent estimates are compared by Cochran's Q, and correlated ones not at all", {
  estimates <- subset(four_estimates(), term == "dose")
  meta <- function(...) short_meta(..., center = c(a = 1, b = 1, c = 1, d = 1))
  fit <- meta(estimates, coef_prior = cp_normal())
  q <- deviance(lm(estimate ~ 1, estimates, weights = 1 / std.error^2))
  expect_equal(compare_scores(score_moments(fit, list(1:4))[[1]])$sum, q)
  fit <- meta(covariance = four_covariance(0.5, 0), coef_prior = cp_alike(within = 0))
  expect_null(test_identical_items(fit, rep(1, 4)))
})

test_that("estimates of an unstated kind are exponentiated only on request", {
  fit <- short_meta()
  expect_identical(summary(fit)$effects, cp_effects(fit))
  expect_equal(cp_ratios(fit)$estimate, exp(cp_effects(fit)$estimate))
  expect_identical(cp_contrast(fit, "a", "b"), cp_contrast(fit, "a", "b", exponentiate = FALSE))
  expect_equal(pp_check(fit)$data$observed, four_estimates()$estimate)
})
