#' Write a report of a fit
#'
#' Writes a full account of a fit as an HTML or Word file. It has a methods paragraph, the clusters,
#' the odds, hazard or rate ratios of every term beside each item's own estimates, the heterogeneity
#' of the effects, any sensitivity analysis, and checks of the model and of convergence. Its tables
#' and figures are numbered. The HTML file stands alone and needs no network.
#'
#' You need the package \pkg{rmarkdown}, and the program pandoc, which comes with RStudio. With many
#' items, the results are given by cluster, and the report says so.
#'
#' To change the report, or to start from your data and grouping, open the template itself: in
#' RStudio under File, New File, R Markdown, From Template, or with
#' `rmarkdown::draft("analysis.Rmd", "centpart-report", "centpart")`.
#'
#' @inheritParams cp_diagnostics
#' @param file (`character(1)`) The file to write or replace, ending in `.html` or `.docx`.
#' @param sensitivity (`cp_sensitivity`, `numeric()` or `NULL`) A sensitivity analysis of the fit,
#'   or the values of `psi` for which to run one.
#' @param title (`character(1)`) The title, as plain text.
#' @param level (`numeric(1)`) The probability of the credible intervals.
#' @return The full path of `file`, invisibly.
#' @seealso [cp_table()], [cp_figures()] and [cp_methods()] for the parts of a report.
#' @eval example_fit(
#'   "\\donttest{",
#'   "if (requireNamespace(\"rmarkdown\", quietly = TRUE) && rmarkdown::pandoc_available()) {",
#'   "  file <- cp_report(fit, tempfile(fileext = \".html\"))", "  unlink(file)", "}", "}"
#' )
#' @export
cp_report <- function(fit, file, sensitivity = NULL,
                      title = "Which outcomes share their risk factors?", level = 0.95) {
  check_fit(fit)
  if (missing(file)) cp_abort("`file` is missing. Give a name such as \"report.html\".")
  extension <- check_report_file(file)
  params <- list(fit = fit, title = escape_markdown(check_string(title, "title")))
  params$level <- check_level(level)
  need_package("rmarkdown", "`cp_report()`")
  if (!rmarkdown::pandoc_available()) {
    cp_abort("`cp_report()` needs pandoc. It comes with RStudio, or from pandoc.org.", "dependency")
  }
  if (is.numeric(sensitivity)) sensitivity <- cp_sensitivity(fit, sensitivity, progress = FALSE)
  if (!is.null(sensitivity)) {
    params$sensitivity <- check_own_sensitivity(sensitivity, check_fit(fit))
  }

  # The library may be read-only, and a failure should leave nothing beside `file`.
  folder <- tempfile("centpart-report")
  dir.create(folder)
  # The report may be written from a document that is itself being knitted.
  previous <- options(knitr.duplicate.label = "allow")
  on.exit({
    options(previous)
    unlink(folder, recursive = TRUE)
  })
  source <- file.path(folder, "report.Rmd")
  writeLines(readLines(report_template()), source)
  written <- rmarkdown::render(
    source, c(html = "html_document", docx = "word_document")[[extension]],
    params = params, envir = new.env(parent = globalenv()), quiet = TRUE
  )
  if (!suppressWarnings(file.copy(written, file, overwrite = TRUE))) {
    cp_abort(sprintf("%s could not be written. Is it open in another program?", quote_labels(file)))
  }
  invisible(normalizePath(file))
}

report_template <- function() {
  system.file(
    "rmarkdown", "templates", "centpart-report", "skeleton", "skeleton.Rmd",
    package = "centpart", mustWork = TRUE
  )
}

# Returns the extension.
check_report_file <- function(file) {
  extension <- sub("^htm$", "html", tolower(tools::file_ext(check_string(file, "file"))))
  if (!extension %in% c("html", "docx") || dir.exists(file)) {
    abort_argument("file", "the name of a file that ends in .html or .docx", file)
  }
  if (!dir.exists(dirname(file))) {
    cp_abort(sprintf("The folder %s does not exist.", quote_labels(dirname(file))))
  }
  if (file.access(if (file.exists(file)) file else dirname(file), 2) != 0) {
    cp_abort(sprintf("You have no permission to write %s.", quote_labels(file)))
  }
  extension
}
