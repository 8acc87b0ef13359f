typed_data <- function(rows = 240) {
  withr::with_seed(1, {
    pick <- function(values) sample(values, rows, replace = TRUE)
    data <- data.frame(
      item = rep_len(names(clean_center), rows), y = pick(0:1), number = stats::runif(rows, 1, 9),
      count = pick(1:6), flag = pick(c(TRUE, FALSE)), text = pick(c("b", "a", "c")),
      levels = factor(pick(c("z", "x")), c("unused", "z", "x")),
      date = as.Date("2020-01-01") + pick(0:900), span = as.difftime(pick(1:50), units = "days"),
      sums = C(factor(pick(1:3)), contr.sum), w = pick(1:3)
    )
    data$pair <- cbind(p = stats::rnorm(rows), q = stats::rnorm(rows))
    data$number[c(3, 50)] <- data$text[c(7, 50)] <- data$flag[9] <- data$w[11] <- NA
    data
  })
}

random_formula <- function(pieces) {
  parts <- sample(pieces, 3)
  shape <- sample(c(
    "%s + %s + %s", "%s * %s + %s", "%s / %s + %s", "%1$s:%2$s + %2$s + %3$s",
    "(%1$s + %2$s + %3$s)^2 - %1$s", "%2$s:%1$s + (%1$s + %3$s)", "%s + %s %%in%% %s"
  ), 1)
  stats::as.formula(paste("y ~", do.call(sprintf, as.list(c(shape, parts)))))
}

expect_glm_design <- function(formula, data, ...) {
  arguments <- as.list(match.call(expand.dots = FALSE)$...)
  classical <- suppressWarnings(do.call(glm, c(list(formula, binomial, data), arguments)))
  fit <- suppressWarnings(
    suppressMessages(do.call(short_fit, c(list(formula, data, iter = 2), arguments))),
    classes = "centpart_warning_aliased"
  )
  expected <- model.matrix(classical)[, !is.na(coef(classical)), drop = FALSE]
  attributes(expected) <- attributes(expected)[c("dim", "dimnames")]
  expect_equal(model.matrix(fit), expected, label = deparse1(formula))
  expect_equal(new_model_rows(fit, fit$model$data)$x, fit$model$x, label = deparse1(formula))
}

test_that("rows, columns and names are those of glm() in generated formulas", {
  data <- typed_data()
  pieces <- c(
    "log(number)", "poly(count, 2)", "flag", "text", "levels", "date", "span", "sums", "pair",
    "cut(w, c(0, 1, 3))"
  )
  withr::local_seed(1)
  for (i in 1:20) {
    expect_glm_design(random_formula(pieces), data)
    expect_glm_design(random_formula(pieces), data, subset = count > 1 & number < 8, weights = w)
  }
})

test_that("functions and `subset` see the labels of haven's columns", {
  skip_if_not_installed("haven")
  data <- typed_data()
  data$edu <- haven::labelled(as.double(data$count %% 3 + 1), c(low = 1, mid = 2, high = 3))
  expect_glm_design(y ~ number, data, subset = haven::as_factor(edu) != "high")
  expect_glm_design(y ~ number, data, subset = edu < 3, weights = edu)
  formulas <- c(
    y ~ relevel(haven::as_factor(edu), "high"), y ~ factor(edu), y ~ log(edu), y ~ I(edu^2),
    y ~ as.numeric(edu) * flag, y ~ I(edu), y ~ I(edu == 2), y ~ poly(edu, 2)
  )
  for (formula in formulas) expect_glm_design(formula, data)
  expect_refused(short_fit(y ~ number, data, subset = edu != "high"), "`subset` could not be")

  data$edu <- haven::labelled_spss(c(9, unclass(data$edu)[-1]), c(refused = 9), na_values = 9)
  expect_told(short_fit(y ~ as.numeric(edu), data), "Dropped 1 of 240 rows")
})

test_that("a column that Hmisc has labelled keeps its own class", {
  data <- typed_data()
  plain <- short_fit(y ~ date + count, data, subset = date > "2020-06-01")
  for (name in c("date", "count")) {
    attributes(data[[name]]) <- list(label = "Title", class = c("labelled", class(data[[name]])))
  }
  fit <- short_fit(y ~ date + count, data, subset = date > "2020-06-01")
  expect_identical(fit$model[c("x", "kinds")], plain$model[c("x", "kinds")])
})

test_that("a fit keeps its variables, with their labels, on the fitted rows", {
  data <- changed(w = 2)
  attr(data$age, "label") <- "Age at entry"
  fit <- short_fit(y ~ log(age), data, common = ~sex, weights = w, subset = age > 45)
  expect_named(fit$model$data, c("y", "age", "sex", "w", "item"))
  expect_identical(fit$model$data$age, structure(data$age[data$age > 45], label = "Age at entry"))
  expect_identical(fit$model$labels, c(age = "Age at entry"))
  expect_identical(fit$model$column_terms, c("log(age)", "sex"))
})

test_that("the response of new data is read as the fit read its own", {
  data <- changed(said = c("no", "yes")[y + 1], w = rep(1:2, 60))
  fields <- c("x", "item", "offset", "response", "trials", "weights")
  fits <- suppressMessages(list(
    short_fit(said ~ age, data, weights = w), short_fit(I(y + 1) ~ age, data),
    short_fit(cbind(y, w) ~ age, data), short_fit(cause ~ age, data, control = "well"),
    short_fit(age ~ sex, data, family = "gaussian")
  ))
  for (fit in fits) {
    for (rows in list(1:120, which(data$y == 0)[1], which(data$y == 1)[1])) {
      expect_equal(
        new_model_rows(fit, data[rows, ], response = TRUE)[fields],
        as.list(take_rows(fit$model[fields], rows))
      )
    }
  }
  read <- function(...) new_model_rows(fits[[1]], transform(data, ...), response = TRUE)
  expect_identical(read(said = factor(said, c("yes", "no")))$response, as.double(data$y))
  expect_refused(read(said = y), "took \"yes\" as the event")
  expect_refused(read(said = NULL), "no column \"said\"")
  expect_refused(read(age = c(NA, age[-1])), "missing values in row 1")
})
