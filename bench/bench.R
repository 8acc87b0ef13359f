# Effective draws a second, beside those of Stan, CPLogit and an earlier release where they are
# installed.
#
#   Rscript bench/bench.R [workload ...] [name=value ...]
#   make bench WORKLOADS="small real" BENCH="length=0.1 peers=no"
#
#   length=1       multiplies every program's iterations
#   peers=no       leaves Stan and CPLogit out
#   against=DIR    also runs identical clusters with the centpart that is installed in that library
#   seeds=3        runs centpart with so many seeds, and reports the run of the median rate
#
# Each fit is one chain in a fresh R process, pinned to one core, with a fifth of the run as warm-up
# (a third for Stan). The whole call is timed: for centpart that includes starting Java, building
# the model matrix and the diagnostics. Stan's compilation is left out. The columns are not
# standardized, and identical clusters have the paper's priors.

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
for (file in c("workloads.R", "stan.R")) sys.source(file.path(folder, file), tools)

# Each run, and the one on the same workload (on `real`, for the cohort) that it is compared with.
cases <- utils::read.table(header = TRUE, text = "
  workload program                           iter   over
  real     'alike, fixed'                    5000   Stan
  real     alike                             5000   Stan
  real     Stan                              1500   NA
  cohort   alike                             5000   alike
  study    alike                             2000   'identical, multinomial'
  study    'identical, multinomial'          2000   'identical, multinomial, earlier'
  study    'identical, multinomial, earlier' 2000   NA
  small    'identical, binomial'             100000 CPLogit
  small    CPLogit                           10000  NA
  real     'identical, binomial'             20000  'identical, binomial, earlier'
  real     'identical, binomial, earlier'    20000  NA
  study    'identical, binomial'             10000  'identical, binomial, earlier'
  study    'identical, binomial, earlier'    10000  NA
")

parse_options <- function(arguments) {
  options <- list(length = "1", peers = "yes", against = "", seeds = "1")
  named <- grepl("=", arguments, fixed = TRUE)
  keys <- sub("=.*", "", arguments[named])
  unknown <- c(setdiff(keys, names(options)), setdiff(arguments[!named], cases$workload))
  if (length(unknown) > 0) {
    stop("Not a workload or an option: ", toString(unknown), call. = FALSE)
  }
  options[keys] <- sub("^[^=]*=", "", arguments[named])
  options$workloads <- if (all(named)) unique(cases$workload) else arguments[!named]
  options
}

can_pin <- function() nzchar(Sys.which("taskset"))

# The last core that this process may use.
one_core <- function() {
  allowed <- system2("taskset", c("-cp", Sys.getpid()), stdout = TRUE)
  sub(".*[^0-9]", "", allowed)
}

run_once <- function(case, seed, options) {
  result <- tempfile(fileext = ".rds")
  command <- c(
    if (can_pin()) c("taskset", "-c", one_core()),
    file.path(R.home("bin"), "Rscript"), file.path(folder, "bench-fit.R"),
    case$workload, case$program, format(case$iter, scientific = FALSE), seed, result, options$stan
  )
  withr::local_envvar(OMP_NUM_THREADS = 1, OPENBLAS_NUM_THREADS = 1)
  if (endsWith(case$program, "earlier")) withr::local_envvar(R_LIBS = options$against)
  if (case$workload %in% c("real", "cohort")) withr::local_envvar(BENCH_PSI = options$psi)
  if (system2(command[1], shQuote(command[-1]), stdout = FALSE) != 0) {
    stop(case$program, " failed on the workload ", case$workload, ".", call. = FALSE)
  }
  data.frame(case, readRDS(result))
}

measure <- function(case, options) {
  message("Running ", case$program, " on ", case$workload)
  seeds <- if (case$program %in% c("Stan", "CPLogit")) 1 else as.integer(options$seeds)
  runs <- do.call(rbind, lapply(seq_len(seeds), run_once, case = case, options = options))
  runs[order(runs$median / runs$seconds)[ceiling(seeds / 2)], ]
}

figure <- function(x) {
  ifelse(is.na(x), "-", trimws(formatC(signif(x, 3), digits = 3, format = "fg", big.mark = ",")))
}

report <- function(runs) {
  rates <- runs[c("median", "least")] / runs$seconds
  labels <- runs[c("workload", "program")]
  cat("\nBulk effective draws a second: the median and the least over the items' coefficients\n")
  print(row.names = FALSE, right = FALSE, data.frame(
    labels, iter = figure(runs$iter), seconds = figure(runs$seconds), lapply(rates, figure),
    ESS = figure(runs$median), `passes/ESS` = figure(runs$passes / runs$median), check.names = FALSE
  ))
  other <- match(paste(sub("cohort", "real", runs$workload), runs$over), do.call(paste, labels))
  ratios <- data.frame(labels, over = runs$over, lapply(rates / rates[other, ], figure))
  if (any(!is.na(other))) {
    cat("\nRatios of those rates\n")
    print(ratios[!is.na(other), ], row.names = FALSE, right = FALSE)
  }
}

main <- function(options) {
  installed <- c(Stan = tools$has_cmdstan(), CPLogit = nzchar(system.file(package = "CPLogit")))
  if (!installed[["Stan"]]) message("CMDSTAN does not name a CmdStan folder, so Stan is left out.")
  if (!installed[["CPLogit"]]) message("CPLogit is not installed, so it is left out.")
  if (!can_pin()) message("There is no taskset, so Java's compiler may use a second core.")
  absent <- names(installed)[!installed | options$peers == "no"]
  chosen <- cases[cases$workload %in% options$workloads & !cases$program %in% absent, ]
  if (!nzchar(options$against)) chosen <- chosen[!endsWith(chosen$program, "earlier"), ]
  chosen$iter <- round(chosen$iter * as.numeric(options$length))
  if ("Stan" %in% chosen$program) {
    options$stan <- tools$compile_stan(file.path(folder, "nested.stan"))
  }
  options$psi <- centpart::cp_calibrate(tools$workload_real()$center, 0.8, 0.9, seed = 1)$psi
  cat(R.version.string, "with", basename(extSoftVersion()[["BLAS"]]), "\n")
  cat("On flchain the alike model has the calibrated psi,", figure(options$psi), "\n")
  report(do.call(rbind, lapply(split(chosen, seq_len(nrow(chosen))), measure, options)))
}

options(width = 110)
main(parse_options(commandArgs(trailingOnly = TRUE)))
