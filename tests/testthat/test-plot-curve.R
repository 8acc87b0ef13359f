test_that("a curve is the difference of the item's predictions, at each level of its modifier", {
  fit <- labelled_fit(cause ~ splines::ns(age, 2) * male + smoking, coef_prior = cp_alike())
  plot <- plot(fit, "curve", reference = 40, level = 0.8)
  expect_drawn(plot)
  points <- plot$data[plot$data$item == "vsd" & plot$data$line == "Yes", ]
  for (row in c(1, 20, nrow(points))) {
    draws <- predicted_difference(
      fit, "vsd", list(age = points$value[row], male = 1), list(age = 40, male = 1)
    )
    expect_equal(points$estimate[row], mean(draws))
    expect_equal(points$conf.high[row], unname(stats::quantile(draws, 0.9)))
  }
  expect_identical(points$conf.low[points$value == 40], 0)
  expect_match(caption_of(plot), "Age, years is compared with 40, at the same value of male")
  expect_identical(curve_names(fit), c("age", "male"))
  expect_match(caption_of(plot(fit, "curve", by = "cluster")), "the cluster's mean")
  for (type in c("forest", "heatmap")) {
    expect_false(any(grepl("ns(", plot(fit, type)$data$term, fixed = TRUE)))
  }
})

test_that("a factor is drawn level by level, against any of its levels", {
  fit <- labelled_fit(cause ~ smoking * male + smoking * town)
  plot <- plot(fit, "curve", variable = "smoking", reference = "Former", modifier = "town")
  expect_drawn(plot)
  point <- plot$data[plot$data$item == "tof" & plot$data$line == "Yes", ][3, ]
  expected <- predicted_difference(
    fit, "tof", list(smoking = "Current", town = TRUE), list(smoking = "Former", town = TRUE)
  )
  expect_equal(point$estimate, mean(expected))
  expect_match(caption_of(plot), "hold at male = No")
})

test_that("a transformed covariate is drawn in its own units, and a common one once", {
  fit <- labelled_fit(cause ~ log(dose), common = ~ poly(age, 2))
  points <- plot(fit, "curve", variable = "dose", reference = 1, items = "asd")$data
  expect_equal(points$estimate, coef(fit)["asd", "log(dose)"] * log(points$value))
  expect_identical(levels(plot(fit, "curve")$data$panel), "(common)")
})

test_that("a curve that cannot be drawn says why", {
  fit <- labelled_fit(cause ~ poly(age, 2) + smoking)
  expect_error(plot(fit, "curve", variable = "aeg"), "`variable` names \"aeg\"")
  expect_error(plot(fit, "curve", reference = 200), "`reference` must be .* at most 80")
  expect_error(plot(fit, "curve", variable = "smoking", reference = "Often"), "\"Often\"")
  expect_error(plot(fit, "curve", modifier = "smoking"), "must have an interaction")
  expect_error(plot(results_fit("rates"), "curve"), "this fit has none")
  fit$model$data <- NULL
  expect_error(plot(fit, "curve", variable = "age"), "saved by centpart 0.1.0")
  expect_identical(levels(plot(fit, "forest")$data$term), c("smokingFormer", "smokingCurrent"))
})
