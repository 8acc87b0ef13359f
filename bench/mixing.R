# Whether chains agree on the three workloads.
#
#   Rscript bench/mixing.R [workload ...]
#
# The first table has the greatest R-hat of any coefficient at the default settings, for several
# seeds of the data (of the sampler, for the real data). The second has the greatest difference
# between the similarity matrices of single chains from "one", "each" and "center".

workloads <- new.env()
sys.source(system.file("workloads", "workloads.R", package = "centpart"), workloads)

load_workload <- function(name, seed = 1) {
  make <- workloads[[paste0("workload_", name)]]
  if (name == "real") make() else make(seed)
}

fit_workload <- function(workload, psi, ...) {
  suppressWarnings(centpart::cp_fit(
    workload$formula, workload$data, centpart::cp_prior(workload$center, psi),
    group = workload$group, control = workload$control, progress = FALSE, ...
  ))
}

convergence <- function(name, seed) {
  workload <- load_workload(name, seed)
  seconds <- system.time(fit <- fit_workload(workload, workload$psi, seed = seed))[["elapsed"]]
  diagnostics <- centpart::cp_diagnostics(fit)
  slopes <- diagnostics[startsWith(diagnostics$variable, "beta["), ]
  data.frame(
    workload = name, seed, seconds, rhat = max(slopes$rhat), least_ess = min(slopes$ess_bulk),
    clusters = mean(fit$draws$clusters)
  )
}

agreement <- function(name, priors, penalised) {
  workload <- load_workload(name)
  psi <- if (penalised) workload$psi else 0
  paper <- priors == "paper"
  starts <- c("one", "each", "center")
  seconds <- system.time(
    matrices <- lapply(seq_along(starts), function(k) {
      centpart::cp_similarity(fit_workload(
        workload, psi,
        intercept_prior = centpart::cp_normal(0, if (paper) 2 else 25), standardize = !paper,
        init = starts[k], chains = 1, iter = 6000, warmup = 1000, seed = k
      ))
    })
  )[["elapsed"]]
  gap <- max(do.call(pmax, matrices) - do.call(pmin, matrices))
  data.frame(workload = name, priors, psi, seconds, difference = gap)
}

report <- function(title, measure, ...) {
  cases <- expand.grid(..., stringsAsFactors = FALSE)
  rows <- do.call(rbind, do.call(Map, c(measure, cases[order(cases$name), ])))
  cat("\n", title, "\n", sep = "")
  print(rows, digits = 4, row.names = FALSE)
}

chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) == 0) chosen <- c("small", "real", "study")
report("Four chains at the default settings", convergence, seed = 1:5, name = chosen)
report(
  "Three starts, 5,000 draws each", agreement,
  penalised = c(TRUE, FALSE), priors = c("default", "paper"), name = chosen
)
