skip_if_not_installed("marginaleffects")
skip_if_not_installed("collapse")

for (family in design_families) {
  test_that(sprintf("a comparison in the %s family is that of the classical model", family), {
    pair <- design_pair(family)
    found <- marginaleffects::comparisons(
      pair$fit, variables = "smoke", type = "link",
      newdata = marginaleffects::datagrid(sex = "M", model = pair$fit)
    )
    at <- found$group == "a" & found$contrast == "yes - no"
    draws <- marginaleffects::get_draws(found, "PxD")[at, ]
    expect_like_classical(draws, smoking_in_men(pair$classical))
    expect_equal(found$estimate[at], median(draws))
    expect_equal(found$conf.high[at], quantile(draws, 0.975, names = FALSE))
    expect_setequal(found$group, c("a", "b"))
  })
}

test_that("an average risk difference is taken within each item, as by glm() on its rows", {
  pair <- design_pair("binomial")
  rows <- design_data()[1:200, ]
  ours <- marginaleffects::avg_comparisons(pair$fit, variables = "sex", newdata = rows)
  theirs <- marginaleffects::avg_comparisons(
    pair$classical, variables = "sex", newdata = rows[rows$item == "a", ]
  )
  expect_identical(as.character(ours$group), c("a", "b"))
  draws <- marginaleffects::get_draws(ours, "PxD")[1, ]
  expect_like_classical(draws, c(theirs$estimate, theirs$std.error))
})

test_that("predictions cover every outcome, and common terms have slopes", {
  found <- marginaleffects::avg_predictions(results_fit("multinomial"))
  expect_identical(as.character(found$group), c("control", letters[1:5]))
  expect_equal(colSums(marginaleffects::get_draws(found, "PxD")), rep(1, 300), ignore_attr = TRUE)
  fit <- results_fit("common")
  slopes <- marginaleffects::avg_slopes(fit, type = "link")
  expect_equal(slopes$estimate[slopes$term == "f"], rep(median(fit$draws$common), 5))
  expect_equal(slopes$estimate[slopes$term == "x"][4], median(as.matrix(fit, "beta[d,x]")))
})

test_that("what has no meaning is refused with the reason", {
  fit <- design_pair("cox")$fit
  grid <- marginaleffects::datagrid(model = fit)
  expect_error(marginaleffects::predictions(fit, grid), "no absolute risk")
  expect_error(marginaleffects::predictions(fit, grid, type = "link", vcov = "HC3"), "draws")
})
