test_that("the journal table has each level's cases and ratio, and shows the reference", {
  data <- labelled_data()
  fit <- labelled_fit(cause ~ smoking + age + male, weights = quote(people))
  table <- cp_table(fit, "journal", level = 0.9)
  expect_identical(trimws(table$Characteristic), c(
    "Total", "Smoking status", "Never", "Former", "Current", "Age, years", "male", "No", "Yes"
  ))
  counts <- function(cause) {
    own <- data[data$cause == cause, ]
    by <- function(x) as.character(tapply(own$people, x, sum))
    c(format_total(sum(own$people)), "", by(own$smoking), "", "", by(own$male))
  }
  expect_identical(table[["vsd: n"]], counts("vsd"))
  expect_identical(table[["Controls: n"]], counts("well"))
  ratios <- format_interval(cp_ratios(fit, level = 0.9, items = "tof"))
  expect_identical(
    table[["tof: OR (90% CrI)"]],
    c("", "", "1 (reference)", ratios[1:3], "", "1 (reference)", ratios[4])
  )
  one <- cp_table(fit, "journal", terms = "smoking", items = "vsd")
  expect_identical(dim(one), c(5L, 4L))
})

test_that("two covariates with one label keep their own rows", {
  data <- labelled_data(300)
  data$again <- structure(factor(data$people), label = "Smoking status")
  table <- cp_table(labelled_fit(cause ~ smoking + again, data = data), "journal")
  expect_identical(trimws(table$Characteristic[6:9]), c("Smoking status", 1:3))
})

test_that("by cluster, the columns have names and add up their items' cases", {
  fit <- results_fit("common")
  table <- cp_table(fit, "journal", by = "cluster")
  data <- results_data()
  exposed <- sum(data$y[cp_partition(fit)[data$item] == 1 & data$f == "yes"])
  expect_identical(table[nrow(table), paste0(cluster_names(fit)[1], ": n")], as.character(exposed))
  expect_identical(table[nrow(table), 2], table[nrow(table), 4])
  expect_match(attr(table, "caption"), "The effect of f is common to all items")
})

test_that("a model without cases or ratios has neither in its table", {
  table <- cp_table(results_fit("gaussian"), "journal", items = "a")
  expect_named(table, c("Characteristic", "a: Estimate (95% CrI)"))
  expect_true("0 (reference)" %in% table[[2]])
  expect_error(cp_table(results_fit("rates"), "journal"), "no covariates")
})

test_that("a wide table is cut between items, and no column is lost", {
  table <- cp_table(results_fit("shared"), "journal")
  for (page in c(10, 60, 80, 116, 1000)) {
    parts <- table_parts(table, page)
    columns <- unlist(lapply(parts, function(x) names(x)[-1]), use.names = FALSE)
    expect_identical(columns, names(table)[-1])
    expect_true(all(vapply(parts, function(x) endsWith(names(x)[ncol(x)], ": n"), NA)))
    expect_lte(max(vapply(parts, function(x) sum(column_widths(x, page)), 0)), max(page, 60))
  }
  withr::local_options(width = 70)
  expect_gt(sum(grepl("Characteristic", utils::capture.output(print(table)))), 1)
  expect_output(print(table[c(1, 3)]), "a: OR")
})
