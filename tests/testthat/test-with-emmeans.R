skip_if_not_installed("emmeans")
skip_if_not_installed("coda")

means_draws <- function(grid) grid@post.beta %*% t(grid@linfct)

for (family in design_families) {
  test_that(sprintf("a contrast in the %s family is that of the classical model", family), {
    pair <- design_pair(family)
    means <- emmeans::emmeans(pair$fit, ~ smoke | sex + item)
    contrasts <- emmeans::contrast(means, "trt.vs.ctrl")
    at <- with(contrasts@grid, contrast == "yes - no" & sex == "M" & item == "a")
    draws <- means_draws(contrasts)[, at]
    expect_like_classical(draws, smoking_in_men(pair$classical))
    table <- summary(contrasts, type = "response")
    scale <- switch(family, gaussian = "estimate", binomial = "odds.ratio", "ratio")
    expected <- if (family == "gaussian") median(draws) else median(exp(draws))
    expect_equal(table[[scale]][at], expected)
  })
}

test_that("means are the fit's own predictions, with common terms, offsets and alike items", {
  knots <- 3
  data <- results_data()
  fit <- quiet_chains(cp_fit(
    y ~ splines::ns(x, knots = knots), data, cp_prior(results_center, 2), group = "item",
    common = ~f, coef_prior = cp_alike(), chains = 1, iter = 60, seed = 1
  ))
  grid <- emmeans::ref_grid(fit, at = list(x = c(2, 4)))
  expect_equal(means_draws(grid), posterior_linpred(fit, grid@grid), ignore_attr = TRUE)
  pair <- design_pair("poisson")
  ours <- summary(emmeans::emmeans(pair$fit, ~ smoke | item, at = list(age = 60, years = 2)))
  at <- list(age = 60, years = 2)
  theirs <- summary(suppressMessages(emmeans::emmeans(pair$classical, ~smoke, at = at)))
  expect_lt(max(abs(ours$emmean[ours$item == "a"] - theirs$emmean) / theirs$SE), 0.5)
})

test_that("a fit without its data says so", {
  fit <- results_fit("stacked")
  fit$model$data <- NULL
  expect_error(emmeans::emmeans(fit, ~ f | item), "kept no copy of the data")
})
