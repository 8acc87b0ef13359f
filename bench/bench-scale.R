# How a fit scales.
#
#   Rscript bench/bench-scale.R [cores] [rows] [biobank] [phenome]
#
#   cores     one chain of a synthetic cohort, and four of `real`, on one core and on two
#   rows      one chain of each family with 20,000 synthetic rows, and with ten times as many
#   biobank   a synthetic cohort of 500,000 people, 50 causes and 10 terms in a heap of 1 GB
#   phenome   cp_calibrate() and cp_meta() on 150 and on 1,500 synthetic estimates in 512 MB
#
# Each fit runs in a fresh R process, and the whole call is timed. Java's memory is the most that
# was in use after a full collection, of which there is one at each fifth of the run.

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
sys.source(file.path(folder, "workloads.R"), tools)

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

fit_once <- function(fit, workload, settings, memory, heap) {
  options(java.parameters = paste0("-Xmx", heap))
  most <- if (memory) watch_heap() else function() NA
  seconds <- system.time(result <- do.call(fit, c(list(workload), settings)))[["elapsed"]]
  table <- result$diagnostics$parameters
  table <- table[grepl("^(beta|within|between)\\[", table$variable), ]
  list(
    row = data.frame(
      rows = nrow(workload$data), result$settings[c("chains", "cores", "iter")], seconds,
      java_mb = most(), worst_rhat = max(table$rhat), least_ess = min(table$ess_bulk)
    ),
    draws = result$draws$lp__, estimates = stats::coef(result)
  )
}

measure <- function(workload, ..., fit = tools$fit_workload, memory = TRUE, heap = "1g") {
  process <- parallel::makePSOCKcluster(1)
  on.exit(parallel::stopCluster(process))
  parallel::clusterExport(process, "watch_heap")
  parallel::clusterCall(process, fit_once, fit, workload, list(..., seed = 1), memory, heap)[[1]]
}

compare <- function(title, first, second) {
  rows <- rbind(first$row, second$row)
  cat("\n", title, "\n", sep = "")
  print(rows, digits = 4, row.names = FALSE)
  second$row / first$row
}

fit_phenome <- function(workload, seed) {
  prior <- centpart::cp_calibrate(workload$center, delta = 1, prob = 0.9, seed = seed)
  suppressWarnings(centpart::cp_meta(workload$data, prior, seed = seed))
}

parts <- list(
  cores = function() {
    workloads <- list(tools$workload_biobank(5e4), tools$workload_real())
    for (k in 1:2) {
      runs <- lapply(1:2, function(cores) {
        measure(
          workloads[[k]],
          coef_prior = centpart::cp_alike(), chains = c(1, 4)[k], cores = cores, memory = FALSE
        )
      })
      gain <- 1 / compare("One core and two", runs[[1]], runs[[2]])$seconds
      same <- identical(runs[[1]]$draws, runs[[2]]$draws)
      cat(sprintf("Two cores are %.2f times as fast. Identical draws: %s\n", gain, same))
    }
  },
  rows = function() {
    for (family in c("binomial", "multinomial", "cox", "clogit", "poisson", "gaussian")) {
      prior <- if (family == "gaussian") centpart::cp_normal() else centpart::cp_alike()
      runs <- lapply(c(2e4, 2e5), function(rows) {
        measure(tools$workload_rows(family, rows), coef_prior = prior, chains = 1, cores = 1)
      })
      ratio <- compare(paste("Ten times the rows:", family), runs[[1]], runs[[2]])
      cat(sprintf("Time grows %.1f times, and Java's memory %.1f.\n", ratio$seconds, ratio$java_mb))
    }
  },
  biobank = function() {
    workload <- tools$workload_biobank()
    run <- measure(workload, chains = 2, iter = 1200, warmup = 400)
    cat("\nA synthetic biobank\n")
    print(run$row, digits = 4, row.names = FALSE)
    data <- list(days = workload$data$days, x = as.matrix(workload$data[-(1:2)]))
    seconds <- system.time(
      separate <- t(vapply(names(workload$center), function(cause) {
        data$event <- workload$data$cause == cause
        stats::coef(survival::coxph(survival::Surv(days, event) ~ x, data))
      }, numeric(ncol(data$x))))
    )[["elapsed"]]
    error <- function(estimates) sqrt(mean((estimates - workload$beta)^2))
    cat(sprintf(
      "50 coxph() fits take %.0f s on one core, so the ratio is %.2f. RMSE: %.4f against %.4f.\n",
      seconds, run$row$seconds / seconds, error(run$estimates), error(separate)
    ))
  },
  phenome = function() {
    runs <- lapply(c(150, 1500), function(items) {
      measure(tools$workload_phenome(items), fit = fit_phenome, heap = "512m")
    })
    ratio <- compare("Ten times the items", runs[[1]], runs[[2]])
    cat(sprintf("Time grows %.1f times.\n", ratio$seconds))
  }
)

wanted <- commandArgs(trailingOnly = TRUE)
if (!all(wanted %in% names(parts))) {
  stop("The parts are ", toString(names(parts)), ".", call. = FALSE)
}
for (part in if (length(wanted) > 0) wanted else names(parts)) parts[[part]]()
