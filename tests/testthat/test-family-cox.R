skip_if_not_installed("survival")

full_formula <- Surv(start, stop, cause) ~ x + z + strata(site) + offset(known)
stacked_formula <- Surv(start, stop, status) ~ x + z + strata(site) + offset(known)

test_that("Java's likelihood is coxph()'s, with ties, entry, strata, offsets and weights", {
  data <- cohort_data()
  # Times that differ only by rounding are tied.
  data$stop <- data$stop * (1 + rep_len(c(0, 1e-12, -1e-12), nrow(data)))
  for (stacked in c(FALSE, TRUE)) {
    fit <- design_fit(
      if (stacked) stacked_formula else full_formula, data, weights = w,
      group = if (stacked) "outcome", prior = cp_prior(design_center, Inf),
      coef_prior = cp_normal(0, 2), standardize = FALSE, iter = 80, thin = 10
    )
    expect_sampled_likelihood(fit, function(item, beta) {
      cohort_coxph(data, item, beta, stacked)$loglik[2]
    })
  }
})

test_that("R's likelihood, residuals and information are coxph()'s at random coefficients", {
  withr::local_seed(1)
  for (seed in 1:6) {
    data <- cohort_data(40 * seed + 20, seed)
    stacked <- seed %% 2 == 0
    fit <- design_fit(
      if (stacked) stacked_formula else full_formula, data, weights = w,
      group = if (stacked) "outcome", iter = 4
    )
    beta <- stats::rnorm(2)
    own <- describe_cox_item(fit$model, 2)
    x <- fit$model$x[own$rows, ]
    ours <- own$at(drop(x %*% beta) + data$known[own$rows], x)
    theirs <- cohort_coxph(data, "b", beta, stacked)
    expect_lt(abs(ours$value - theirs$loglik[2]), 1e-8)
    expect_equal(ours$residual, unname(theirs$residuals[as.character(own$rows)]) * data$w[own$rows])
    variance <- if (is.null(theirs$naive.var)) theirs$var else theirs$naive.var
    expect_equal(unname(ours$information), solve(variance))
  }
})

test_that("a great risk that enters late takes no digits from the earlier risk sets", {
  model <- list(
    layout = "causes", x = matrix(0, 4), item = c(1, 0, 1, 0), response = c(1, 0, 1, 0),
    weights = rep(1, 4), start = c(0, 0, 2, 2), stop = c(1, 2, 3, 4)
  )
  at <- describe_cox_item(model, 1)$at(c(-40, -40, 40, 40))
  expect_equal(at$value, -2 * log(2))
  expect_equal(at$expected, rep(0.5, 4))
})

test_that("cp_alike() gives the exact posterior of six causes of death in flchain", {
  skip_on_cran()
  exact <- read_reference("alike_exact")
  exact <- exact[exact$case == "flchain_cox", ]
  cohort <- survival::flchain
  cohort$cause <- factor(match(cohort$chapter, exact$item, 0), 0:6, c("censored", exact$item))
  cohort$x <- (cohort$age - 65) / 10
  fit <- design_fit(
    Surv(futime, cause) ~ x + strata(sex), cohort, subset = futime > 0, standardize = FALSE,
    prior = cp_prior(stats::setNames(c(1, 1, 1, 2, 2, 3), exact$item), 3), iter = 5500, warmup = 500
  )
  # The table is good to about 0.005, so five standard errors are never taken as less than 0.01.
  draws <- as.matrix(fit, sprintf("beta[%s,x]", exact$item))
  expect_chain_means(draws, exact$mean, least_error = 0.002)
  expect_chain_means(sweep(draws, 2, exact$mean)^2, exact$sd^2, least_error = 0.004 * exact$sd)
  similarity <- do.call(rbind, lapply(strsplit(exact$similarity, " "), as.numeric))
  pairs <- t(utils::combn(6, 2))
  labels <- cp_partition_draws(fit)
  expect_chain_means(labels[, pairs[, 1]] == labels[, pairs[, 2]], similarity[pairs], 0.002)
})

test_that("both priors give the exact posterior with entry, ties, strata and weights", {
  skip_on_cran()
  data <- cohort_data(150)
  for (alike in c(FALSE, TRUE)) {
    exact <- exact_one_term(function(item, beta) {
      cohort_coxph(data, item, c(beta, 0), stacked = alike)$loglik[2]
    }, alike)
    fit <- design_fit(
      stats::update(if (alike) stacked_formula else full_formula, ~ . - z), data, weights = w,
      group = if (alike) "outcome", coef_prior = if (alike) cp_alike() else cp_normal(0, 2),
      standardize = FALSE, iter = 10500, warmup = 500
    )
    expect_exact_one_term(fit, exact)
  }
})

test_that("the fit depends on neither the splitting of follow-up nor the unit of time", {
  data <- cohort_data()
  fit <- function(data) {
    design_fit(full_formula, data, standardize = FALSE, coef_prior = cp_normal(0, 2))
  }
  middle <- (data$start + data$stop) / 2
  early <- transform(data, stop = middle, cause = factor("none", levels(cause)))
  expect_same_fit(fit(rbind(early, transform(data, start = middle))), fit(data))
  expect_same_fit(fit(transform(data, start = start / 365.25, stop = stop / 365.25)), fit(data))
})

test_that("the weight at risk is that of the rows that have entered and not left", {
  data <- cohort_data()
  ranges <- risk_ranges(design_fit(Surv(start, stop, cause) ~ x, data, iter = 4)$model, 1)
  times <- sort(unique(data$stop[data$cause == "a"]))
  expected <- vapply(times, function(time) sum(data$w[data$start < time & time <= data$stop]), 0)
  expect_equal(weight_at_risk(ranges, data$w[ranges$rows]), expected)
})

test_that("weights warn only where they stand for many tied events", {
  table <- expand.grid(x = 0:1, time = 1:4, cause = factor(0:3, 0:3, c("none", "a", "b", "c")))
  expect_warning(
    design_fit(Surv(time, cause) ~ x, table, weights = rep(500, 32)),
    "stand for many tied events", class = "centpart_warning_ties"
  )
  expect_no_warning(design_fit(full_formula, cohort_data(), weights = w))
})

test_that("events and person-time are counted, and the model is described", {
  data <- cohort_data()
  time <- (data$stop - data$start) * data$w
  fit <- design_fit(full_formula, data, weights = w)
  events <- as.vector(tapply(data$w, data$cause, sum))[-1]
  expect_equal(family_of(fit)$count_items(fit), data.frame(events, person_time = sum(time)))
  expect_match(family_of(fit)$sentence(fit), "Efron.*stratified by site")
  expect_output(print(summary(fit)), "of 3 competing causes")
  expect_error(cp_odds_ratios(fit), "hazard ratio")
  fit <- design_fit(stacked_formula, data, weights = w, group = "outcome")
  expect_equal(family_of(fit)$count_items(fit)$person_time, c(rowsum(time, data$outcome)))
})

test_that("predictions and residuals are coxph()'s at the posterior means", {
  data <- cohort_data()
  fit <- design_fit(full_formula, data, weights = w)
  theirs <- cohort_coxph(data, "c", coef(fit)["c", ])
  expect_equal(residuals(fit)[, "c"], residuals(theirs, "martingale"))
  expect_equal(residuals(fit, "deviance")[, "c"], residuals(theirs, "deviance") * sqrt(data$w))
  new <- data.frame(x = 2, z = 1, known = 0.5)
  expect_equal(predict(fit, new)[1, ], drop(coef(fit) %*% c(2, 1)) + 0.5)

  fit <- design_fit(stacked_formula, data, weights = w, group = "outcome")
  theirs <- cohort_coxph(data, "a", coef(fit)["a", ], stacked = TRUE)
  expect_equal(residuals(fit)[data$outcome == "a"], residuals(theirs, "martingale"))
})

test_that("what has no meaning for a partial likelihood says why", {
  fit <- design_fit(full_formula, cohort_data())
  expect_refused(predict(fit, type = "response"), "no absolute risk", "unsupported")
  expect_refused(posterior_predict(fit), "event times cannot be simulated", "unsupported")
  expect_refused(log_lik(fit), "no separate term for each person", "unsupported")
  skip_if_not_installed("loo")
  expect_refused(loo::loo(fit), "no separate term for each person", "unsupported")
})

test_that("cases are drawn again from their risk sets, in proportion to the risks", {
  withr::local_seed(1)
  # Without ties, the expected cases are exactly the means of the draws.
  data <- transform(cohort_data(60), stop = stop + seq_along(stop) / 100)
  fit <- design_fit(full_formula, data, weights = w, iter = 4)
  own <- describe_cox_item(fit$model, 1)
  eta <- data$x[own$rows]
  draws <- t(replicate(1000, own$redraw(eta)))
  expect_equal(rowSums(draws), rep(own$cases, 1000))
  expected <- own$at(eta)$expected
  expect_chain_means(draws, expected, least_error = sqrt(expected / 1000))
})

test_that("cp_unpooled() gives coxph()'s estimates", {
  data <- cohort_data()
  ours <- cp_unpooled(design_fit(full_formula, data, weights = w))
  for (item in c("a", "b", "c")) {
    theirs <- cohort_coxph(data, item)
    own <- ours[ours$item == item, ]
    expect_equal(own$estimate, unname(theirs$coefficients), tolerance = 1e-5)
    expect_equal(own$std.error, sqrt(diag(theirs$var)), tolerance = 1e-5)
  }
})
