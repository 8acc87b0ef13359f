expect_as_posterior <- function(fit) {
  draws <- as.array(fit)
  found <- cp_diagnostics(fit)
  reference <- function(f) {
    unname(apply(draws, 3, function(x) suppressWarnings(f(matrix(x, nrow(draws))))))
  }
  testthat::expect_identical(found$variable, dimnames(draws)$variable)
  testthat::expect_equal(found$rhat, reference(posterior::rhat), tolerance = 1e-9)
  testthat::expect_equal(found$ess_bulk, reference(posterior::ess_bulk), tolerance = 1e-9)
}

test_that("R-hat and the effective size equal posterior's, for chains of any number and length", {
  for (chains in c(1, 3, 4)) {
    for (iterations in c(7, 12, 101, 500)) {
      expect_as_posterior(made_up_fit(random_partitions(chains * iterations, 4), chains = chains))
    }
  }
})

test_that("they equal posterior's for sticky, antithetic, tied, skewed and constant draws", {
  withr::local_seed(2)
  fit <- made_up_fit(random_partitions(6000, 7), chains = 2, diagnose = FALSE)
  series <- function(rho) as.vector(stats::filter(rnorm(6000), rho, "recursive"))
  fit$draws$intercept <- cbind(
    series(0.999), series(-0.8), round(series(0.9)), exp(10 * series(0.5)), 3,
    series(0) + rep(0:1, each = 3000), series(0) * rep(c(1, 5), each = 3000)
  )
  fit$diagnostics <- fit_diagnostics(fit)
  expect_as_posterior(fit)
  expect_identical(fit_diagnostics(fit, cores = 2), fit$diagnostics)
})

test_that("items that are always together are diagnosed as if each were on its own", {
  expect_as_posterior(made_up_fit(random_partitions(400, 3)[, c(1, 2, 1, 3, 2)], chains = 2))
})

test_that("a very long fit is diagnosed on thinned chains", {
  fit <- made_up_fit(random_partitions(800, 3), chains = 2)
  thinned <- as.array(fit)[seq(1, 400, by = 4), , ]
  expect_equal(
    diagnose_parameters(fit, fit_parameters(fit), cores = 1, most = 200)[, "ess_bulk"],
    unname(apply(thinned, 3, posterior::ess_bulk))
  )
})

test_that("a long fit is judged on part of its draws, but cp_diagnostics() uses all", {
  fit <- made_up_fit(random_partitions(40000, 2), terms = "x", chains = 2)
  expect_as_posterior(fit)
  halved <- as.array(fit)[seq(1, 20000, by = 2), , ]
  expect_equal(fit$diagnostics$parameters$ess_bulk, unname(apply(halved, 3, posterior::ess_bulk)))
})

test_that("the diagnostics do not depend on how much is sent to Java at a time", {
  fit <- made_up_fit(random_partitions(100, 9, clusters = 2), terms = c("u", "v", "w"))
  whole <- diagnose_parameters(fit, fit_parameters(fit), cores = 1)
  for (room in c(50, 250, 450)) {
    expect_identical(diagnose_parameters(fit, fit_parameters(fit), cores = 1, room = room), whole)
  }
})

test_that("independent draws give no warning", {
  expect_silent(warn_diagnostics(made_up_fit(random_partitions(2000, 4), chains = 4)))
})

test_that("a warning names the parameter with a poor R-hat or effective size", {
  fit <- made_up_fit(random_partitions(2000, 4), chains = 2)
  fit$draws$intercept[1:1000, 3] <- fit$draws$intercept[1:1000, 3] + 3
  fit$diagnostics <- fit_diagnostics(fit)
  warning <- expect_warning(warn_diagnostics(fit), class = "centpart_warning_convergence")
  expect_match(conditionMessage(warning), "R-hat is 1[.].. for intercept\\[c\\]")
  expect_match(conditionMessage(warning), "effective sample size is . for intercept\\[c\\]")
})

test_that("a warning names the items on which the chains disagree", {
  partitions <- repeated_partitions("1123" = 1000, "1233" = 400, "1123" = 300, "1223" = 300)
  expect_warning(
    warn_diagnostics(made_up_fit(partitions, chains = 2)),
    "chains disagree on the partition: by 0.70 .* \"a\" and \"b\""
  )
  expect_warning(warn_diagnostics(made_up_fit(partitions)), "halves of the chain disagree")
})

test_that("a rare excursion from a certain partition gives no warning", {
  fit <- made_up_fit(repeated_partitions("112" = 1960, "123" = 40), chains = 4)
  expect_silent(warn_diagnostics(fit))
})

test_that("a fit of one draw says that it cannot be judged", {
  expect_warning(warn_diagnostics(made_up_fit(repeated_partitions("112" = 1))), "too few draws")
})

test_that("imputations are judged one by one, since their posteriors differ", {
  fit <- made_up_fit(random_partitions(4000, 3), chains = 2, diagnose = FALSE)
  fit$imputed <- list(fit$model, fit$model)
  fit$draws$intercept[1:2000, ] <- fit$draws$intercept[1:2000, ] + 5
  fit$diagnostics <- fit_diagnostics(fit)
  expect_silent(warn_diagnostics(fit))
  draws <- as.array(fit)[, , "intercept[b]"]
  each <- function(f) c(f(draws[, 1:2]), f(draws[, 3:4]))
  found <- subset(cp_diagnostics(fit), variable == "intercept[b]")
  expect_equal(found$rhat, max(each(posterior::rhat)))
  expect_equal(found$ess_bulk, min(each(posterior::ess_bulk)))

  fit$draws$intercept[3001:4000, 2] <- fit$draws$intercept[3001:4000, 2] + 2
  fit$diagnostics <- fit_diagnostics(fit)
  expect_warning(warn_diagnostics(fit), "at least one imputation.*intercept\\[b\\]")
})
