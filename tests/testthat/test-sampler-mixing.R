slope_diagnostics <- function(workload, psi) {
  fit <- suppressWarnings(classes = "centpart_warning_identical", cp_fit(
    workload$formula, workload$data, cp_prior(workload$center, psi),
    group = workload$group, control = workload$control, seed = 1
  ))
  diagnostics <- cp_diagnostics(fit)
  diagnostics[startsWith(diagnostics$variable, "beta["), ]
}

test_that("every coefficient of the workloads converges at the default settings", {
  skip_on_cran()
  workloads <- new.env()
  sys.source(system.file("workloads", "workloads.R", package = "centpart"), workloads)
  for (name in c("workload_small", "workload_real", "workload_study")) {
    workload <- workloads[[name]]()
    expect_lte(max(slope_diagnostics(workload, workload$psi)$rhat), 1.01, label = name)
  }
})

test_that("a large cluster splits and merges often when it differs in a rare exposure", {
  skip_on_cran()
  workload <- withr::with_seed(35, cp_simulate("birth_defects", exposures = 8))
  workload$center <- workload$truth
  # A quarter of the draws; trusting the quadratic surrogate along that exposure gives 200.
  expect_gt(min(slope_diagnostics(workload, 21.7)$ess_bulk), 1000)
})

test_that("items with one outcome only change cluster freely under vague priors", {
  skip_on_cran()
  data <- withr::with_seed(1, {
    rows <- data.frame(item = rep(letters[1:4], c(400, 400, 40, 5)), x = rnorm(845))
    rows$y <- rbinom(845, 1, plogis(ifelse(rows$item == "a", 2, -2) * rows$x))
    transform(rows, y = ifelse(item == "c", 0, ifelse(item == "d", 1, y)))
  })
  fit <- suppressWarnings(cp_fit(
    y ~ x, data, cp_prior(c(a = 1, b = 2, c = 1, d = 2), 0),
    group = "item", coef_prior = cp_normal(0, 1e6), intercept_prior = cp_normal(0, 1e6), seed = 1
  ))
  # Such an item's likelihood is flat in the slope, so it is as likely beside a as beside b.
  beside <- cp_partition_draws(fit)[, c("a", "b")] == cp_partition_draws(fit)[, "c"]
  lean <- matrix(beside[, "a"] - beside[, "b"], ncol = 4)
  expect_gt(posterior::ess_mean(lean), 400)
  expect_lt(abs(mean(lean)), 4 * posterior::mcse_mean(lean))
})
