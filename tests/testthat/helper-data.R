# Clean synthetic data, and short fits of it. With one seed, data that are read alike give the same
# draws.

clean_center <- c(asd = "septal", vsd = "septal", tof = "outflow")

clean_data <- function(rows = 120) {
  withr::with_seed(1, data.frame(
    item = rep_len(names(clean_center), rows),
    cause = rep_len(c(names(clean_center), "well"), rows),
    y = stats::rbinom(rows, 1, 0.4), age = round(stats::rnorm(rows, 50, 10), 1),
    sex = sample(c("f", "m"), rows, replace = TRUE)
  ))
}

# What a short run of a small model says as a matter of course.
without_routine_cautions <- function(code) {
  suppressMessages(
    suppressWarnings(code, classes = paste0("centpart_warning_", c("convergence", "identical"))),
    classes = "centpart_message_shared_controls"
  )
}

# The reference data have an item without cases, and are fitted under the paper's narrow priors.
without_convergence_warning <- function(code) {
  classes <- paste0("centpart_warning_", c("no_cases", "conflict"))
  suppressWarnings(without_routine_cautions(code), classes = classes)
}

# cp_fit() sees the caller's own expressions, as `subset` and `weights` need.
short_fit <- function(formula = y ~ age + sex, data = clean_data(), center = clean_center, ...) {
  given <- as.list(match.call(expand.dots = FALSE)$...)
  defaults <- list(
    formula = formula, data = data, prior = cp_prior(center, 2), chains = 1, iter = 20, seed = 1,
    group = if (!"control" %in% names(given)) "item"
  )
  call <- as.call(c(quote(cp_fit), defaults[setdiff(names(defaults), names(given))], given))
  without_routine_cautions(eval(call, parent.frame()))
}

changed <- function(..., data = clean_data()) {
  values <- eval(substitute(list(...)), data, parent.frame())
  data[names(values)] <- values
  data
}

expect_same_fit <- function(fit, expected = short_fit()) {
  expect_equal(lapply(fit$draws, unname), lapply(expected$draws, unname), tolerance = 1e-6)
}

expect_refused <- function(code, pattern, class = "input") {
  expect_error(code, pattern, class = paste0("centpart_error_", class))
}

# Returns the value of `code`, which must give a message that matches.
expect_told <- function(code, pattern) {
  result <- evaluate_promise(code)
  expect_match(paste(result$messages, collapse = ""), pattern)
  expect_length(result$warnings, 0)
  invisible(result$result)
}
