slope_diagnostics <- function(workload, psi) {
  fit <- cp_fit(
    workload$formula, workload$data, cp_prior(workload$center, psi),
    group = workload$group, control = workload$control, seed = 1
  )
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
