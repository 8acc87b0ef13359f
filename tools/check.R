# Runs R CMD check --as-cran on a tarball, and fails on any error, warning or unexpected note.
# It leaves out only what needs a network or LaTeX. With NOT_CRAN=true the slow tests run too.

tarball <- commandArgs(trailingOnly = TRUE)[1]
output <- file.path("target", "check")
dir.create(output, recursive = TRUE, showWarnings = FALSE)

# The check asks the repositories for their packages, so it is given an empty one on the disk.
repository <- file.path(tempdir(), "src", "contrib")
dir.create(repository, recursive = TRUE)
invisible(file.create(file.path(repository, "PACKAGES")))
profile <- tempfile()
writeLines(sprintf("options(repos = c(CRAN = %s))", deparse(paste0("file://", tempdir()))), profile)
Sys.setenv(
  R_PROFILE_USER = profile,
  `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false",
  `_R_CHECK_SYSTEM_CLOCK_` = "false",
  `_R_CHECK_TESTS_NLINES_` = "0"
)
status <- tools::Rcmd(c("check", "--as-cran", "--no-manual", "-o", output, shQuote(tarball)))

results <- tools::check_packages_in_dir_details(
  logs = file.path(output, "centpart.Rcheck", "00check.log")
)
# The first of these always notes the maintainer, and the time of an example depends on the machine.
expected <- results$Status %in% c("OK", "INFO", "Note_to_CRAN_maintainers") |
  (results$Status == "NOTE" & results$Check %in% c("CRAN incoming feasibility", "examples"))
writeLines(sprintf("R CMD check: %s in \"%s\"", results$Status, results$Check)[!expected])
quit(status = as.integer(status != 0 || !all(expected)))
