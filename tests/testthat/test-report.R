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
  cells <- html_text(page, "//td")
  expect_true(all(c(awkward_labels, "<u>", "*v*", "f|`yes`*") %in% cells))
  expect_true(all(cp_table(fit, level = 0.9)[[3]] %in% cells))
  expect_identical(html_text(page, "//h1")[1], title)
  expect_true(unclass(cp_methods(fit, sensitivity, 0.9)) %in% html_text(page, "//p"))
  expect_length(xml2::xml_find_all(page, "//td/* | //pre"), 0)
  sources <- xml2::xml_attr(xml2::xml_find_all(page, "//*[@src]"), "src")
  expect_identical(sum(startsWith(sources, "data:image/png")), 10L)
  expect_true(all(startsWith(sources, "data:")))
})

test_that("the Word report keeps labels as text", {
  skip_without_pandoc()
  file <- cp_report(awkward_fit(), withr::local_tempfile(fileext = ".docx"))
  document <- xml2::read_xml(unz(file, "word/document.xml"))
  expect_true(all(awkward_labels %in% html_text(document, "//w:tc")))
  expect_length(xml2::xml_find_all(document, "//w:drawing"), 8)
  expect_false(any(grepl("zoom|Sensitivity", html_text(document, "//w:p"))))
})

test_that("the template knits from its own data, with no noise", {
  skip_without_pandoc()
  skip_if_not_installed("survival")
  file <- withr::local_tempfile(fileext = ".Rmd")
  rmarkdown::draft(file, dirname(dirname(report_template())), edit = FALSE)
  output <- withr::local_tempfile(fileext = ".html")
  rmarkdown::render(file, output_file = output, envir = new.env(), quiet = TRUE)
  page <- xml2::read_html(output)
  expect_true("Circulatory" %in% html_text(page, "//td"))
  expect_true("Sensitivity to the penalty" %in% html_text(page, "//h1"))
  expect_match(html_text(page, "//p"), "ignores follow-up time", all = FALSE)
  expect_identical(html_text(page, "//pre"), character())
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

test_that("the methods paragraph describes each kind of fit", {
  phrases <- c(
    stacked = "600 observations .* 2 Markov chains of 300 iterations .*seed 1.* kept 300 draws",
    shared = "shared controls.*with all the controls", multinomial = "controls as the reference",
    gaussian = "linear regression.*inverse-gamma.*Coefficients are", common = "adjusted for fyes",
    hierarchical = "half-normal", gamma = "psi had a Gamma", free = "no influence",
    fixed = "psi was infinite", unknown = "1 item of unknown group", item_weights = "item-weighted",
    experts = "mean variation of information from 2 expert groupings",
    count = "difference in the number of clusters", counted = "offset.*frequency weights",
    one_item = "in 1 item[.]", one_term = "coefficients of x;", one_chain = "1 Markov chain of",
    rates = "share the intercept[.]", mixture = "each row an item"
  )
  for (kind in names(results_kinds())) expect_match(cp_methods(results_fit(kind)), phrases[[kind]])
  fit <- awkward_fit()
  expect_match(cp_methods(fit), "puts 60% of the prior within a distance of 0.8")
  short <- quiet_chains(cp_sensitivity(fit, 1, iter = 10))$fits[[1]]
  expect_match(cp_methods(short), "psi = 1[.] .*provisional")
  expect_true("Warning" %in% cp_table(short, "overview")$Aspect)
})

test_that("every kind of fit has every table, all of it text", {
  types <- c(
    "effects", "clusters", "items", "departures", "partitions", "ball", "support", "overview"
  )
  for (kind in names(results_kinds())) {
    cells <- unlist(lapply(types, cp_table, x = results_fit(kind)))
    expect_type(cells, "character")
    expect_false(any(is.na(cells) | grepl("\\b(NA|NaN)\\b", cells)), info = kind)
  }
})

test_that("a table that is cut keeps the clearest effects and says so", {
  fit <- results_fit("stacked")
  table <- cp_table(fit, max_rows = 5)
  expect_identical(table$Term, rep("x", 5))
  expect_output(print(table), "5 clearest of 10 rows")
})

test_that("numbers are rounded to what their interval supports, and never to certainty", {
  table <- data.frame(
    estimate = c(1.234, 1.00012), conf.low = c(0.9, 1.00003), conf.high = c(1.7, 1.00021)
  )
  expect_identical(format_interval(table), c("1.23 (0.90 to 1.70)", "1.00012 (1.00003 to 1.00021)"))
  expect_identical(format_percent(c(0, 0.001, 0.999, 1)), c("0%", "<1%", ">99%", "100%"))
})

test_that("a partition is described by how it differs from the estimate", {
  partitions <- rbind(c(1, 1, 1, 2, 2), c(1, 2, 2, 3, 3), c(1, 2, 2, 1, 1), rep(1, 5))
  expect_identical(
    describe_changes(partitions, c(a = 1, b = 1, c = 1, d = 2, e = 2)),
    c("none", "a to a new cluster", "a to cluster 2", "d, e to cluster 1")
  )
})

test_that("a table names an argument that it does not take", {
  fit <- results_fit("gaussian")
  expect_error(cp_table(fit, "ball", n = 1), "no argument `n`. It takes `level`, `loss`")
  expect_error(cp_table(fit, "overview", level = 0.9), "It takes none")
  expect_error(cp_table(fit, intercept = FALSE), "no argument `intercept`")
  expect_error(cp_table(fit, terms = "(Intercept)"), "intercept = TRUE")
})

test_that("a table by cluster over psi names each cluster's items", {
  over_psi <- quiet_chains(cp_sensitivity(results_fit("one_term"), c(2, Inf)))
  expect_identical(
    cp_table(over_psi, "effects", by = "cluster")$Cluster, c("a, b", "c, d, e", "a, b, c", "d, e")
  )
})
