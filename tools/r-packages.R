# The R packages that set-up provides, read from DESCRIPTION.
#   Rscript tools/r-packages.R missing run|vignettes|dev    prints those that are not installed
#   Rscript tools/r-packages.R install run|vignettes|dev    installs them from CRAN
# Debian lacks those under Config/Needs/newest, whose tests run in `make test-newest` alone.

declared <- function(field) {
  entries <- strsplit(read.dcf("DESCRIPTION", field), ",")[[1]]
  trimws(sub("\\(.*", "", entries))
}

named_in_vignettes <- function(packages) {
  text <- unlist(lapply(Sys.glob("vignettes/*.Rmd"), readLines))
  Filter(function(name) any(grepl(sprintf("\\b%s::|library\\(%1$s\\)", name), text)), packages)
}

missing_packages <- function(level) {
  wanted <- c(declared("Imports"), "survival", switch(level,
    vignettes = c("knitr", "rmarkdown", named_in_vignettes(declared("Suggests"))),
    dev = c(declared("Suggests"), declared("Config/Needs/development"))
  ))
  wanted <- setdiff(wanted, declared("Config/Needs/newest"))
  Filter(function(name) !nzchar(system.file(package = name)), wanted)
}

install_from_cran <- function(packages) {
  if (file.access(.libPaths()[1], mode = 2) != 0) {
    personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
    dir.create(personal, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(personal, .libPaths()))
  }
  repos <- getOption("repos")
  repos[repos == "@CRAN@"] <- "https://cloud.r-project.org"
  utils::install.packages(packages, repos = repos)
}

if (getRversion() < "4.2.0") {
  stop("centpart needs R 4.2 or later, and this is R ", getRversion(), ".", call. = FALSE)
}
arguments <- commandArgs(trailingOnly = TRUE)
packages <- missing_packages(arguments[2])
if (arguments[1] == "missing") {
  cat(packages)
} else if (length(packages) > 0) {
  install_from_cran(packages)
  failed <- missing_packages(arguments[2])
  if (length(failed) > 0) {
    stop(
      "These R packages could not be installed: ", toString(failed), ". ",
      "The messages above name any system library that they need.",
      if ("rJava" %in% failed) " For rJava, run `sudo R CMD javareconf` first.",
      call. = FALSE
    )
  }
}
