# Times cp_calibrate() with its default settings.
#
#   Rscript bench/calibration.R [--items=1500] [--against=LIBRARY] [CASE ...]
#
# With no case named, all are run. The first case's time includes the start of Java, whose heap is
# 512 MB. `--items` sets the size of the synthetic phenome. `--against` names a library that holds
# another version of centpart: the same cases then run under it too, and the ratios are printed.

options(java.parameters = "-Xmx512m")
given <- commandArgs(trailingOnly = TRUE)
flag <- function(name, default = NULL) {
  prefix <- sprintf("--%s=", name)
  value <- substring(given[startsWith(given, prefix)], nchar(prefix) + 1)
  if (length(value) > 0) value[1] else default
}
invisible(loadNamespace("centpart", lib.loc = c(flag("library"), .libPaths())))

groups <- function(sizes) {
  stats::setNames(rep(seq_along(sizes), sizes), paste0("item", seq_len(sum(sizes))))
}
phenome <- function(items) groups(tabulate(rep_len(1:17, items)))

items <- as.integer(flag("items", 1500))
defects <- groups(c(7, 8, 4, 4, 2, 1))
cases <- list(
  defects_first = list(defects, 0.8),
  defects = list(defects, 0.8),
  defects_py = list(defects, 0.8, base = centpart::cp_py(1, 0.25)),
  defects_mcmc = list(defects, 0.8, method = "mcmc"),
  twelve = list(groups(rep(3, 4)), 1),
  twelve_search = list(groups(rep(3, 4)), 1, method = "local_search", steps = 4, draws = 20000),
  two_hundred = list(groups(rep(10, 20)), 1),
  phenome_tenth = list(phenome(items %/% 10), 1),
  phenome = list(phenome(items), 1)
)

wanted <- given[!startsWith(given, "--")]
unknown <- setdiff(wanted, names(cases))
if (length(unknown) > 0) stop("No case named ", unknown[1], "; there are ", toString(names(cases)))
if (length(wanted) > 0) cases <- cases[wanted]

time_case <- function(name, arguments) {
  seconds <- system.time(
    found <- suppressWarnings(do.call(centpart::cp_calibrate, c(arguments, seed = 1, cores = 2)))
  )[["elapsed"]]
  data.frame(
    case = name, items = length(arguments[[1]]), method = found$method, psi = round(found$psi, 2),
    psi_se = signif(found$psi_se, 2), probability_se = signif(found$probability_se, 2),
    seconds = round(seconds, 2)
  )
}

# One R session can load only one version, so the other runs this script in a session of its own.
time_other_version <- function(library) {
  if (!dir.exists(file.path(library, "centpart"))) stop("centpart is not installed in ", library)
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
  path <- tempfile(fileext = ".rds")
  flags <- paste0(c("--library=", "--items=", "--save="), c(library, items, path))
  status <- system2(file.path(R.home("bin"), "Rscript"), shQuote(c(script, flags, names(cases))))
  if (status != 0) stop("The run under the other version failed.")
  readRDS(path)
}

times <- do.call(rbind, Map(time_case, names(cases), cases))
cat("centpart", getNamespaceVersion("centpart"), "\n")
print(times, row.names = FALSE)
if (!is.null(flag("save"))) saveRDS(times, flag("save"))

if (!is.null(flag("against"))) {
  other <- time_other_version(flag("against"))
  ratios <- data.frame(
    case = times$case, times_as_fast = signif(other$seconds / times$seconds, 3),
    psi_se_ratio = signif(times$psi_se / other$psi_se, 2)
  )
  cat("This version against the other\n")
  print(ratios, row.names = FALSE)
}
