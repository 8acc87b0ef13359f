comparison_means <- function(fit, item = "tof") {
  comparisons <- fit_comparisons(fit)
  means <- summarise_comparisons(fit, comparisons$weights, "item", item, 0.95)
  stats::setNames(means$estimate, comparisons$label[means$comparison])[comparisons$label]
}

test_that("plain terms are their coefficients, by item and by cluster, under any prior", {
  alike <- labelled_fit(cause ~ age + smoking, common = ~male, coef_prior = cp_alike())
  for (fit in list(alike, results_fit("common"), results_fit("gaussian"))) {
    comparisons <- fit_comparisons(fit)
    expect_identical(comparisons$term, all_terms(fit))
    for (by in c("item", "cluster")) {
      found <- summarise_comparisons(fit, comparisons$weights, by, NULL, 0.8)
      columns <- c(by, "estimate", "conf.low", "conf.high")
      expect_equal(found[columns], cp_effects(fit, by, 0.8)[columns])
    }
  }
})

test_that("labels come from the columns, through the functions of the formula", {
  fit <- labelled_fit(cause ~ I(age / 10) + factor(smoking) + log(dose) + town)
  expect_identical(fit_comparisons(fit)$label, c(
    "Age, years (per 10)", "Smoking status: Former vs Never", "Smoking status: Current vs Never",
    "log(dose)", "town"
  ))
  expect_identical(variable_label(quote(log(a)), c(a = "Lead, blood")), "log(Lead, blood)")
})

test_that("a level is compared with the first, whatever the contrasts", {
  data <- labelled_data()
  for (contrasts in list(stats::contr.sum(3), stats::contr.poly(3))) {
    stats::contrasts(data$smoking) <- contrasts
    fit <- labelled_fit(cause ~ smoking, data = data)
    expected <- vapply(c("Former", "Current"), function(level) {
      mean(predicted_difference(fit, "tof", list(smoking = level)))
    }, 0)
    expect_equal(unname(comparison_means(fit)), unname(expected))
  }
  expect_identical(nrow(cp_table(fit)), 0L)
})

test_that("a curve is compared at two percentiles, however it is written", {
  for (curve in c("splines::ns(age, 3)", "poly(age, 2)", "age + I(age^2)", "age + I(age > 60)")) {
    fit <- labelled_fit(stats::as.formula(paste("cause ~ male +", curve)))
    means <- comparison_means(fit)
    ages <- stats::quantile(labelled_data()$age, c(0.1, 0.9, 0.5), names = FALSE, type = 1)
    expect_named(means, c("male", sprintf("Age, years: %d vs %d", ages[1:2], ages[3])))
    expected <- predicted_difference(fit, "tof", list(age = ages[2]), list(age = ages[3]))
    expect_equal(means[[3]], mean(expected), info = curve)
    expect_identical(unique(cp_table(fit)$Term), "male")
    expect_match(attr(cp_table(fit), "caption"), "no meaning one by one")
  }
})

test_that("an interaction is a difference of differences, and a main effect holds at the median", {
  fit <- labelled_fit(cause ~ age * smoking, common = ~ male + male:age)
  means <- comparison_means(fit)
  median <- stats::quantile(labelled_data()$age, 0.5, names = FALSE, type = 1)
  at <- function(age, ...) {
    mean(predicted_difference(fit, "tof", list(age = age, ...), list(age = age)))
  }
  expect_equal(means[["Smoking status: Current vs Never"]], at(median, smoking = "Current"))
  expect_equal(means[["male"]], at(median, male = 1))
  expect_equal(
    means[["Age, years \u00d7 Smoking status: Former"]],
    at(31, smoking = "Former") - at(30, smoking = "Former")
  )
  expect_match(attr(fit_comparisons(fit), "notes"), paste("Age, years =", median), all = FALSE)
})

test_that("what cannot be compared is shown as it is, or is said to be left out", {
  nested <- labelled_fit(cause ~ smoking + smoking:age)
  expect_identical(fit_comparisons(nested)$term, nested$terms)
  expect_true(all(fit_comparisons(nested)$weights == diag(5)))
  centered <- labelled_fit(cause ~ male + I(age - mean(age)) + I((age - mean(age))^2))
  expect_identical(fit_comparisons(centered)$term, "male")
  expect_match(caption_of(plot(centered, "forest")), "mean[(]age[)].* are left out")
  expect_error(plot(centered, "curve", variable = "age"), "write `scale[(]a[)]`")
  expect_error(plot(centered, "forest", terms = "age"), "No other term remains")
})

test_that("`terms` picks a factor's levels, one level, or a curve, in the order given", {
  fit <- labelled_fit(cause ~ poly(age, 2) + smoking + male)
  expect_identical(
    fit_comparisons(fit, c("male", "smoking"))$term, c("male", "smokingFormer", "smokingCurrent")
  )
  expect_identical(fit_comparisons(fit, "smokingCurrent")$term, "smokingCurrent")
  expect_identical(fit_comparisons(fit, "age")$variable, c("age", "age"))
})

test_that("typical values are round, lie within the data, and count the weights", {
  withr::local_seed(1)
  for (case in 1:30) {
    x <- stats::rnorm(200, stats::rnorm(1, 0, 100)) * 10^sample(-4:4, 1)
    weights <- sample(3, 200, replace = TRUE)
    found <- typical_values(list(model = list(x = cbind(x), weights = weights)), x, c(0.1, 0.9))
    exact <- stats::quantile(rep(x, weights), c(0.1, 0.9), names = FALSE, type = 1)
    expect_lte(max(abs(found - exact)), diff(exact) / 20)
    expect_true(all(found >= min(x) & found <= max(x)))
  }
})
