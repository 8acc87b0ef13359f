item_models <- function(fit = logistic_model, data = results_data()) {
  lapply(split(data, data$item), fit)
}

logistic_model <- function(rows) {
  suppressWarnings(stats::glm(y ~ x + f, stats::binomial(), rows))
}

survey_model <- function(rows) {
  design <- survey::svydesign(~1, weights = ~ I(w + 1), data = rows)
  survey::svyglm(y ~ x + f, design, family = "quasibinomial")
}

models_meta <- function(models, ...) short_meta(models, results_center, ...)

test_that("models are read as their slopes with the covariance between them", {
  models <- item_models()
  table <- data.frame(
    item = rep(names(models), each = 2), term = c("x", "fyes"),
    estimate = c(vapply(models, function(model) stats::coef(model)[-1], numeric(2)))
  )
  covariance <- matrix(0, 10, 10)
  for (i in 1:5) covariance[2 * i - 1:0, 2 * i - 1:0] <- stats::vcov(models[[i]])[-1, -1]
  fit <- expect_silent(models_meta(models))
  expect_same_fit(fit, models_meta(table, covariance = covariance))
  expect_equal(cp_unpooled(models_meta(rev(models))), cp_unpooled(fit))
  expect_equal(models_meta(models, terms = "f")$terms, "fyes")
  expect_equal(cp_effects(fit, terms = "f")$term, rep("fyes", 5))
})

test_that("the measure is read from the models", {
  skip_if_not_installed("survival")
  skip_if_not_installed("survey")
  strata <- survival::strata
  Surv <- survival::Surv # nolint: object_name_linter.
  coxph <- survival::coxph
  measure <- function(fit) models_meta(item_models(fit))$model$measure
  expect_equal(measure(logistic_model), "log odds ratio")
  expect_equal(measure(function(d) stats::lm(z ~ x, d)), "difference")
  expect_equal(measure(function(d) stats::glm(events ~ x, "quasipoisson", d)), "log rate ratio")
  expect_equal(measure(function(d) coxph(Surv(o + 1, y) ~ x, d)), "log hazard ratio")
  expect_equal(measure(function(d) survival::clogit(y ~ x + strata(f), d)), "log odds ratio")
  expect_null(measure(function(d) survival::survreg(Surv(o + 1, y) ~ x, d)))

  surveys <- item_models(survey_model)
  expect_equal(cp_unpooled(models_meta(surveys))$std.error[1], survey::SE(surveys$a)[["x"]])

  mixed <- item_models()
  mixed$c <- stats::lm(y ~ x + f, results_data())
  expect_warning(models_meta(mixed), "difference for \"c\"", class = "centpart_warning_measure")
})

test_that("a term that a model lacks, or could not estimate, is missing for that item", {
  data <- within(results_data(), o[item == "c"] <- 1)
  models <- item_models(function(d) stats::glm(y ~ o + x, stats::binomial(), d), data)
  models$a <- stats::glm(y ~ x, stats::binomial(), data[data$item == "a", ])
  fit <- expect_told(models_meta(models), "no estimate for \"c\" \\(o\\)")
  expect_equal(is.na(cp_unpooled(fit, terms = "o")$estimate), c(TRUE, FALSE, TRUE, FALSE, FALSE))
  expect_equal(cp_unpooled(fit, terms = "x")$std.error[3], sqrt(stats::vcov(models$c)["x", "x"]))
})

test_that("separation is named, also behind a small robust standard error", {
  skip_if_not_installed("survey")
  skip_if_not_installed("survival")
  data <- within(results_data(), y[item == "b" & f == "yes"] <- 0)
  fitters <- list(
    logistic_model,
    function(d) survival::coxph(survival::Surv(o + 1, y) ~ x + f, d, robust = TRUE), survey_model
  )
  for (fitter in fitters) {
    models <- suppressWarnings(item_models(fitter, data))
    expect_warning(models_meta(models), "for \"b\" \\(fyes\\) seem.*separation")
  }
  expect_silent(models_meta(item_models(function(d) stats::glm(y ~ I(o / 1e4), "binomial", d))))
})

test_that("one name for differently coded terms gets a warning", {
  data <- transform(results_data(), dose = factor(w))
  lacking <- data[data$item != "d" | data$w > 0, ]
  models <- item_models(function(d) stats::glm(y ~ dose + x, "binomial", d), lacking)
  expect_warning(models_meta(models), "`dose`.* of \"d\"", class = "centpart_warning_coding")
  expect_silent(models_meta(models, terms = "x"))
  expect_warning(
    models_meta(item_models(function(d) stats::glm(y ~ scale(x), "binomial", d))), "scale\\(x\\)"
  )
})

test_that("what is not a named list of models is refused", {
  models <- item_models()
  expect_refused(models_meta(unname(models)), "must be named")
  expect_refused(models_meta(models$a), "a fitted model for each item")
  expect_refused(models_meta(c(models, models["b"])), "more than one model for \"b\"")
  expect_refused(models_meta(replace(models, "c", list("failed"))), "\"c\".*cannot be read")
  expect_refused(models_meta(models, covariance = diag(10)), "goes with a data frame")
  models$e <- stats::lm(z ~ 1, results_data())
  expect_refused(models_meta(models), "\"e\" has no term but its intercept")
  models$e <- stats::lm(z ~ x, results_data()[1:2, ])
  expect_refused(models_meta(models), "standard error is zero, missing or infinite for \"e\"")
})
