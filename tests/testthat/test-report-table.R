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

test_that("the table of heterogeneity has the numbers of cp_heterogeneity(), and its caution", {
  data <- labelled_data(120)
  fit <- labelled_fit(cause ~ smoking + poly(age, 2), data = data, coef_prior = cp_alike())
  found <- suppressWarnings(cp_heterogeneity(fit, ratio = 1.5))
  table <- expect_silent(cp_table(fit, "heterogeneity", ratio = 1.5))
  expect_identical(table$Term, paste("Smoking status:", c("Former", "Current"), "vs Never"))
  expect_identical(table$p, format_p_value(found$p.value[1:2]))
  expect_equal(as.numeric(table$Within), signif(found$sd.within[1:2], 2))
  for (phrase in c("exceeds log(1.5)", attr(found, "caution"), "poly(age, 2) are left out")) {
    expect_match(attr(table, "caption"), phrase, fixed = TRUE)
  }
  expect_identical(format_p_value(c(0.0004, 0.0496, 0.5)), c("<0.001", "0.050", "0.50"))
})
