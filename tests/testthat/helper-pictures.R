# Synthetic data with labels, a curve and an interaction, and what the tests of the tables and plots
# ask of its fits.

labelled_data <- function(rows = 900) {
  data <- withr::with_seed(5, {
    data <- data.frame(
      age = round(stats::runif(rows, 20, 80)), male = stats::rbinom(rows, 1, 0.5),
      dose = round(stats::rexp(rows) + 0.1, 2), town = sample(c(TRUE, FALSE), rows, replace = TRUE),
      smoking = factor(sample(3, rows, replace = TRUE), 1:3, c("Never", "Former", "Current")),
      people = sample(3, rows, replace = TRUE)
    )
    risk <- stats::plogis(((data$age - 50) / 20)^2 + (data$smoking == "Current") * data$male - 1)
    data$cause <- ifelse(stats::runif(rows) < risk, c("asd", "vsd", "tof"), "well")
    data
  })
  attr(data$age, "label") <- "Age, years"
  attr(data$smoking, "label") <- "Smoking status"
  data
}

labelled_fit <- function(formula, ..., data = labelled_data()) {
  prior <- cp_prior(c(asd = "septal", vsd = "septal", tof = "outflow"), 2)
  suppressMessages(quiet_chains(do.call(cp_fit, list(
    formula, data, prior, control = "well", chains = 1, iter = 60, cores = 1, seed = 1, ...
  ))))
}

# The draws of an item's log odds ratio for two people, by way of its predictions. They are aged 50,
# female and have never smoked, but for what `first` and `second` say.
predicted_difference <- function(fit, item, first, second = list()) {
  person <- list(age = 50, male = 0, dose = 1, town = FALSE, smoking = "Never")
  people <- lapply(list(first, second), function(x) data.frame(utils::modifyList(person, x)))
  rows <- prediction_rows(fit, do.call(rbind, people))
  eta <- item_predictors(fit, rows, 1:2, seq_len(count_draws(fit)))[[match(item, fit$items)]]
  eta[, 1] - eta[, 2]
}

# Lays the plot out, as printing does.
expect_drawn <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(ggplot2::ggplotGrob(plot))
  testthat::expect_true(all(attr(plot, "inches") > 1))
}

caption_of <- function(plot) {
  gsub("\n", " ", plot$labels$caption, fixed = TRUE)
}
