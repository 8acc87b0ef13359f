# Whether chains agree at the default settings.
#
#   Rscript bench/mixing.R [workload ...] [model=alike|identical] [seeds=3]
#
# A workload is a name in workloads.R, or an .rds file that holds a list like theirs. The first
# table has the greatest R-hat and the least bulk effective size of the coefficients and of the
# scales, for several seeds. The second has the greatest difference between the similarity matrices
# of single chains from "one", "each" and "center".

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
sys.source(file.path(folder, "workloads.R"), tools)

arguments <- commandArgs(trailingOnly = TRUE)
option <- function(name, default) {
  c(sub(".*=", "", grep(paste0("^", name, "="), arguments, value = TRUE)), default)[1]
}
priors <- list(alike = centpart::cp_alike(), identical = centpart::cp_normal(0, 2))
coef_prior <- priors[[match.arg(option("model", "alike"), names(priors))]]

convergence <- function(name, seed) {
  workload <- tools$load_workload(name)
  time <- system.time(fit <- tools$fit_workload(workload, coef_prior = coef_prior, seed = seed))
  table <- centpart::cp_diagnostics(fit)
  worst <- function(pattern) {
    part <- table[grepl(pattern, table$variable), ]
    if (nrow(part) > 0) list(rhat = max(part$rhat), ess = round(min(part$ess_bulk))) else NA
  }
  data.frame(
    workload = basename(name), seed, seconds = round(time[["elapsed"]], 1),
    beta = worst("^beta\\["), scales = worst("^(within|between)\\[")
  )
}

agreement <- function(name) {
  workload <- tools$load_workload(name)
  starts <- c("one", "each", "center")
  matrices <- lapply(seq_along(starts), function(k) {
    centpart::cp_similarity(tools$fit_workload(
      workload,
      coef_prior = coef_prior, init = starts[k], chains = 1, seed = k, warmup = 1000,
      iter = if (name == "study") 2000 else 6000
    ))
  })
  gap <- max(do.call(pmax, matrices) - do.call(pmin, matrices))
  data.frame(workload = basename(name), difference = gap)
}

report <- function(title, measure, ...) {
  cases <- expand.grid(..., stringsAsFactors = FALSE)
  cat("\n", title, "\n", sep = "")
  print(do.call(rbind, do.call(Map, c(measure, cases))), digits = 5, row.names = FALSE)
}

chosen <- arguments[!grepl("=", arguments, fixed = TRUE)]
if (length(chosen) == 0) chosen <- c("small", "real", "cohort", "diagnoses", "study")
seeds <- seq_len(as.integer(option("seeds", 3)))
report("Four chains at the default settings", convergence, seed = seeds, name = chosen)
report("Three starts, 5,000 draws each (1,000 on study)", agreement, name = chosen)
