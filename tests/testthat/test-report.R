awkward_labels <- c(
  "<b>a</b> &amp; <script>", "b | *star* _c_", "`r stop()` $x$ \\(y\\)", "[d](e) @f ~g~ ^h^",
  "\"i\" -- <!-- 5%"
)

skip_without_pandoc <- function() {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not_installed("xml2")
  testthat::skip_if_not(rmarkdown::pandoc_available())
}

awkward_fit <- function() {
  data <- results_data()
  data$item <- awkward_labels[match(data$item, letters)]
  data$f <- ifelse(data$f == "yes", "|`yes`*", "no")
  data$f <- factor(data$f, c("no", "|`yes`*"))
  center <- stats::setNames(rep(c("<u>", "*v*"), 3:2), awkward_labels)
  quiet_chains(cp_fit(
    y ~ x + f, data, cp_calibrate(center, 0.8, 0.6), group = "item", iter = 200, seed = 1
  ))
}

html_text <- function(page, path) {
  gsub("\\s+", " ", xml2::xml_text(xml2::xml_find_all(page, path), trim = TRUE))
}

test_that("the HTML report stands alone, is quiet, and keeps labels as text", {
  skip_without_pandoc()
  fit <- awkward_fit()
  folder <- withr::local_tempdir()
  file <- file.path(folder, "my report.html")
  title <- "<i>T</i>: \"`r 1`\" & *"
  sensitivity <- quiet_chains(cp_sensitivity(fit, c(0, Inf)))
  expect_silent(cp_report(fit, file, sensitivity, title, level = 0.9))
  expect_identical(list.files(folder), "my report.html")
  page <- xml2::read_html(file)
  cells <- xml2::xml_text(xml2::xml_find_all(page, "//td"))
  cells <- gsub("[ \n]+", " ", cells)
  expect_true(all(c(awkward_labels, "<u>", "*v*", "\u2003|`yes`*") %in% cells))
  expect_true(all(cp_table(fit, level = 0.9)[[3]] %in% cells))
  expect_identical(html_text(page, "//h1")[1], title)
  expect_true(unclass(cp_methods(fit, sensitivity, 0.9)) %in% html_text(page, "//p"))
  expect_length(xml2::xml_find_all(page, "//td/* | //pre"), 0)
  sources <- xml2::xml_attr(xml2::xml_find_all(page, "//*[@src]"), "src")
  expect_identical(sum(startsWith(sources, "data:image/png")), 11L)
  figures <- html_text(page, "//*[@class = 'caption' or @class = 'figcaption']")
  expect_identical(sub("[.] .*", "", figures), paste("Figure", 1:11))
  tables <- unique(sub("[.,] .*", "", html_text(page, "//caption")))
  expect_identical(tables, paste("Table", seq_along(tables)))
  expect_true(all(startsWith(sources, "data:")))
})

test_that("the Word report keeps labels as text", {
  skip_without_pandoc()
  file <- cp_report(awkward_fit(), withr::local_tempfile(fileext = ".docx"))
  document <- xml2::read_xml(unz(file, "word/document.xml"))
  expect_true(all(awkward_labels %in% html_text(document, "//w:tc")))
  expect_length(xml2::xml_find_all(document, "//w:drawing"), 9)
  expect_match(html_text(document, "//w:p"), "^Figure 9[.] The chains", all = FALSE)
  expect_false(any(grepl("zoom|Sensitivity", html_text(document, "//w:p"))))
})

test_that("the template knits from its own data, with no noise", {
  skip_without_pandoc()
  skip_if_not_installed("survival")
  file <- withr::local_tempfile(fileext = ".Rmd")
  rmarkdown::draft(file, dirname(dirname(report_template())), edit = FALSE)
  # Short chains save time, and their warnings are the only noise that is allowed.
  writeLines(sub("family = ", "chains = 1, iter = 100, family = ", readLines(file)), file)
  output <- withr::local_tempfile(fileext = ".html")
  rmarkdown::render(file, output_file = output, envir = new.env(), quiet = TRUE)
  page <- xml2::read_html(output)
  expect_true("Circulatory" %in% html_text(page, "//td"))
  expect_true("Sensitivity to the penalty" %in% html_text(page, "//h1"))
  expect_match(html_text(page, "//p"), "Hazard ratios are exponentiated", all = FALSE)
  expect_match(html_text(page, "//pre"), "^Warning: .*Raise `iter`")
})

test_that("a report keeps its labels in the C locale with a decimal comma", {
  skip_without_pandoc()
  file <- withr::local_tempfile(fileext = ".html")
  in_child(file = file, env = c(LC_ALL = "C", LANG = "C"), function(file) {
    options(OutDec = ",")
    items <- c("caf\u00e9", "\u03b2 <2")
    data <- data.frame(item = items, x = sin(1:80), z = cos(3 * 1:80))
    prior <- centpart::cp_prior(stats::setNames(1:2, items), 1.5)
    fit <- centpart::cp_fit(z ~ x, data, prior, group = "item", family = "gaussian", seed = 1)
    centpart::cp_report(fit, file)
  })
  page <- xml2::read_html(file)
  expect_true(all(c("caf\u00e9", "\u03b2 <2") %in% html_text(page, "//td")))
  expect_length(xml2::xml_find_all(page, "//img"), 7)
  expect_identical(html_text(page, "//pre"), character())
})

test_that("a report that cannot be written is refused at once", {
  fit <- results_fit("stacked")
  expect_error(cp_report(fit, "report.pdf"), "ends in .html or .docx")
  expect_error(cp_report(fit, file.path(tempfile(), "report.html")), "does not exist")
  other <- quiet_chains(cp_sensitivity(results_fit("shared"), 2))
  expect_error(cp_methods(fit, other), "made from another fit")
})
