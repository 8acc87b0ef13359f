test_that("tibbles and data.tables fit as data frames do", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  expect_same_fit(short_fit(data = tibble::as_tibble(clean_data())))
  table <- data.table::as.data.table(clean_data())
  expect_same_fit(short_fit(data = table))
  expect_equal(as.data.frame(table), clean_data())
})

test_that("text, factors, ordered factors and logicals give one fit", {
  expect_silent(expected <- short_fit())
  expect_identical(expected$terms, c("age", "sexm"))
  expect_same_fit(short_fit(data = changed(sex = factor(sex), item = factor(item))), expected)
  expect_same_fit(short_fit(data = changed(sex = ordered(sex))), expected)
  expect_same_fit(short_fit(data = changed(sex = sex == "m")), expected)
  unused <- changed(
    sex = factor(sex, c("other", "f", "x", "m")), item = factor(item, c("none", unique(item)))
  )
  expect_same_fit(short_fit(data = unused), expected)
})

test_that("dates count in days, and times in seconds", {
  days <- changed(age = round(age))
  expected <- short_fit(data = days)
  expect_same_fit(short_fit(data = changed(age = .Date(age), data = days)), expected)
  expect_same_fit(short_fit(data = changed(age = .difftime(age, "days"), data = days)), expected)
  days$age <- as.POSIXlt(.POSIXct(days$age, "UTC"))
  expect_same_fit(short_fit(data = days), expected)
  text <- changed(age = format(.Date(round(age))))
  expect_refused(short_fit(data = text), "`age` looks like dates")
})

test_that("64-bit integers are read by their value", {
  skip_if_not_installed("bit64")
  data <- changed(age = round(age) * 1e9)
  big <- changed(age = bit64::as.integer64(age), data = data)
  expect_same_fit(short_fit(data = big), short_fit(data = data))
})

test_that("labelled columns from Stata, SPSS and SAS files fit as their labels do", {
  skip_if_not_installed("haven")
  data <- changed(
    item = haven::labelled(match(item, names(clean_center)), c(asd = 1L, vsd = 2L, tof = 3L)),
    y = haven::labelled(2 - y, c(Yes = 1, No = 2)),
    sex = haven::labelled(1 + (sex == "m"), c(f = 1, m = 2)),
    age = haven::labelled(age, c(refused = 999), label = "Age in years")
  )
  file <- withr::local_tempfile()
  formats <- list(c(haven::write_dta, haven::read_dta), c(haven::write_sav, haven::read_sav))
  for (format in formats) {
    format[[1]](data, file)
    fit <- expect_told(short_fit(data = format[[2]](file)), "event is `y` = \"Yes\"")
    expect_same_fit(fit)
    expect_identical(fit$terms, c("age", "sexm"))
  }
  by_code <- stats::setNames(clean_center, 1:3)
  expect_same_fit(suppressMessages(short_fit(data = data, center = by_code)))
  haven::write_xpt(clean_data(), file, name = "clean")
  expect_same_fit(short_fit(data = haven::read_xpt(file)))
})

test_that("a code for a missing answer is never taken for a measurement", {
  skip_if_not_installed("haven")
  ages <- replace(clean_data()$age, 5, 999)
  expected <- short_fit(data = clean_data()[-5, ])
  declared <- changed(age = haven::labelled_spss(ages, c(refused = 999), na_values = 999))
  expect_same_fit(expect_told(short_fit(data = declared), "Dropped 1 of"), expected)
  ranged <- changed(age = haven::labelled_spss(ages, na_range = c(900, Inf)))
  expect_same_fit(expect_told(short_fit(data = ranged), "Dropped 1 of"), expected)
  tagged <- changed(age = haven::labelled(replace(age, 5, haven::tagged_na("a")), c(none = 0)))
  expect_same_fit(expect_told(short_fit(data = tagged), "Dropped 1 of"), expected)
  undeclared <- changed(age = haven::labelled(ages, c(refused = 999)))
  expect_refused(short_fit(data = undeclared), "`age` has labels for some.*999 = refused")
})

test_that("names may hold spaces and accents", {
  skip_if_not(l10n_info()[["UTF-8"]])
  data <- clean_data()[c("y", "age", "sex", "item")]
  names(data) <- c("is case", "\u00e2ge en ann\u00e9es", "the sex", "heart defect")
  fit <- short_fit(`is case` ~ ., data, group = "heart defect")
  expect_same_fit(fit)
  expect_identical(fit$terms, c("\u00e2ge en ann\u00e9es", "the sexm"))
  expect_identical(new_model_rows(fit, data)$x, fit$model$x)
})

test_that("numbers that arrived as text are refused, with the value and its row", {
  for (odd in c("1,5", "<0.01", ".", "n/a", "1 200", "12%", "about 40")) {
    data <- changed(age = replace(as.character(age), 7, odd))
    pattern <- sprintf("`age` looks like numbers.*\"%s\" in row 7", odd)
    expect_refused(short_fit(data = data), pattern)
    expect_refused(short_fit(data = changed(age = factor(age), data = data)), pattern)
  }
  expect_refused(short_fit(data = changed(age = as.character(age))), "stored as text")
  expect_refused(short_fit(data = changed(age = rep(c("1,5", "2,5"), 60))), "stored as text")
  expect_refused(short_fit(y ~ log(age), changed(age = as.character(age))), "hold text.*\"age\"")
})

test_that("a few codes as text are categories, which factor() confirms", {
  data <- changed(stage = rep(c("1", "2", "3a", "4"), 30))
  fit <- expect_told(short_fit(y ~ stage, data), "taken as 4 categories")
  expect_same_fit(expect_silent(short_fit(y ~ factor(stage), data)), fit)
})

test_that("doubtful categories are pointed out", {
  sexes <- function(value) changed(sex = replace(sex, 3, value))
  expect_warning(short_fit(data = sexes("F")), "kept apart: .*\"F\"")
  expect_warning(short_fit(data = sexes("f.")), "kept apart: .*\"f.\"")
  expect_warning(short_fit(data = sexes("n/a")), "\"n/a\" in row 3")
  expect_warning(short_fit(data = changed(sex = paste0("id", rep(1:30, each = 4)))), "30 categ")
  padded <- sexes(paste0(clean_data()$sex[3], "\u00a0"))
  expect_same_fit(expect_told(short_fit(data = padded), "were joined"))
})

test_that("Inf is refused, naming the column and the row", {
  endless <- changed(age = replace(age, 9, Inf))
  expect_refused(short_fit(data = endless), "`age` is infinite in row 9")
  zero <- changed(age = replace(age, 9, 0))
  expect_refused(short_fit(y ~ log(age), zero), "`log\\(age\\)` is infinite in row 9")
  expect_refused(short_fit(y ~ log(age), zero, subset = -(1:3)), "infinite in row 9")
  expect_refused(short_fit(y ~ sex + offset(log(age)), zero), "infinite in row 9")
  expect_refused(short_fit(data = zero, weights = 1 / age), "`weights` is infinite in row 9")
  expect_refused(short_fit(log(age) ~ sex, zero, family = "gaussian"), "infinite in row 9")
  expect_s3_class(short_fit(y ~ log(age), zero, subset = age > 0), "cp_fit")
})

test_that("a column that is absent, repeated or a list is named", {
  expect_refused(short_fit(y ~ Age), "no column \"Age\".*Did you mean \"age\"")
  expect_refused(short_fit(group = "defect"), "no column \"defect\".*Its columns are \"item\"")
  expect_refused(short_fit(data = cbind(clean_data(), age = 1)), "more than one column.*\"age\"")
  expect_refused(short_fit(data = changed(age = as.list(age))), "age")
})
