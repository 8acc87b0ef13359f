# Compiles and runs nested.stan, the peer of cp_alike() at psi = Inf. CmdStan is found through the
# environment variable CMDSTAN.

has_cmdstan <- function() file.exists(file.path(Sys.getenv("CMDSTAN"), "makefile"))

# Returns the path of the program, which is kept under target/ for the next run.
compile_stan <- function(source) {
  folder <- file.path(dirname(dirname(normalizePath(source))), "target", "stan")
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  file.copy(source, folder, overwrite = TRUE, copy.date = TRUE)
  program <- file.path(folder, "nested")
  options <- c("-s", "-C", Sys.getenv("CMDSTAN"), "STAN_CPP_OPTIMS=true", "STANCFLAGS=--O1")
  if (system2("make", shQuote(c(options, program)), stdout = FALSE) != 0) {
    stop("CmdStan could not compile ", source, ".", call. = FALSE)
  }
  program
}

write_stan_data <- function(workload, file) {
  x <- stats::model.matrix(workload$formula, workload$data)[, -1, drop = FALSE]
  outcome <- workload$data[[all.vars(workload$formula)[1]]]
  group <- match(workload$center, unique(workload$center))
  array <- function(values) paste0("[", paste(values, collapse = ","), "]")
  fields <- c(
    people = nrow(x), terms = ncol(x), items = length(group), groups = max(group),
    x = array(apply(x, 1, array)), group = array(group),
    y = array(match(outcome, c(workload$control, names(workload$center))))
  )
  writeLines(paste0("{", toString(sprintf("\"%s\":%s", names(fields), fields)), "}"), file)
}

# One chain, of which a third is warm-up.
run_stan <- function(program, workload, iter, seed) {
  input <- tempfile(fileext = ".json")
  output <- tempfile(fileext = ".csv")
  write_stan_data(workload, input)
  arguments <- sprintf(
    "sample num_warmup=%d num_samples=%d init=0.5 random seed=%d data file=%s output file=%s",
    iter %/% 3, iter - iter %/% 3, seed, shQuote(input), shQuote(output)
  )
  seconds <- system.time(status <- system2(program, arguments, FALSE, FALSE))[["elapsed"]]
  if (status != 0) stop("Stan failed.", call. = FALSE)
  draws <- utils::read.csv(output, comment.char = "#")
  list(
    seconds = seconds, beta = as.matrix(draws[startsWith(names(draws), "beta.")]),
    passes = mean(draws$n_leapfrog__) * iter
  )
}
