# Every table, plot and refit, on every family and layout.

ratio_titles <- c(
  binomial = "Odds ratio", multinomial = "Odds ratio", clogit = "Odds ratio", meta = "Odds ratio",
  cox = "Hazard ratio", poisson = "Rate ratio", gaussian = "Coefficient"
)

# All the text of a fit's tables and methods paragraph.
expect_reported <- function(fit, info) {
  types <- setdiff(names(table_types()), c("sensitivity", "support"))
  tables <- lapply(stats::setNames(nm = types), cp_table, x = fit)
  text <- c(unlist(tables), unlist(lapply(tables, attr, "caption")), cp_methods(fit))
  testthat::expect_false(any(is.na(text) | grepl("\\b(NA|NaN|NULL)\\b", text)), info = info)
  text
}

test_that("each family is reported in its own words, and can be refitted", {
  skip_on_cran()
  cases <- family_cases(priors = character())
  for (name in names(cases)) {
    fit <- fit_case(cases[[name]], chains = 1, iter = 40)
    title <- ratio_titles[[fit$family]]
    text <- expect_reported(fit, name)
    expect_match(text[length(text)], paste0(title, "s are"), info = name)
    if (title != "Odds ratio") expect_false(any(grepl("odds|\\bOR\\b", text)), info = name)
    pooled <- has_controls(fit) && fit$family != "clogit"
    expect_identical("Controls: n" %in% names(cp_table(fit, "journal")), pooled, info = name)
    forest <- plot(fit, "forest")
    expect_identical(forest$scales$get_scales("x")$name, title, info = name)
    expect_true(any(is.finite(forest$data$own.estimate)), info = name)
    for (type in c("heatmap", "check", "trace")) expect_length(cp_figures(fit, type), 1)
    over_psi <- suppressWarnings(cp_sensitivity(fit, c(0, fit$prior$psi), iter = 40, cores = 1))
    expect_identical(over_psi$fits[[2]]$draws, fit$draws, info = name)
    expect_identical(plot(over_psi)$scales$get_scales("y")$name, title, info = name)
  }
})

test_that("a cohort's table counts its events and person-time", {
  skip_if_not_installed("survival")
  case <- family_cases(priors = character())[["cox causes cp_alike"]]
  data <- case$arguments$data
  fit <- fit_case(case, chains = 1, iter = 20)
  table <- cp_table(fit, "journal", items = fit$items[2])
  expect_identical(table$Characteristic[1:2], c("Total events", "Total person-time"))
  totals <- c(sum(data$cause == fit$items[2]), sum(data$stop - data$start))
  expect_identical(table[1:2, 3], format_total(round(totals)))
})

test_that("a fit to estimates marks a term that an item lacks, and has no curve", {
  estimates <- four_estimates()[-1, ]
  fit <- quiet_chains(cp_meta(estimates, cp_prior(four_center, 2), chains = 1, iter = 40, seed = 1))
  table <- cp_table(fit, "journal")
  expect_identical(sum(endsWith(unlist(table), "*")), 1L)
  expect_match(attr(table, "caption"), "^Coefficients .*rests on the other items")
  expect_error(plot(fit, "curve"), "this fit has none")
  expect_error(plot(fit, "heatmap", per = "sd"), "needs the covariates")
  expect_length(cp_figures(fit, "curve"), 0)
})

test_that("a fit to imputed data averages its counts, and says what was done", {
  first <- labelled_data(200)
  second <- first
  second$male[which(second$cause == "asd" & second$male == 0)[1:4]] <- 1
  fit <- labelled_fit(cause ~ male + age, data = list(first, second))
  exposed <- sum(first$male[first$cause == "asd"]) + 2
  expect_identical(cp_table(fit, "journal")[4, "asd: n"], as.character(exposed))
  expect_match(expect_reported(fit, "imputed"), "imputed 2 times.*each imputation", all = FALSE)
  expect_identical(nlevels(plot(fit, "trace")$data$chain), 2L)
  over_psi <- quiet_chains(cp_sensitivity(fit, 2, iter = 60, cores = 1))
  expect_identical(over_psi$fits[[1]]$draws, fit$draws)
})

test_that("the fits that 0.1.0 saved have every table and figure, and can be refitted", {
  skip_on_cran()
  for (file in list.files(test_path("fixtures"), "^fit.*format-1", full.names = TRUE)) {
    fit <- readRDS(file)[[1]]
    expect_reported(fit, file)
    for (type in setdiff(names(fit_figures()), "distance")) {
      expect_s3_class(cp_figures(fit, type), "cp_figures")
    }
    over_psi <- quiet_chains(cp_sensitivity(fit, 0, iter = 20, cores = 1))
    expect_match(cp_methods(fit, over_psi), "repeated the analysis with psi = 0[.]")
  }
})
