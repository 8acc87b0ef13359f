# How a fit scales, under the default priors and in rJava's default heap.
#
#   Rscript bench/bench-scale.R [cores] [rows] [items] [iterations]
#
#   cores       four chains of `study` on one core and on two, and whether their draws are identical
#   rows        one chain of `study`, and of `study` with ten times the rows
#   items       200 items, 20 covariates and 100,000 rows of synthetic data, with default settings
#   iterations  one chain of `study`, and one ten times as long
#
# Each fit runs in a fresh R process, and the whole call is timed. Java's memory is the most that
# was in use after a full collection, of which there is one at each fifth of the run.

workload_items <- function(items = 200, terms = 20, rows = 1e5) {
  set.seed(1)
  truth <- center <- stats::setNames(rep_len(1:20, items), sprintf("item%03d", seq_len(items)))
  moved <- sample(items, items / 10)
  truth[moved] <- sample(20, length(moved), replace = TRUE)
  beta <- matrix(stats::rnorm(20 * terms, sd = 0.5), 20)
  x <- matrix(stats::rnorm(rows * terms), rows, dimnames = list(NULL, paste0("x", seq_len(terms))))
  item <- rep_len(seq_len(items), rows)
  y <- stats::rbinom(rows, 1, stats::plogis(rowSums(x * beta[truth[item], ]) - 1))
  list(
    data = data.frame(y, item = names(truth)[item], x), group = "item", center = center, psi = 200,
    formula = stats::reformulate(colnames(x), "y")
  )
}

# Returns a function that gives the most memory seen so far, in MB.
watch_heap <- function() {
  core <- asNamespace("centpart")
  most <- 0
  due <- 0.1
  look <- function(job) {
    if (due < 1 && core$java_progress(job) >= due) {
      due <<- due + 0.2
      most <<- max(most, core$jvm_call("jvm.status", list(collect = TRUE))$heap_used)
    }
  }
  suppressMessages(trace("java_poll", bquote(.(look)(job)), where = core, print = FALSE))
  function() most / 2^20
}

fit_once <- function(workload, settings, memory, warm) {
  heap <- if (memory) watch_heap() else function() NA
  fit <- function(...) {
    centpart::cp_fit(
      workload$formula, workload$data, centpart::cp_prior(workload$center, workload$psi),
      group = workload$group, control = workload$control, seed = 1, progress = FALSE, ...
    )
  }
  if (warm) suppressWarnings(do.call(fit, settings))
  seconds <- system.time(result <- suppressWarnings(do.call(fit, settings)))[["elapsed"]]
  rhat <- result$diagnostics$parameters
  list(
    row = data.frame(
      rows = nrow(workload$data), result$settings[c("chains", "cores", "iter")], seconds,
      java_mb = heap(), worst_rhat = max(rhat$rhat[startsWith(rhat$variable, "beta")])
    ),
    draws = result$draws
  )
}

measure <- function(workload, ..., memory = TRUE, warm = FALSE) {
  process <- parallel::makePSOCKcluster(1)
  on.exit(parallel::stopCluster(process))
  parallel::clusterExport(process, "watch_heap")
  parallel::clusterCall(process, fit_once, workload, list(...), memory, warm)[[1]]
}

compare <- function(title, first, second) {
  cat("\n", title, "\n", sep = "")
  print(rbind(first$row, second$row), digits = 3, row.names = FALSE)
  second$row / first$row
}

workloads <- new.env()
sys.source(system.file("workloads", "workloads.R", package = "centpart"), workloads)

parts <- list(
  cores = function() {
    study <- workloads$workload_study()
    # In a session's first fit, Java's compiler keeps the second core busy even at cores = 1.
    for (warm in c(FALSE, TRUE)) {
      one <- measure(study, cores = 1, memory = FALSE, warm = warm)
      two <- measure(study, cores = 2, memory = FALSE, warm = warm)
      title <- sprintf("Four chains in a session's %s fit", if (warm) "second" else "first")
      gain <- 1 / compare(title, one, two)$seconds
      same <- identical(one$draws, two$draws)
      cat(sprintf("Two cores are %.2f times as fast. Identical draws: %s\n", gain, same))
    }
  },
  rows = function() {
    fit <- function(scale) measure(workloads$workload_study(scale = scale), chains = 1, cores = 1)
    ratio <- compare("Ten times the rows", fit(1), fit(10))
    cat(sprintf("Time grows %.1f times, and Java's memory %.1f.\n", ratio$seconds, ratio$java_mb))
  },
  items = function() {
    cat("\n200 items and 20 covariates\n")
    print(measure(workload_items())$row, digits = 3, row.names = FALSE)
  },
  iterations = function() {
    fit <- function(iter) measure(workloads$workload_study(), chains = 1, cores = 1, iter = iter)
    ratio <- compare("Ten times the iterations", fit(2000), fit(20000))
    cat(sprintf("Time grows %.1f times, and Java's memory %.2f.\n", ratio$seconds, ratio$java_mb))
  }
)

wanted <- commandArgs(trailingOnly = TRUE)
if (!all(wanted %in% names(parts))) {
  stop("The parts are ", toString(names(parts)), ".", call. = FALSE)
}
for (part in if (length(wanted) > 0) wanted else names(parts)) parts[[part]]()
