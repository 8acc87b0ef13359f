skip_if_not_installed("broom.helpers")
skip_if_not_installed("broom")

for (family in design_families) {
  test_that(sprintf("the table of the %s family has the rows of the classical one", family), {
    pair <- design_pair(family)
    ratios <- family != "gaussian"
    ours <- expect_silent(broom.helpers::tidy_plus_plus(pair$fit, exponentiate = ratios))
    label <- switch(family, gaussian = "Beta", poisson = "IRR", cox = "HR", "OR")
    expect_identical(attr(ours, "coefficients_label"), label)
    expect_identical(levels(ours$group_by), c("a", "b"))
    ours <- ours[ours$y.level == "a", ]
    expect_identical(ours$var_label[1:3], rep("Smoking", 3), ignore_attr = TRUE)
    expect_identical(ours$label[1:3], c("no", "ex", "yes"), ignore_attr = TRUE)
    expect_identical(ours$estimate[1], if (ratios) 1 else 0)
    effect <- coef(pair$fit)["a", "smokeyes"]
    expect_equal(ours$estimate[3], if (ratios) exp(effect) else effect)

    theirs <- suppressWarnings(broom.helpers::tidy_plus_plus(pair$classical))
    if (family == "multinomial") theirs <- theirs[theirs$y.level == "a", ]
    expect_identical(ours$term, theirs$term)
    expect_equal(ours$n_obs, theirs$n_obs, ignore_attr = TRUE)
    if (ratios) expect_equal(ours$n_event, theirs$n_event, ignore_attr = TRUE)
  })
}

test_that("common terms form a block of their own, and shared controls count for each item", {
  table <- broom.helpers::tidy_plus_plus(results_fit("common"))
  expect_identical(table$term[table$y.level == "(common)"], c("fno", "fyes"))
  expect_identical(table$term[table$y.level == "a"], "x")
  table <- broom.helpers::tidy_plus_plus(results_fit("shared"))
  expect_equal(table$n_obs[[1]], sum(results_data()$outcome %in% c("a", "control")))
})

test_that("nothing is averaged over the items", {
  fit <- results_fit("stacked")
  expect_error(broom.helpers::tidy_plus_plus(fit, add_pairwise_contrasts = TRUE), "each item")
  withr::local_options(contrasts = c("contr.sum", "contr.poly"))
  fit <- quiet_chains(update(fit, iter = 40))
  expect_identical(broom.helpers::tidy_plus_plus(fit)$term, rep(c("x", "f1"), 5))
})

test_that("a variable whose name has a space is counted too", {
  data <- results_data()
  data$`ever smoked` <- data$f
  fit <- quiet_chains(update(results_fit("stacked"), y ~ `ever smoked`, data = data, iter = 40))
  expect_equal(sum(broom.helpers::tidy_plus_plus(fit)$n_obs), 600)
})
