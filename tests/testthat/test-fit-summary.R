test_that("the summary of an alike fit gives the standard deviations within and between", {
  fit <- results_fit("alike")
  found <- summary(fit, level = 0.8)
  draws <- as.matrix(fit, c("within", "between"))
  expect_identical(sprintf("%s[%s]", found$variation$source, found$variation$term), colnames(draws))
  expect_equal(found$variation$estimate, unname(colMeans(draws)))
  expect_equal(found$variation$conf.high, unname(apply(draws, 2, quantile, 0.9)))
  expect_output(print(found), "Within clusters (80% CrI) Between clusters", fixed = TRUE)
  expect_output(print(found, max_rows = 6), "clusters' mean effects")
  expect_true(all(colnames(draws) %in% cp_diagnostics(fit)$variable))
  expect_identical(dim(as_draws_rvars(fit)$beta), c(5L, 2L))
  expect_identical(nrow(summary(results_fit("stacked"))$variation), 0L)
})

test_that("a fit under doubt says how likely it is that the data overruled the expert", {
  fit <- results_fit("doubt")
  expect_identical(summary(fit)$overview[["Doubt"]], format(cp_doubt(fit)))
  expect_output(print(fit), "overruled the expert")
  table <- fit$diagnostics$parameters
  expect_false(table$judged[table$variable == "psi"])
})

test_that("the summary says that the coefficients of a polynomial are not effects", {
  fit <- short_fit(y ~ poly(age, 2) + sex)
  expect_output(print(summary(fit)), "coefficients of poly(age, 2) have no meaning", fixed = TRUE)
  expect_length(summary(results_fit("stacked"))$basis_terms, 0)
})
