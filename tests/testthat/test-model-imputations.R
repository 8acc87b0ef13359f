imputed_data <- function(count = 3) {
  lapply(seq_len(count), function(i) {
    data <- clean_data()
    data$age[1:30] <- withr::with_seed(i, stats::rnorm(30, 45 + 5 * i, 10))
    data
  })
}

test_that("the pooled draws are those of each imputation, under the first one's scaling", {
  data <- imputed_data()
  for (prior in list(cp_normal(), cp_alike())) {
    fit <- short_fit(data = data, coef_prior = prior, chains = 2, standardize = FALSE)
    expect_identical(c(count_imputations(fit), count_chains(fit), count_draws(fit)), c(3L, 6L, 60L))
    for (i in 1:3) {
      alone <- short_fit(
        data = data[[i]], coef_prior = prior, chains = 2, standardize = FALSE,
        seed = shift_seed(1, i - 1)
      )
      expect_equal(imputation_fit(fit, i)$draws, alone$draws)
    }
  }
  fit <- short_fit(y ~ splines::ns(age, 2) * sex, data)
  third <- imputation_fit(fit, 3)$model
  expect_identical(third$scaling, short_fit(y ~ splines::ns(age, 2) * sex, data[[1]])$model$scaling)
  expect_equal(third$x[31:120, ], fit$model$x[31:120, ])
  expect_same_fit(short_fit(data = data[1]), short_fit(data = data[[1]]))
})

test_that("a mids object gives the estimates and errors of Rubin's rules", {
  skip_if_not_installed("mice")
  data <- changed(item = "a", age = replace(age, 1:240, NA), data = clean_data(600))
  imputed <- mice::mice(data[c("y", "age")], m = 10, maxit = 1, printFlag = FALSE, seed = 1)
  imputed <- mice::cbind(imputed, item = data$item)
  fit <- short_fit(y ~ age, imputed, c(a = 1), iter = 300)
  pooled <- mice::pool(with(imputed, glm(y ~ age, binomial)))$pooled[2, ]
  # The mixture of 10 posteriors has 9/10 of the sample variance between them.
  sd <- sqrt(pooled$ubar + 0.9 * pooled$b)
  expect_lt(abs(coef(fit)[[1]] - pooled$estimate) / sd, 0.12)
  expect_lt(abs(log(cp_effects(fit)$std.error / sd)), 0.08)
  expect_warning(
    short_fit(y ~ age, mice::complete(imputed, "long"), c(a = 1), iter = 2), "stacks imputed"
  )
})

test_that("imputations that are read differently are refused, by number", {
  with_second <- function(...) short_fit(data = list(clean_data(), changed(...)))
  expect_refused(with_second(sex = replace(sex, 1, "x")), "data set 2: `sex` holds.*\"x\"")
  expect_refused(with_second(sex = factor(sex, c("m", "f"))), "same categories")
  expect_refused(with_second(age = NULL), "data set 2: .*no column \"age\"")
  expect_refused(short_fit(data = list(clean_data(), 1)), "list of imputed data frames")
})

test_that("what is said of every imputation is said once", {
  data <- lapply(imputed_data(), function(data) transform(data, y = c("no", "yes")[y + 1]))
  expect_length(evaluate_promise(short_fit(data = data))$messages, 1)
})

test_that("a fit to imputations refits, resumes, and refuses what needs its rows", {
  data <- imputed_data(2)
  path <- file.path(withr::local_tempdir(), "fit")
  fit <- withr::with_seed(1, short_fit(data = data, checkpoint = path, seed = NULL))
  unlink(path)
  again <- suppressMessages(short_fit(data = data, checkpoint = path, seed = NULL))
  expect_identical(again$draws, fit$draws)
  expect_identical(without_routine_cautions(refit(fit, fit$prior))$draws, fit$draws)
  expect_refused(log_lik(fit), "differ between the imputed")
  expect_refused(residuals(fit), "differ between the imputed")
  expect_refused(predict(fit), "as `newdata`")
  expect_length(predict(fit, data[[1]]), 120)
})
