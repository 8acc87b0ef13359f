# Stores fits and calibrations of the current format under tests/testthat/fixtures, each beside the
# values that it gave. A stored file is never replaced: it stands for what users have on disk.
library(centpart)
source(file.path("tests", "testthat", "helper-stored.R"))

center <- list(first = c("a", "b", "c"), second = c("d", "e"), third = "f")
row <- seq_len(120)
data <- data.frame(
  item = letters[row %% 6 + 1], x = round(sin(row), 2), w = round(cos(3 * row), 2),
  site = c("north", "south")[row %/% 6 %% 2 + 1]
)
data$y <- as.integer((row * 0.618034) %% 1 < plogis(data$x))
data$outcome <- ifelse(data$y == 1, data$item, "none")
data$level <- round(data$x + sin(7 * row), 2)
data$years <- round(1 + 9 * (row * 0.414214) %% 1, 1)
data$cause <- factor(data$outcome, c("none", letters[1:6]))
# Each item has five matched sets of four rows, and the first row of a set is its case.
data$set <- (row - 1) %/% 24
data$case <- as.integer((row - 1) %% 24 < 6)
estimates <- data.frame(
  item = letters[1:6], estimate = c(0.5, 0.7, 0.2, -0.3, -0.1, 1), std.error = c(0.2, 0.3, 0.4)
)

calibration <- cp_calibrate(center, delta = 0.8, seed = 1)
doubting <- cp_calibrate(center, delta = 0.8, seed = 1, doubt = 0.25)
objects <- suppressWarnings(list(
  calibration = calibration, `calibration-doubt` = doubting,
  `calibration-mcmc` = cp_calibrate(center, delta = 0.8, method = "mcmc", draws = 400, seed = 1),
  `calibration-search` = cp_calibrate(center, 0.8, method = "local_search", draws = 400, seed = 1),
  fit = cp_fit(y ~ x + site, data, calibration, group = "item", chains = 2, iter = 100, seed = 1),
  `fit-multinomial` = cp_fit(
    outcome ~ x, data, cp_prior(center, cp_gamma(2, 1)),
    control = "none", family = "multinomial", coef_prior = cp_hierarchical(), common = ~w,
    chains = 2, iter = 100, seed = 1
  ),
  `fit-gaussian` = cp_fit(
    level ~ x, data, cp_prior(center, 2),
    group = "item", family = "gaussian", chains = 2, iter = 100, seed = 1
  ),
  `fit-alike` = cp_fit(
    outcome ~ x * site, data, doubting,
    control = "none", family = "multinomial", coef_prior = cp_alike(), chains = 2, iter = 30,
    seed = 1
  ),
  `fit-cox` = cp_fit(
    Surv(years, cause) ~ x + strata(site), data, cp_prior(center, 2),
    family = "cox", chains = 2, iter = 30, seed = 1
  ),
  `fit-clogit` = cp_fit(
    case ~ x + strata(set), data, cp_prior(center, 2),
    group = "item", family = "clogit", chains = 2, iter = 30, seed = 1
  ),
  `fit-poisson` = cp_fit(
    y ~ x + offset(log(years)), data, cp_prior(center, 2),
    group = "item", family = "poisson", chains = 2, iter = 30, seed = 1
  ),
  `fit-meta` = cp_meta(estimates, cp_prior(center, 2), chains = 2, iter = 30, seed = 1),
  `fit-imputed` = cp_fit(
    y ~ x, list(data, transform(data, x = replace(x, 1:5, 0))), cp_prior(center, 2),
    group = "item", chains = 2, iter = 30, seed = 1
  )
))

folder <- file.path("tests", "testthat", "fixtures")
dir.create(folder, showWarnings = FALSE)
for (name in names(objects)) {
  object <- objects[[name]]
  path <- file.path(folder, sprintf("%s-format-%d.rds", name, object$format_version))
  if (!file.exists(path)) {
    saveRDS(list(object = object, values = stored_values(object)), path, compress = "xz")
    writeLines(paste("Wrote", path))
  }
}
