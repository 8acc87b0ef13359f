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

calibration <- cp_calibrate(center, delta = 0.8, seed = 1)
objects <- suppressWarnings(list(
  calibration = calibration,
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
