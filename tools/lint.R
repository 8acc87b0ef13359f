# Lints the named files, or all R code of the project, and fails on any finding.

files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0) {
  folders <- c("R", "tests", "inst", "vignettes", "data-raw", "bench", "tools")
  files <- list.files(folders, "\\.(R|Rmd)$", recursive = TRUE, full.names = TRUE)
}

# lintr looks names up in the loaded package, and in the tests' helpers if they are attached.
pkgload::load_all(helpers = TRUE, attach_testthat = TRUE, quiet = TRUE)
findings <- unlist(lapply(files, function(file) {
  found <- as.data.frame(lintr::lint(file))
  sprintf("%s:%.0f: [%s] %s", file, found$line_number, found$linter, found$message)
}))

# R would let the later of two definitions replace the earlier without a word.
for (pattern in c("R/*.R", "tests/testthat/helper*.R")) {
  defined <- unlist(lapply(Sys.glob(pattern), function(file) {
    assignments <- Filter(function(x) is.call(x) && identical(x[[1]], quote(`<-`)), parse(file))
    vapply(assignments, function(x) deparse1(x[[2]]), "")
  }))
  findings <- c(findings, sprintf("%s: %s is defined twice", pattern, defined[duplicated(defined)]))
}
writeLines(c(findings, sprintf("lintr: %d findings in %d files", length(findings), length(files))))
quit(status = as.integer(length(findings) > 0))
