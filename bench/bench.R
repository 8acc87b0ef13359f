# Effective draws a second on the three workloads, beside CPLogit's when that is installed.
#
#   Rscript bench/bench.R [workload ...] [name=value ...]
#   make bench WORKLOADS="small real" BENCH="length=0.1 cplogit=no"
#
#   length=1       multiplies the iterations of both programs
#   iter=N         one run of centpart with N iterations, in place of the two below
#   peer_iter=N    CPLogit's iterations
#   cplogit=no     leaves CPLogit out
#   sampler=auto   centpart's sampler
#   seed=1         the samplers' seed; the data are always those of seed 1
#
# Each fit is one chain in a fresh R process on one core, under the paper's priors, with a fifth of
# the run as warm-up. The whole call is timed: for centpart that includes starting Java, building
# the model matrix and the diagnostics. centpart starts at the center, as its first chain does by
# default, and CPLogit at a random partition into 7 clusters, as in its authors' simulation. On
# `study`, centpart's multinomial family runs too, beside its binomial one.

# Starting Java and compiling its code weigh on a short run, so centpart runs twice: for the
# default length of cp_fit(), and for the length below. CPLogit has no fixed costs, and its runs
# are as long as an estimate of the effective size needs, within a few minutes.
default_iterations <- 2000
iterations <- rbind(
  small = c(centpart = 100000, CPLogit = 10000),
  real = c(centpart = 20000, CPLogit = 2000),
  study = c(centpart = 10000, CPLogit = 500)
)

parse_options <- function(arguments) {
  options <- list(
    length = "1", iter = NA, peer_iter = NA, cplogit = "yes", sampler = "auto", seed = "1"
  )
  named <- grepl("=", arguments, fixed = TRUE)
  keys <- sub("=.*", "", arguments[named])
  unknown <- c(setdiff(keys, names(options)), setdiff(arguments[!named], rownames(iterations)))
  if (length(unknown) > 0) {
    stop("Not a workload or an option: ", toString(unknown), call. = FALSE)
  }
  options[keys] <- sub("^[^=]*=", "", arguments[named])
  options$workloads <- if (all(named)) rownames(iterations) else arguments[!named]
  options
}

run_lengths <- function(workload, program, options) {
  ours <- program != "CPLogit"
  given <- options[[if (ours) "iter" else "peer_iter"]]
  if (!is.na(given)) {
    return(as.numeric(given))
  }
  long <- iterations[workload, if (ours) "centpart" else program]
  round(c(if (ours) default_iterations, long) * as.numeric(options$length))
}

can_pin <- function() nzchar(Sys.which("taskset"))

# The last core that this process may use.
one_core <- function() {
  allowed <- system2("taskset", c("-cp", Sys.getpid()), stdout = TRUE)
  sub(".*[^0-9]", "", allowed)
}

measure <- function(workload, program, iter, options) {
  message("Running ", program, " on ", workload, " for ", figure(iter), " iterations")
  result <- tempfile(fileext = ".rds")
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  command <- c(
    if (can_pin()) c("taskset", "-c", one_core()),
    file.path(R.home("bin"), "Rscript"), file.path(dirname(script), "bench-fit.R"),
    workload, program, format(iter, scientific = FALSE), options$sampler, options$seed, result
  )
  Sys.setenv(OMP_NUM_THREADS = 1, OPENBLAS_NUM_THREADS = 1)
  if (system2(command[1], shQuote(command[-1]), stdout = FALSE) != 0) {
    stop(program, " failed on the workload ", workload, ".", call. = FALSE)
  }
  data.frame(workload, program, iter, readRDS(result))
}

figure <- function(x) {
  ifelse(is.na(x), "-", trimws(formatC(signif(x, 3), digits = 3, format = "fg", big.mark = ",")))
}

print_table <- function(title, ...) {
  cat("\n", title, "\n", sep = "")
  print(data.frame(..., check.names = FALSE), row.names = FALSE)
}

report <- function(runs) {
  rates <- runs[c("median", "least", "clusters")] / runs$seconds
  labels <- data.frame(runs[c("workload", "program")], iter = figure(runs$iter))
  print_table(
    "Runs: bulk ESS over all item-by-term coefficients, and of the number of clusters", labels,
    seconds = figure(runs$seconds), lapply(runs[names(rates)], figure),
    `mean clusters` = sprintf("%.2f", runs$mean_clusters),
    `passes/ESS` = figure(runs$gradient_passes / runs$median)
  )
  print_table("Effective draws a second", labels, lapply(rates, figure))
  ours <- runs$program == "centpart"
  theirs <- runs$program == "CPLogit"
  if (any(theirs)) {
    peer <- rates[theirs, ][match(runs$workload[ours], runs$workload[theirs]), ]
    print_table(
      "centpart's rate over CPLogit's",
      labels[ours, c("workload", "iter")], lapply(rates[ours, ] / peer, figure)
    )
  }
  multinomial <- runs$program == "multinomial"
  if (any(multinomial)) {
    print_table(
      "The multinomial family's rate over the binomial's",
      labels[multinomial, c("workload", "iter")],
      lapply(rates[multinomial, ] / rates[ours & runs$workload == "study", ], figure)
    )
  }
  cat(
    "\npasses/ESS: gradient passes, warm-up included, for each effective draw of the median.",
    "\nA number of clusters that never changed has no ESS.\n"
  )
}

main <- function(options) {
  programs <- "centpart"
  if (!nzchar(system.file(package = "CPLogit"))) {
    message("CPLogit is not installed, so centpart runs alone.")
  } else if (options$cplogit != "no") {
    programs <- c(programs, "CPLogit")
  }
  if (!can_pin()) {
    message("There is no taskset here, so Java's compiler and collector may use a second core.")
  }
  cat(R.version.string, "with", basename(extSoftVersion()[["BLAS"]]), "\n")
  runs <- NULL
  for (workload in options$workloads) {
    polytomous <- workload == "study" && options$sampler == "auto"
    for (program in append(programs, if (polytomous) "multinomial", 1)) {
      for (iter in run_lengths(workload, program, options)) {
        runs <- rbind(runs, measure(workload, program, iter, options))
      }
    }
  }
  report(runs)
}

options(width = 100)
main(parse_options(commandArgs(trailingOnly = TRUE)))
