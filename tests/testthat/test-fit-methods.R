vague_fit <- function(formula, data, center, ...) {
  vague <- cp_normal(0, 1e4)
  arguments <- list(
    formula, data, cp_prior(center, Inf), coef_prior = vague, intercept_prior = vague,
    chains = 2, iter = 3000, warmup = 500, seed = 1
  )
  do.call(cp_fit, c(arguments, eval(substitute(alist(...)))))
}

# A posterior mean differs from the maximum by Monte Carlo error and by the likelihood's skew, which
# is under 0.1 standard errors with this many events.
expect_like_glm <- function(fit, variables, reference) {
  draws <- as_draws_array(fit, variables)
  se <- sqrt(diag(vcov(reference)))[names(variables)]
  found <- posterior::summarise_draws(draws, "mean", "sd", "mcse_mean", "mcse_sd")
  gap <- abs(found$mean - coef(reference)[names(variables)])
  testthat::expect_lt(max((gap - 4 * found$mcse_mean) / se), 0.1)
  testthat::expect_lt(max((abs(found$sd - se) - 4 * found$mcse_sd) / se), 0.01)
}

test_that("at psi = Inf with vague priors, weighted, offset and stacked data agree with glm", {
  data <- results_data(6000)
  data$block <- ifelse(data$item < "c", "p", "q")
  data$x[1:5] <- NA
  fit <- suppressMessages(vague_fit(
    cbind(events, 3 - events) ~ x + offset(o), data, c(a = 1, b = 1, c = 2, d = 2, e = 2),
    group = "item", weights = w, subset = f == "yes", na.action = na.exclude
  ))
  reference <- glm(
    cbind(events, 3 - events) ~ 0 + item + block:x + offset(o), binomial, data,
    weights = w, subset = f == "yes", na.action = na.exclude
  )
  variables <- c(`blockp:x` = "beta[a,x]", `blockq:x` = "beta[e,x]", itemb = "intercept[b]")
  expect_like_glm(fit, variables, reference)
  expect_identical(nobs(fit), nobs(reference))
  expect_equal(weights(fit), weights(reference))
  expect_identical(is.na(fitted(fit, ndraws = 50)), is.na(fitted(reference)))
  expected <- predict(reference, se.fit = TRUE)
  expect_lt(max(abs(predict(fit) - expected$fit) / expected$se.fit, na.rm = TRUE), 0.2)
  counted <- which(weights(reference) > 0)
  expect_equal(
    (residuals(fit, ndraws = 50) + fitted(fit, ndraws = 50))[counted],
    (residuals(reference, "response") + fitted(reference))[counted]
  )
})

test_that("so do shared controls, with glm on the data in which they are repeated", {
  data <- results_data(6000)
  center <- c(a = 1, b = 1, c = 2, d = 2, e = 2)
  fit <- vague_fit(outcome ~ x + f, data, center, control = "control")
  repeated <- do.call(rbind, lapply(c("a", "b"), function(one) {
    transform(data[data$outcome %in% c(one, "control"), ], item = one)
  }))
  reference <- glm(y ~ 0 + item + x + f, binomial, repeated)
  expect_like_glm(fit, c(x = "beta[b,x]", fyes = "beta[a,fyes]", itema = "intercept[a]"), reference)
  expect_identical(nobs(fit), 6000L)
})

test_that("tidy, confint and vcov are the moments and quantiles of the draws", {
  fit <- results_fit("common")
  draws <- as.matrix(fit)[, rownames(confint(fit))]
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
  expect_identical(colnames(draws)[c(1:2, 11)], c("intercept[a]", "beta[a,x]", "common[fyes]"))
  expect_equal(table$estimate, unname(colMeans(draws)))
  expect_equal(vcov(fit), cov(draws))
  expect_equal(table$std.error^2, unname(diag(vcov(fit))))
  limits <- t(apply(draws, 2, quantile, c(0.05, 0.95)))
  expect_equal(confint(fit, level = 0.9), limits, ignore_attr = TRUE)
  expect_equal(table$conf.low, unname(limits[, 1]))
  expect_identical(colnames(confint(fit)), c("2.5 %", "97.5 %"))
  odds <- tidy(fit, conf.int = TRUE, conf.level = 0.9, exponentiate = TRUE)
  expect_equal(odds[c(3, 5, 6)], exp(table[c(3, 5, 6)]))
  expect_identical(odds$std.error, table$std.error)
  expect_identical(rownames(confint(fit, "x")), sprintf("beta[%s,x]", letters[1:5]))
})

test_that("every format of draws holds the same numbers, chain after chain", {
  fit <- results_fit("hierarchical")
  draws <- as_draws_array(fit)
  expect_identical(dim(draws)[1:2], c(150L, 2L))
  expect_equal(c(draws[, 2, "intercept[d]"]), unname(fit$draws$intercept[151:300, "d"]))
  expect_true(all(c("coef_mean[x]", "coef_scale", "lp__") %in% posterior::variables(draws)))
  for (convert in list(as_draws, as_draws_df, as_draws_list, as_draws_matrix, as_draws_rvars)) {
    expect_equal(posterior::as_draws_array(convert(fit)), draws, ignore_attr = TRUE)
  }
  expect_identical(dimnames(as_draws_rvars(fit)$beta), dimnames(coef(fit)))
  expect_true("psi" %in% posterior::variables(posterior::as_draws_df(results_fit("gamma"))))
})

test_that("bayesplot takes a fit as it is", {
  skip_if_not_installed("bayesplot")
  fit <- results_fit("stacked")
  intervals <- bayesplot::mcmc_intervals_data(fit, "beta[a,x]", point_est = "mean")
  expect_equal(intervals$m, coef(fit)["a", "x"])
})

test_that("every kind of fit prints, is summarised and is tabulated", {
  for (kind in names(results_kinds())) {
    fit <- results_fit(kind)
    expect_output(print(fit), "Estimated partition", info = kind)
    expect_output(print(summary(fit)), "Effects by", info = kind)
    expect_false(anyNA(glance(fit)), info = kind)
    expect_false(anyNA(tidy(fit, conf.int = TRUE)), info = kind)
    expect_identical(dimnames(coef(fit))[[1]], fit$items, info = kind)
    expect_identical(cp_contrast(fit, fit$items[1], fit$items[1])$prob.shared[1], 1, info = kind)
  }
})

test_that("the summary counts each item's data and dropped rows", {
  data <- results_data()
  data$x[which(data$outcome == "b")[1:2]] <- NA
  fit <- suppressMessages(quiet_chains(cp_fit(
    outcome ~ x, data, cp_prior(results_center, 2), control = "control", iter = 40, seed = 1
  )))
  cases <- c(table(data$outcome[!is.na(data$x)]))[letters[1:5]]
  expect_equal(summary(fit)$items$cases, unname(cases))
  expect_output(print(summary(fit)), "Dropped rows by item: b 2.*Do not rely on this fit")
  expect_identical(cp_table(fit, "items")$`Dropped rows`, c("0", "2", "0", "0", "0"))
})

test_that("an argument from another package's method is never silently ignored", {
  fit <- results_fit("stacked")
  expect_error(tidy(fit, conf.int = TRUE, level = 0.5), "takes `conf.level`, not `level`")
  expect_error(confint(fit, conf.level = 0.5), "Unknown argument: `conf.level`")
  expect_error(summary(fit, prob = 0.5), "Unknown argument: `prob`")
  expect_error(coef(fit, exponentiate = TRUE), "Unknown argument: `exponentiate`")
  expect_error(vcov(fit, correlation = TRUE), "Unknown argument: `correlation`")
  expect_error(model.matrix(fit, data = results_data()), "Unknown argument: `data`")
  converters <- list(as_draws, as_draws_df, as_draws_rvars, as.array, as.matrix, as.data.frame)
  for (convert in converters) expect_error(convert(fit, pars = "beta"), "with `variable`")
  expect_identical(vcov(fit, complete = FALSE), vcov(fit))
  expect_identical(tidy(fit, effects = "fixed"), tidy(fit))
  expect_identical(nrow(data.frame(fit)), 300L)
})

test_that("generics that have no answer for a fit say what to use", {
  fit <- results_fit("stacked")
  for (generic in list(logLik, AIC, BIC, deviance, anova)) {
    expect_error(generic(fit), "Compare fits with `loo\\(\\)`", class = "centpart_error")
  }
  skip_if_not_installed("loo")
  short <- quiet_chains(refit(fit, fit$prior, iter = 2, warmup = 1))
  expect_error(loo(short), "at least 4 draws a chain")
})

test_that("a misspelt argument gives a warning that names the right one", {
  fit <- results_fit("stacked")
  expect_warning(table <- tidy(fit, exponentate = TRUE), "`exponentate`.*mean `exponentiate`")
  expect_identical(table, tidy(fit))
  expect_warning(glance(fit, 3), "`glance\\(\\)` ignored an unnamed argument")
  expect_silent(tidy(fit, effects = "fixed", parametric = TRUE))
})

test_that("a factor's name picks all of its levels", {
  fit <- results_fit("stacked")
  expect_identical(confint(fit, "f"), confint(fit, "fyes"))
  expect_refused(confint(fit, "g"), "`parm` names \"g\"")
})

test_that("mice pools each item on its own, with no small-sample correction", {
  skip_if_not_installed("mice")
  fits <- list(results_fit("stacked"), results_fit("free"))
  result <- evaluate_promise(mice::pool(fits))
  expect_identical(setdiff(result$warnings, "Large sample assumed."), character())
  pooled <- result$result$pooled
  tables <- lapply(fits, tidy)
  key <- function(table) paste(table$y.level, table$term)
  pooled <- pooled[match(key(tables[[1]]), key(pooled)), ]
  expect_identical(pooled$m, rep(2L, 15))
  expect_equal(pooled$estimate, (tables[[1]]$estimate + tables[[2]]$estimate) / 2)
  expect_equal(pooled$ubar, (tables[[1]]$std.error^2 + tables[[2]]$std.error^2) / 2)
  expect_identical(unique(pooled$dfcom), Inf)
})
