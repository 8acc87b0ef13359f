product_data <- function(seed, rows = 150) {
  withr::with_seed(seed, data.frame(
    item = rep_len(names(clean_center), rows), y = stats::rbinom(rows, 1, 0.4),
    a = stats::rnorm(rows), b = stats::rexp(rows), s = stats::rbinom(rows, 1, 0.3),
    size = stats::rlnorm(rows), f = sample(c("u", "v", "w"), rows, replace = TRUE),
    n = sample(0:3, rows, replace = TRUE)
  ))
}

# The fit as it goes to the sampler.
unsampled <- function(formula, data, common = NULL, standardize = TRUE, weights = NULL) {
  run <- run_settings(1, 20, 10, 1, 1, 1, FALSE, "one", NULL)
  prior <- cp_prior(clean_center, 2)
  fit <- new_fit(NULL, "binomial", prior, cp_normal(), run, standardize, common = common)
  roles <- list(layout = "stacked", group = "item", weights = weights)
  build_model(fit, formula, data, roles, stats::na.omit)
}

# Other origins and units, as far apart as calendar years are from 0.
moved <- function(data, seed) {
  withr::with_seed(seed, {
    for (name in c("a", "b", "s")) {
      data[[name]] <- 10^stats::runif(1, -3, 3) * (data[[name]] + stats::runif(1, -500, 500))
    }
    data$size <- data$size * 10^stats::runif(1, -3, 3)
  })
  data
}

product_models <- list(
  list(y ~ a * s), list(y ~ a * b * s), list(y ~ a * f), list(y ~ f / a), list(y ~ s * f),
  list(y ~ a + I(a^2) + I(a^3)), list(y ~ poly(a, 3, raw = TRUE)), list(y ~ poly(a, 2) * s),
  list(y ~ (a + I(a^2)) * s), list(y ~ poly(a, 2, raw = TRUE) * f), list(y ~ a + b + I(a * b)),
  list(y ~ a + I((a - mean(a))^2 / 100)), list(y ~ log(size) * s + I(log(size)^2)),
  list(y ~ splines::ns(a, 3) * s), list(y ~ a + f + I(a * (f == "u"))),
  list(y ~ poly(a, b, degree = 2, raw = TRUE)), list(y ~ s, common = ~ a + a:s),
  list(y ~ s, common = ~ a * b), list(y ~ a, common = ~ I(a^2))
)

test_that("no origin or unit changes the columns that the priors apply to", {
  for (seed in seq_along(product_models)) {
    columns <- function(data) {
      model <- product_models[[seed]]
      fit <- unsampled(model[[1]], data, model$common, weights = quote(n))
      unname(standardized_columns(fit$model))
    }
    data <- product_data(seed)
    expect_equal(
      columns(moved(data, seed)), columns(data), tolerance = 1e-5,
      label = deparse1(product_models[[seed]])
    )
  }
})

test_that("an interaction is the product of its standardized variables", {
  data <- transform(product_data(1), s = 1 + s, a = 2000 + a)
  z <- standardized_columns(unsampled(y ~ a * s, data)$model)
  expect_equal(unname(z[, 3]), c(scale(data$a)) * (data$s - 1))
})

test_that("main effects, and interactions of categories, are scaled column by column", {
  data <- product_data(2)
  formulas <- c(
    y ~ a + s + f, y ~ poly(a, 3) + log(size), y ~ a + I(a / size^2) + I(a + b), y ~ f * s,
    y ~ f * I(a > 0), y ~ a:b
  )
  for (formula in formulas) expect_null(unsampled(formula, data)$model$scaling$mixing)
  expect_null(unsampled(y ~ a * b, data, standardize = FALSE)$model$scaling$mixing)
})

test_that("a clustered column takes nothing from a common one", {
  fit <- unsampled(y ~ a + a:b, moved(product_data(3), 3), common = ~b)
  expect_identical(fit$common_terms, "b")
  expect_equal(coefficient_map(fit)["b", c("a", "a:b")], c(a = 0, "a:b" = 0))
})

test_that("draws in the user's units give the sampler's linear predictor", {
  fit <- unsampled(y ~ a * s, transform(product_data(4), a = 50 + a, b = 9 + b), ~ b + b:s)
  normal <- function(...) array(stats::rnorm(prod(...)), c(...))
  raw <- withr::with_seed(1, list(
    partition = rbind(c(1L, 1L, 2L), 1L), clusters = c(2L, 1L), first_row = c(1L, 3L),
    beta = normal(3, 3), item_beta = normal(2, 3, 3), intercept = normal(2, 3),
    common = normal(2, 2), coef_mean = normal(2, 3), within = abs(normal(2, 3))
  ))
  z <- standardized_columns(fit$model)
  predictor <- function(x, draws, slopes) drop(x %*% c(slopes, draws$common[2, ]))
  for (kept in list(names(raw), setdiff(names(raw), "item_beta"))) {
    draws <- unscale_draws(raw[kept], fit)
    own <- function(draws) if ("item_beta" %in% kept) draws$item_beta[2, 3, ] else draws$beta[3, ]
    expect_equal(
      draws$intercept[[2, 3]] + predictor(fit$model$x, draws, own(draws)),
      raw$intercept[2, 3] + predictor(z, raw, own(raw))
    )
  }
  expect_equal(
    diff(predictor(fit$model$x, draws, draws$coef_mean[2, ])),
    diff(predictor(z, raw, raw$coef_mean[2, ]))
  )
  # The effect of `s` at a = 0 varies with its effect at the mean of `a`, and with the interaction.
  a <- fit$model$x[, "a"]
  expect_equal(draws$within[, "s"], sqrt(raw$within[, 2]^2 + (raw$within[, 3] * mean(a) / sd(a))^2))
})

test_that("an interaction with the calendar year agrees with glm()", {
  data <- withr::with_seed(5, {
    data <- data.frame(year = sample(1997:2011, 2000, TRUE), smoke = stats::rbinom(2000, 1, 0.4))
    risk <- stats::plogis(data$smoke * (0.5 + 0.12 * (data$year - 2004)))
    transform(data, item = "a", y = stats::rbinom(2000, 1, risk))
  })
  for (formula in c(y ~ year * smoke, y ~ smoke + year + I(year^2))) {
    classical <- summary(glm(formula, binomial, data))$coefficients[-1, ]
    for (prior in list(cp_normal(), cp_alike())) {
      fit <- short_fit(formula, data, c(a = 1), coef_prior = prior, iter = 800)
      # 400 draws leave an error of about 0.06 standard errors in a mean, and 4% in a sd.
      expect_lt(max(abs(cp_effects(fit)$estimate - classical[, 1]) / classical[, 2]), 0.3)
      expect_lt(max(abs(log(cp_effects(fit)$std.error / classical[, 2]))), 0.2)
    }
  }
})

test_that("strata stand in for a lower term, and a term that they fix is left out", {
  skip_if_not_installed("survival")
  fit <- function(data) {
    formula <- Surv(size, y) ~ a * f + strata(f)
    expect_warning(fit <- short_fit(formula, data, family = "cox"), "\"fw\" do not vary within any")
    fit
  }
  data <- product_data(6)
  here <- fit(data)
  there <- fit(transform(data, a = 2000 + a))
  expect_identical(here$terms, c("a", "a:fv", "a:fw"))
  expect_equal(standardized_columns(there$model), standardized_columns(here$model))
  expect_equal(coef(there), coef(here), tolerance = 1e-6)
})
