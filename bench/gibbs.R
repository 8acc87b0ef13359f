# The cost of an iteration of the paper's sampler, beside CPLogit's when that is installed, and the
# time that a Gaussian mixture of 2,000 rows takes.
#
#   Rscript bench/gibbs.R [small] [real] [study] [mixture]
#
# The workloads run through bench-fit.R, as in bench.R: one chain in a fresh process, the whole call
# timed. Starting Java and the diagnostics thus count against centpart. Prefix `taskset -c 0` to
# keep Java's compiler off a second core.

iterations <- c(small = 5000, real = 200, study = 50)

time_iterations <- function(workload, program) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  result <- tempfile(fileext = ".rds")
  iter <- iterations[[workload]]
  arguments <- c(
    file.path(dirname(script), "bench-fit.R"), workload, program, iter, "gibbs", 1, result
  )
  if (system2(file.path(R.home("bin"), "Rscript"), shQuote(arguments), stdout = FALSE) != 0) {
    stop(program, " failed on the workload ", workload, ".", call. = FALSE)
  }
  run <- readRDS(result)
  data.frame(workload, program, iter, ms = 1000 * run$seconds / iter, clusters = run$mean_clusters)
}

report_iterations <- function(workload) {
  programs <- c("centpart", if (nzchar(system.file(package = "CPLogit"))) "CPLogit")
  runs <- do.call(rbind, lapply(programs, time_iterations, workload = workload))
  runs$ratio <- runs$ms / runs$ms[1]
  print(runs, digits = 3, row.names = FALSE)
}

# Three lines that cross, so that many rows could belong to either of two.
report_mixture <- function() {
  set.seed(1)
  truth <- stats::setNames(rep(1:3, c(1000, 600, 400)), 1:2000)
  x <- stats::rnorm(2000)
  data <- data.frame(x, y = stats::rnorm(2000, c(0, 2, -2)[truth] + c(1, -1, 0)[truth] * x, 0.5))
  runs <- lapply(c("auto", "gibbs"), function(sampler) {
    seconds <- system.time(fit <- suppressWarnings(centpart::cp_fit(
      y ~ x, data, centpart::cp_prior(truth, 0),
      family = "gaussian", sampler = sampler, seed = 1
    )))[["elapsed"]]
    diagnostics <- centpart::cp_diagnostics(fit)
    slopes <- diagnostics[startsWith(diagnostics$variable, "beta"), ]
    data.frame(
      sampler, seconds,
      clusters = mean(fit$draws$clusters), worst_rhat = max(slopes$rhat, na.rm = TRUE),
      least_ess = min(slopes$ess_bulk, na.rm = TRUE)
    )
  })
  print(do.call(rbind, runs), digits = 3, row.names = FALSE)
}

known <- c(names(iterations), "mixture")
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) parts <- known
Sys.setenv(OMP_NUM_THREADS = 1, OPENBLAS_NUM_THREADS = 1)
for (part in vapply(parts, match.arg, "", choices = known)) {
  if (part == "mixture") report_mixture() else report_iterations(part)
}
