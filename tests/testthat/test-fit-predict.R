# Draws by rows: the linear predictor under `item`, from the named draws.
plain_predictor <- function(fit, data, item = data$item) {
  draws <- as.matrix(fit)
  item <- rep_len(item, nrow(data))
  column <- function(term) {
    common <- rep(sprintf("common[%s]", term), length(item))
    if (term %in% fit$common_terms) common else sprintf("beta[%s,%s]", item, term)
  }
  times <- function(term, x) sweep(draws[, column(term), drop = FALSE], 2, x, "*")
  unname(draws[, sprintf("intercept[%s]", item), drop = FALSE] + times("x", data$x) +
           times("fyes", data$f == "yes"))
}

quiet_predict <- function(...) {
  suppressMessages(predict(...), classes = "centpart_message_case_control")
}

test_that("predictions average the draws, on either scale", {
  people <- data.frame(x = c(1, 4, NA), f = c("yes", "no", "no"), item = c("e", "a", "a"))
  for (kind in c("stacked", "common")) {
    fit <- results_fit(kind)
    eta <- plain_predictor(fit, people)
    expect_equal(unname(posterior_linpred(fit, people)), eta)
    expect_equal(predict(fit, people), setNames(colMeans(eta), 1:3))
    found <- predict(fit, people, "response", se.fit = TRUE, interval = "credible", level = 0.5)
    expect_equal(unname(found$fit[, "fit"]), colMeans(plogis(eta)))
    expect_equal(found$fit[2, "upr"], quantile(plogis(eta[, 2]), 0.75, names = FALSE))
    expect_equal(unname(found$se.fit), apply(plogis(eta), 2, sd))
    expect_equal(predict(fit, people[1:2], item = people$item), predict(fit, people))
    expect_equal(predict(fit), predict(fit, results_data()))
  }
  expect_error(predict(fit, people[1:2]), "does not say which item")
})

test_that("with shared controls each item is predicted, with a word on the intercept", {
  people <- data.frame(x = c(2, 5), f = "yes")
  fit <- results_fit("shared")
  expect_message(found <- predict(fit, people), "not risks")
  expect_equal(unname(found[, "d"]), colMeans(plain_predictor(fit, people, "d")))
  compared <- results_data()$outcome %in% c("b", "control")
  expect_identical(unname(!is.na(residuals(fit)[, "b"])), compared)

  fit <- results_fit("multinomial")
  odds <- lapply(fit$items, function(item) exp(plain_predictor(fit, people, item)))
  found <- quiet_predict(fit, people, "response")
  expect_identical(colnames(found), c("control", letters[1:5]))
  expect_equal(unname(found[, "b"]), colMeans(odds[[2]] / (1 + Reduce(`+`, odds))))
  expect_equal(unname(rowSums(residuals(fit))), rep(0, 600))
})

test_that("simulated responses have the predicted law", {
  withr::local_seed(1)
  person <- data.frame(x = rep(3.5, 50), f = "no", item = "b")
  fit <- results_fit("multinomial")
  simulated <- posterior_predict(fit, person)
  expected <- quiet_predict(fit, person, "response")[1, ]
  expect_identical(names(attr(simulated, "levels")), names(expected))
  expect_gt(chisq.test(table(simulated), p = expected)$p.value, 1e-3)

  fit <- results_fit("gaussian")
  errors <- (posterior_predict(fit, person) - posterior_epred(fit, person)) /
    c(as.matrix(fit, "sigma[b]"))
  expect_gt(ks.test(errors, "pnorm")$p.value, 1e-3)

  fit <- results_fit("counted")
  chance <- posterior_epred(fit)
  excess <- sum(posterior_predict(fit) - 3 * chance)
  expect_lt(abs(excess), 4 * sqrt(sum(3 * chance * (1 - chance))))
})

test_that("the log-likelihood has one term per person, in every family", {
  data <- results_data()
  each <- function(x) rep(x, each = 300)
  fit <- results_fit("common")
  chance <- c(plogis(plain_predictor(fit, data)))
  expect_equal(c(log_lik(fit)), dbinom(each(data$y), 1, chance, log = TRUE))
  fit <- results_fit("gaussian")
  sigma <- as.matrix(fit)[, sprintf("sigma[%s]", data$item)]
  expect_equal(c(log_lik(fit)), dnorm(each(data$z), c(plain_predictor(fit, data)), c(sigma), TRUE))

  fit <- results_fit("shared")
  terms <- lapply(fit$items, function(item) {
    dbinom(each(data$y), 1, plogis(plain_predictor(fit, data, item)), log = TRUE) *
      each(data$outcome %in% c(item, "control"))
  })
  expect_equal(c(log_lik(fit)), c(Reduce(`+`, terms)))
  fit <- results_fit("multinomial")
  total <- 1 + Reduce(`+`, lapply(fit$items, function(item) exp(plain_predictor(fit, data, item))))
  expect_equal(unname(log_lik(fit)), each(data$y) * plain_predictor(fit, data) - log(total))
})

test_that("a control's log-likelihood stays right where its odds overflow", {
  for (kind in c("shared", "multinomial")) {
    fit <- results_fit(kind)
    row <- match(0, fit$model$item)
    fit$model$x[row, "x"] <- -5000
    person <- transform(results_data()[row, ], x = -5000)
    eta <- sapply(fit$items, function(item) plain_predictor(fit, person, item))
    expected <- if (kind == "shared") {
      rowSums(plogis(-eta, log.p = TRUE))
    } else {
      apply(cbind(0, eta), 1, function(x) -max(x) - log(sum(exp(x - max(x)))))
    }
    expect_equal(log_lik(fit)[, row], expected)
  }
})

test_that("counted rows give a term for each person, or one for the row", {
  data <- results_data()
  fit <- results_fit("counted")
  chance <- unname(posterior_epred(fit, ndraws = 1)[1, ])
  people <- log_lik(fit, ndraws = 1)
  expect_equal(ncol(people), sum(3 * data$w))
  rows <- (data$w * dbinom(data$events, 3, chance, log = TRUE))[data$w > 0]
  expect_equal(c(log_lik(fit, "row", ndraws = 1)), rows)
  expect_equal(sum(people), sum(rows) - sum(data$w * lchoose(3, data$events)))
})

test_that("loo() equals that of the whole log-likelihood matrix", {
  skip_if_not_installed("loo")
  fit <- results_fit("shared")
  terms <- log_lik(fit)
  efficiency <- loo::relative_eff(exp(terms), rep(1:2, each = 150))
  expected <- suppressWarnings(loo::loo(terms, r_eff = efficiency))
  expect_error(loo(fit, fit), "loo_compare")
  found <- suppressWarnings(loo(fit, cores = 2), classes = "centpart_warning_pareto")
  expect_equal(found$estimates, expected$estimates)
  expect_equal(found$pointwise, expected$pointwise, ignore_attr = TRUE)
  expect_identical(dim(found), c(300L, 600L))
  attr(expected, "yhash") <- attr(found, "yhash")
  expect_equal(unname(loo::loo_compare(found, expected)[, "elpd_diff"]), c(0, 0))
})

test_that("every kind of fit predicts its own rows", {
  for (kind in names(results_kinds())) {
    fit <- results_fit(kind)
    link <- posterior_linpred(fit, ndraws = 4)
    expect_equal(quiet_predict(fit, ndraws = 4), colMeans(link), info = kind)
    expect_true(all(is.finite(log_lik(fit, ndraws = 4))), info = kind)
    expect_identical(dim(posterior_predict(fit, ndraws = 4)), dim(link)[1:2], info = kind)
  }
})

test_that("the generics of rstantools reach a fit, whichever package is attached last", {
  skip_if_not_installed("rstantools")
  fit <- results_fit("stacked")
  expect_identical(rstantools::log_lik(fit, ndraws = 2), log_lik(fit, ndraws = 2))
})

test_that("Pearson and deviance residuals are those of glm() at the same fitted values", {
  data <- results_data()
  fit <- results_fit("counted")
  link <- stats::qlogis(fitted(fit))
  same <- stats::glm(cbind(events, 3 - events) ~ 0 + offset(link), "binomial", data, w)
  shared <- results_fit("shared")
  used <- data$outcome %in% c("b", "control")
  odds <- stats::qlogis(suppressMessages(fitted(shared))[used, "b"])
  versus <- stats::glm(outcome == "b" ~ 0 + offset(odds), "binomial", data[used, ])
  for (type in c("pearson", "deviance")) {
    expect_equal(residuals(fit, type), residuals(same, type))
    expect_equal(residuals(shared, type)[used, "b"], residuals(versus, type))
    expect_true(all(is.na(residuals(shared, type)[!used, "b"])))
    expect_equal(residuals(results_fit("gaussian"), type), residuals(results_fit("gaussian")))
  }
  expect_error(residuals(results_fit("multinomial"), "deviance"), "no deviance residual")
  expect_identical(fitted(fit, type = "link"), predict(fit))
})
