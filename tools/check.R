# Runs R CMD check --as-cran on a tarball, and fails on any error, warning or unexpected note.
# It leaves out only what needs a network or LaTeX. With NOT_CRAN=true the slow tests run too.
#   Rscript tools/check.R <tarball> <output folder> [options of R CMD check]

arguments <- commandArgs(trailingOnly = TRUE)
output <- arguments[2]
dir.create(output, recursive = TRUE, showWarnings = FALSE)

# The check asks the repositories for their packages, so it is given an empty one on the disk.
repository <- file.path(tempdir(), "src", "contrib")
dir.create(repository, recursive = TRUE)
invisible(file.create(file.path(repository, "PACKAGES")))
# When a suggested package is absent, it also asks whether that package is orphaned.
details <- file.path(tempdir(), "web", "packages")
dir.create(details, recursive = TRUE)
saveRDS(cbind(Package = character(), Maintainer = character()), file.path(details, "packages.rds"))
profile <- tempfile()
writeLines(sprintf("options(repos = c(CRAN = %s))", deparse(paste0("file://", tempdir()))), profile)
Sys.setenv(
  R_PROFILE_USER = profile,
  `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false",
  `_R_CHECK_SYSTEM_CLOCK_` = "false",
  `_R_CHECK_TESTS_NLINES_` = "0"
)
# The whole suite runs two files at a time. It lifts CRAN's limit, under which Java works on one
# thread and the tests of `cores` would prove nothing.
if (Sys.getenv("NOT_CRAN") == "true") {
  Sys.setenv(`_R_CHECK_LIMIT_CORES_` = "false", TESTTHAT_PARALLEL = "true", TESTTHAT_CPUS = "2")
}

# Only the packages that Debian lacks may be absent.
declared <- function(field) {
  trimws(sub("\\(.*", "", strsplit(read.dcf("DESCRIPTION", field), ",")[[1]]))
}
absent <- Filter(function(name) !nzchar(system.file(package = name)), declared("Suggests"))
excused <- length(absent) > 0 && all(absent %in% declared("Config/Needs/newest"))
Sys.setenv(`_R_CHECK_FORCE_SUGGESTS_` = !excused)

# Building the tarball has run the vignettes. Without --run-donttest, the examples would run twice:
# without the slow ones, and then with them.
flags <- c("--as-cran", "--no-manual", "--no-vignettes", "--run-donttest", arguments[-(1:2)])
status <- tools::Rcmd(c("check", flags, "-o", output, shQuote(arguments[1])))

results <- tools::check_packages_in_dir_details(
  logs = file.path(output, "centpart.Rcheck", "00check.log")
)
# The first of these always notes the maintainer, and the time of an example depends on the machine.
noted <- c("CRAN incoming feasibility", "examples", if (excused) "package dependencies")
expected <- results$Status %in% c("OK", "INFO", "SKIPPED", "Note_to_CRAN_maintainers") |
  (results$Status == "NOTE" & results$Check %in% noted)
writeLines(sprintf("R CMD check: %s in \"%s\"", results$Status, results$Check)[!expected])
quit(status = as.integer(status != 0 || !all(expected)))
