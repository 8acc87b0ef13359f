six <- c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 3)

alike_fit <- function(..., draws, chains = 1) {
  without_convergence_warning(cp_fit(
    ...,
    coef_prior = cp_alike(), standardize = FALSE, chains = chains, iter = 500 + draws, warmup = 500,
    seed = 1
  ))
}

test_that("the alike sampler has logit6's exact posterior", {
  exact <- subset(read_reference("alike_exact"), case == "logit6")
  fit <- alike_fit(
    y ~ x1, read_reference("logit6_data"), cp_prior(six, 3), group = "item", draws = 30000
  )
  # The table's quadrature is good to 0.005, which is allowed for as five errors of 0.001.
  draws <- as.matrix(fit, sprintf("beta[%s,x1]", exact$item))
  expect_chain_means(draws, exact$mean, least_error = 0.001)
  expect_chain_means(sweep(draws, 2, exact$mean)^2, exact$sd^2, least_error = 0.002 * exact$sd)
  labels <- cp_partition_draws(fit)
  pairs <- utils::combn(6, 2)
  similarity <- do.call(rbind, lapply(strsplit(exact$similarity, " "), as.numeric))
  together <- 1 * (labels[, pairs[1, ]] == labels[, pairs[2, ]])
  expect_chain_means(together, similarity[t(pairs)], least_error = 0.001)
})

test_that("the multinomial alike model agrees with Stan on flchain", {
  skip_on_cran()
  skip_if_not_installed("survival")
  real <- read_workload("real")
  stan <- read_reference("alike_stan")
  fit <- alike_fit(
    real$formula, real$data, cp_prior(real$center, Inf),
    control = real$control, family = "multinomial", draws = 4000
  )
  draws <- as.matrix(fit, sprintf("beta[%s,%s]", stan$item, stan$term))
  errors <- sqrt(apply(draws, 2, posterior::mcse_mean)^2 + stan$mcse^2)
  # One of 80 normal errors passes 4.5 once in 1,800 tries.
  expect_lt(max(abs(colMeans(draws) - stan$mean) / errors), 4.5)
  # Stan made half as many draws, so the error of its sd is taken as twice the variance of ours.
  errors <- sqrt(3) * apply(draws, 2, posterior::mcse_sd)
  expect_lt(max(abs(apply(draws, 2, stats::sd) - stan$sd) / errors), 4.5)
})

test_that("weights count as repeated rows, and an offset moves only what it should", {
  data <- read_reference("logit6_data")
  data$count <- rep_len(1:2, nrow(data))
  means <- function(formula, data, ...) {
    fit <- alike_fit(formula, data, cp_prior(six, 3), group = "item", draws = 5000, ...)
    draws <- as.matrix(fit, "beta")
    list(mean = colMeans(draws), error = apply(draws, 2, posterior::mcse_mean))
  }
  weighted <- means(y ~ x1 + offset(x2 / 2), data, weights = count)
  repeated <- means(y ~ x1 + offset(x2 / 2), data[rep(seq_len(nrow(data)), data$count), ])
  errors <- sqrt(weighted$error^2 + repeated$error^2)
  expect_lt(max(abs(weighted$mean - repeated$mean) / errors), 4.5)
})

test_that("a pass that is split across threads gives the same draws", {
  skip_on_cran()
  study <- read_workload("study")
  formula <- stats::reformulate(sprintf("x%02d", 1:30), "outcome")
  for (family in c("binomial", "multinomial")) {
    draws <- lapply(1:2, function(cores) {
      without_convergence_warning(cp_fit(
        formula, study$data, cp_prior(study$center, study$psi),
        control = study$control, family = family, coef_prior = cp_alike(), chains = 1, iter = 24,
        cores = cores, seed = 1
      ))$draws
    })
    expect_identical(draws[[1]], draws[[2]])
  }
})

test_that("separated, collinear and caseless data give finite draws that move", {
  data <- withr::with_seed(1, data.frame(x = stats::rnorm(300), z = stats::rbinom(300, 1, 0.5)))
  data$near <- data$x + 1e-6 * data$z
  data$y <- ifelse(data$x > 1, "a", ifelse(data$x < -2, "b", "none"))
  data$y[which(data$y == "none")[1]] <- "c"
  for (family in c("binomial", "multinomial")) {
    fit <- suppressWarnings(alike_fit(
      y ~ x + near, data, cp_prior(c(a = 1, b = 1, c = 2), 2),
      control = "none", family = family, draws = 1000, chains = 2
    ))
    sums <- fit$draws$item_beta[, , "x"] + fit$draws$item_beta[, , "near"]
    expect_true(all(is.finite(fit$draws$item_beta)))
    expect_gt(min(sums[, "a"]), 2)
    expect_lt(max(apply(sums, 2, function(x) posterior::rhat(matrix(x, ncol = 2)))), 1.05)
  }
})

test_that("chains that start far from the mode find it, with few controls and strong symptoms", {
  skip_on_cran()
  data <- withr::with_seed(1, {
    cause <- rep(0:30, c(100, round(exp(seq(log(20), log(500), length.out = 30)))))
    log_odds <- matrix(stats::rnorm(31 * 8, -2.5, 2), 31)[cause + 1, ]
    data.frame(cause, matrix(stats::rbinom(length(log_odds), 1, stats::plogis(log_odds)), ncol = 8))
  })
  fit <- without_convergence_warning(cp_fit(
    cause ~ ., data, cp_prior(stats::setNames(rep(1:3, 10), 1:30), 5),
    control = 0, family = "multinomial", coef_prior = cp_alike(within = 2, between = 4),
    init = "each", chains = 12, iter = 50, warmup = 40, seed = 1
  ))
  # The true effects have a standard deviation of 2.8.
  expect_lt(max(abs(fit$draws$item_beta)), 20)
  expect_true(all(fit$sampler_stats$accepted > 0))
})
