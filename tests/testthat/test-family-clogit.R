skip_if_not_installed("survival")

shared_formula <- subtype ~ x + z + strata(set) + offset(known)
stacked_formula <- case ~ x + z + strata(set) + offset(known)

test_that("Java's likelihood is clogit()'s, in small sets and in large ones", {
  for (data in list(matched_data(), matched_data(6, largest = 150))) {
    fit <- design_fit(
      shared_formula, data, control = "none", prior = cp_prior(design_center, Inf),
      coef_prior = cp_normal(0, 2), standardize = FALSE, iter = 80, thin = 10
    )
    expect_sampled_likelihood(fit, function(item, beta) matched_coxph(data, item, beta)$loglik[2])
  }
})

test_that("R's likelihood and information are clogit()'s at random coefficients", {
  withr::local_seed(1)
  for (largest in c(2, 4, 9, 40, 250)) {
    data <- matched_data(18, largest, seed = largest)
    fit <- design_fit(stacked_formula, data, group = "outcome", iter = 4)
    beta <- stats::rnorm(2)
    own <- describe_clogit_item(fit$model, 2)
    x <- fit$model$x[own$rows, ]
    at <- function(beta) own$at(drop(x %*% beta) + data$known[own$rows], x)
    theirs <- matched_coxph(data, "b", beta)
    expect_lt(abs(at(beta)$value - theirs$loglik[2]), 1e-8)
    expect_equal(unname(at(beta)$information), solve(theirs$var))
    slope <- (at(beta + c(1e-5, 0))$value - at(beta - c(1e-5, 0))$value) / 2e-5
    expect_equal(sum(at(beta)$residual * x[, 1]), slope, tolerance = 1e-6)
  }
})

test_that("a set of 100,000 people, or with extreme risks, does not overflow", {
  table <- list(set = c(1, 1), cases = c(6100, 13900), people = c(3e4, 7e4))
  terms <- conditional_terms(cbind(c(0, 0)), table, moments = TRUE)
  expect_equal(drop(terms$log_lik), -lchoose(1e5, 2e4), tolerance = 1e-12)
  expect_equal(drop(terms$expected), c(6000, 14000))
  four <- list(set = rep(1, 4), cases = c(1, 0, 1, 0), people = rep(1, 4))
  expect_equal(drop(conditional_terms(cbind(c(900, 900, -900, -900)), four)$log_lik), -1800)
})

test_that("both priors give the exact posterior", {
  skip_on_cran()
  data <- matched_data()
  log_lik <- function(item, beta) matched_coxph(data, item, c(beta, 0))$loglik[2]
  for (alike in c(FALSE, TRUE)) {
    fit <- design_fit(
      subtype ~ x + strata(set) + offset(known), data, control = "none", standardize = FALSE,
      coef_prior = if (alike) cp_alike() else cp_normal(0, 2), iter = 10500, warmup = 500
    )
    expect_exact_one_term(fit, exact_one_term(log_lik, alike))
  }
})

test_that("the layouts agree, and stacked items may use the same set numbers", {
  data <- matched_data()
  expected <- design_fit(shared_formula, data, control = "none")
  data$set <- data$set %/% 3
  expect_same_fit(design_fit(stacked_formula, data, group = "outcome"), expected)
})

test_that("weights count members, or whole sets if each set has one weight", {
  data <- matched_data()
  repeated <- function(data) transform(data[rep(seq_len(nrow(data)), data$n), ], n = 1)
  weighted <- function(data) {
    design_fit(stacked_formula, data, group = "outcome", coef_prior = cp_normal(0, 2), weights = n)
  }
  data$n <- rep_len(1:3, nrow(data))
  expect_same_fit(weighted(data), weighted(repeated(data)))
  data$n <- data$set %% 4
  copied <- transform(repeated(data), set = paste(set, sequence(data$n)))
  table <- expect_told(weighted(data), "read as the number of such sets")
  expect_same_fit(table, weighted(copied))
  expect_equal(sort(log_lik(table)[1, ]), sort(log_lik(weighted(copied))[1, ]), ignore_attr = TRUE)
  expect_refused(weighted(transform(data, n = replace(n, 4, 0.5))), "not a whole number in row 4")
})

test_that("sets without information are counted, and change nothing", {
  data <- matched_data()
  extra <- data.frame(
    set = rep(101:104, each = 2), subtype = c(rep("none", 4), "a", "a", "b", "none"),
    x = c(1:6, 7, 7), z = 0, known = 0
  )
  fit <- function(data) {
    design_fit(
      shared_formula, data, control = "none", standardize = FALSE, coef_prior = cp_normal(0, 2)
    )
  }
  more <- expect_told(
    fit(rbind(data[names(extra)], extra)),
    "4 of 49 matched sets: 2 with no case, 1 with no control, 1 with the same covariates"
  )
  expect_equal(coef(more), coef(fit(data)), tolerance = 1e-6)
  expect_output(print(summary(more)), "without")
  expect_equal(family_of(more)$count_items(more)$sets, c(16, 16, 15))
  expect_equal(unname(utils::tail(fitted(more), 8)), c(0, 0, 0, 0, 1, 1, 0.5, 0.5))
})

test_that("sets that cannot be used are refused by name", {
  data <- matched_data()
  fit <- function(data, formula = shared_formula) design_fit(formula, data, control = "none")
  expect_refused(fit(data, subtype ~ x), "needs the matched sets")
  mixed <- transform(data, set = replace(set, set == 2, 1))
  expect_refused(fit(mixed), "more than one item in 1 matched set: \"1\"")
  apart <- transform(data, set = ifelse(subtype == "c", -set, set))
  expect_refused(fit(apart), "No set of \"c\" has both a case and a control")
  expect_refused(design_fit(stacked_formula, data), "needs `control`")
  # It varies in one set only, which has no case.
  data <- transform(data, subtype = replace(subtype, set == 1, "none"), z = z * (set == 1))
  expect_refused(fit(data), "\"z\" cannot be estimated")
})

test_that("log_lik() and loo() have a term for each matched set", {
  data <- matched_data()
  fit <- design_fit(shared_formula, data, control = "none", iter = 400)
  terms <- log_lik(fit)
  expect_setequal(colnames(terms), as.character(1:45))
  for (item in 1:3) {
    theirs <- matched_coxph(data, fit$items[item], drop(item_coefficients(fit, item, 5)))
    own <- as.integer(colnames(terms)) %% 3 + 1 == item
    expect_lt(abs(sum(terms[5, own]) - theirs$loglik[2]), 1e-8)
  }
  skip_if_not_installed("loo")
  ours <- suppressWarnings(loo::loo(fit))
  theirs <- suppressWarnings(loo::loo(terms, r_eff = loo::relative_eff(exp(terms), rep(1, 200))))
  expect_equal(ours$estimates, theirs$estimates)
})

test_that("fitted values and simulations keep each set's number of cases", {
  withr::local_seed(1)
  data <- matched_data(12)
  cases <- rowsum(data$case, data$set)
  fit <- design_fit(shared_formula, data, control = "none")
  expect_equal(rowsum(fitted(fit), data$set), cases)
  expect_equal(unname(residuals(fit)), data$case - unname(fitted(fit)))
  simulated <- posterior_predict(fit, ndraws = 3)
  expect_equal(rowsum(as.integer(simulated[3, ] > 0), data$set), cases)
  expect_true(all(simulated[3, ] == 0 | simulated[3, ] == match(data$outcome, fit$items)))
  expect_refused(posterior_predict(fit, data[1:3, ]), "fitted sets alone", "unsupported")
  expect_refused(predict(fit, type = "response"), "no absolute risk", "unsupported")

  own <- describe_clogit_item(fit$model, 1)
  eta <- data$z[own$rows]
  draws <- t(replicate(400, own$redraw(eta)))
  expected <- own$at(eta)$expected
  expect_chain_means(draws, expected, least_error = sqrt(expected * (1 - expected) / 400))
})

test_that("cp_unpooled() gives clogit()'s estimates in a real study", {
  data <- transform(datasets::infert, set = pooled.stratum, outcome = letters[parity %% 3 + 1])
  fit <- suppressMessages(design_fit(case ~ spontaneous + strata(set), data, group = "outcome"))
  theirs <- vapply(fit$items, function(item) {
    formula <- Surv(1 + 0 * case, case) ~ spontaneous + strata(set)
    model <- survival_fit(formula, data[data$outcome == item, ], ties = "exact")
    c(model$coefficients, sqrt(model$var))
  }, numeric(2))
  ours <- cp_unpooled(fit)
  expect_equal(rbind(ours$estimate, ours$std.error), unname(theirs), tolerance = 1e-5)
})
