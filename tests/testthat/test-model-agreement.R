# With the partition fixed, vague priors and many rows, the posterior is nearly normal about the
# maximum-likelihood estimate. Its mean differs from that by a term of order 1 / events, here under
# 0.1 standard errors, and 4,000 draws add a Monte Carlo error of 0.02 to 0.03.
expect_agreement <- function(fit, variables, estimate, error) {
  draws <- as.matrix(fit, variables)
  expect_lt(max(abs(colMeans(draws) - estimate) / error), 0.2)
  expect_lt(max(abs(apply(draws, 2, sd) / error - 1)), 0.08)
}

expect_like_model <- function(fit, model, variables) {
  expect_length(coef(model), length(variables))
  expect_agreement(fit, variables, coef(model), sqrt(diag(vcov(model))))
}

vague_fit <- function(formula, data, center = clean_center, ...) {
  vague <- cp_normal(0, 1e4)
  without_convergence_warning(cp_fit(
    formula, data, cp_prior(center, Inf),
    coef_prior = vague, intercept_prior = vague, chains = 2, iter = 2500, warmup = 500, seed = 1,
    ...
  ))
}

people <- withr::with_seed(2, {
  data <- clean_data(4000)
  data$class <- factor(clean_center[data$item], unique(clean_center))
  data$item <- factor(data$item, names(clean_center))
  data$known <- stats::rnorm(4000, 0, 0.5)
  data$count <- sample(0:3, 4000, replace = TRUE)
  slope <- c(0.05, -0.03)[data$class]
  eta <- slope * (data$age - 50) + 0.5 * (data$sex == "m") - 0.3 * as.integer(data$item)
  data$y <- stats::rbinom(4000, 1, stats::plogis(eta + data$known))
  data$level <- stats::rnorm(4000, 100 + 10 * eta + data$known, 4)
  odds <- cbind(exp(outer(data$age - 50, c(0.04, 0.04, -0.03)) - 1 + 0.4 * (data$sex == "m")), 1)
  data$cause <- c(names(clean_center), "well")[max.col(odds / stats::rexp(16000))]
  data
})

intercepts <- sprintf("intercept[%s]", names(clean_center))
slopes <- function(terms, items = c("asd", "tof")) {
  sprintf("beta[%s,%s]", items, rep(terms, each = length(items)))
}

test_that("stacked data agree with glm(), with weights, offset and subset", {
  model <- glm(
    y ~ 0 + item + class:age + class:male + offset(known), binomial,
    transform(people, male = as.double(sex == "m")),
    weights = count, subset = age > 35
  )
  fit <- vague_fit(
    y ~ age + sex + offset(known), people,
    group = "item", weights = count, subset = age > 35
  )
  expect_like_model(fit, model, c(intercepts, slopes(c("age", "sexm"))))
})

test_that("counts and a cluster's intercept agree with glm()", {
  counts <- aggregate(cbind(y, n = 1) ~ item + class + sex, people, sum)
  model <- glm(cbind(y, n - y) ~ 0 + class + class:sex, binomial, counts)
  fit <- vague_fit(cbind(y, n - y) ~ sex, counts, group = "item", intercept = "cluster")
  expect_like_model(fit, model, c(intercepts[-2], slopes("sexm")))
})

test_that("shared controls agree with glm() on the controls repeated for each item", {
  stacked <- do.call(rbind, lapply(names(clean_center), function(one) {
    rows <- people[people$cause %in% c(one, "well"), ]
    rows$item[] <- one
    rows$class[] <- clean_center[[one]]
    rows
  }))
  model <- glm(cause != "well" ~ 0 + item + class:age, binomial, stacked, count, offset = known)
  fit <- vague_fit(cause ~ age, people, control = "well", weights = count, offset = known)
  expect_like_model(fit, model, c(intercepts, slopes("age")))
})

test_that("common terms agree with glm()", {
  # Far from 0, so that the intercepts must undo its centering.
  people$known <- people$known + 5
  model <- glm(y ~ 0 + item + known + sex + class:age, binomial, people)
  fit <- vague_fit(
    y ~ age + sex, people,
    group = "item", common = ~ known + sex, common_prior = cp_normal(0, 1e4)
  )
  expect_identical(fit$terms, "age")
  expect_like_model(fit, model, c(intercepts, "common[known]", "common[sexm]", slopes("age")))
})

test_that("the multinomial family, with every item apart, agrees with nnet::multinom()", {
  skip_if_not_installed("nnet")
  data <- transform(people, cause = factor(cause, c("well", names(clean_center))))
  model <- nnet::multinom(
    cause ~ age + sex, data, count,
    trace = FALSE, Hess = TRUE, reltol = 1e-12
  )
  fit <- vague_fit(
    cause ~ age + sex, data, c(asd = 1, vsd = 2, tof = 3),
    control = "well", family = "multinomial", weights = count
  )
  variables <- c(intercepts, slopes(c("age", "sexm"), names(clean_center)))
  expect_agreement(fit, variables, c(coef(model)), c(summary(model)$standard.errors))
})

test_that("the Gaussian family agrees with lm(), in the units of the data", {
  model <- lm(level ~ 0 + item + age + sex + offset(known), people)
  fit <- vague_fit(
    level ~ age + sex + offset(known), people, c(asd = 1, vsd = 1, tof = 1),
    group = "item", family = "gaussian"
  )
  expect_like_model(fit, model, c(intercepts, slopes(c("age", "sexm"), "asd")))
  expect_equal(unname(sigma(fit)), rep(sigma(model), 3), tolerance = 0.005)
})

test_that("where the data say nothing, a hierarchical prior comes back as it was given", {
  fit <- suppressMessages(short_fit(
    y ~ none, changed(none = 0), iter = 21000, warmup = 1000,
    coef_prior = cp_hierarchical(cp_normal(3, 0.25), scale = 0.7)
  ))
  draws <- as.matrix(fit, c("coef_mean[none]", "coef_scale", "beta[asd,none]"))
  expect_chain_means(draws, c(3, 0.7 * sqrt(2 / pi), 3))
  expect_chain_means(sweep(draws, 2, c(3, 0, 3))^2, c(0.25, 0.49, 0.74))
})
