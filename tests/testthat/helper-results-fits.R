# Small real fits of every kind, made once and shared by the tests of the summaries.

results_cache <- new.env()

results_center <- c(a = "one", b = "one", c = "one", d = "two", e = "two")

# Item c acts like d and e, not like its own group.
results_data <- function(rows = 600) {
  withr::with_seed(11, {
    data <- data.frame(
      item = rep_len(letters[1:5], rows), x = round(stats::rnorm(rows, 3), 1),
      f = sample(c("no", "yes"), rows, replace = TRUE), w = sample(0:3, rows, replace = TRUE),
      o = round(stats::runif(rows), 1)
    )
    eta <- ifelse(data$item < "c", 1.2, -1.2) * (data$x - 3) + 0.5 * (data$f == "yes")
    data$y <- stats::rbinom(rows, 1, stats::plogis(eta))
    data$events <- stats::rbinom(rows, 3, stats::plogis(eta))
    data$z <- eta + stats::rnorm(rows)
    data$outcome <- ifelse(data$y == 1, data$item, "control")
    data
  })
}

results_kinds <- function() {
  data <- results_data()
  prior <- cp_prior(results_center, 2)
  stacked <- function(formula = y ~ x + f, ...) list(formula = formula, group = "item", ...)
  shared <- function(...) list(formula = outcome ~ x + f, control = "control", ...)
  under <- function(...) stacked(prior = cp_prior(...))
  mixture <- data[1:70, ]
  kinds <- list(
    stacked = stacked(), shared = shared(), multinomial = shared(family = "multinomial"),
    gaussian = stacked(z ~ x + f, family = "gaussian"), common = stacked(common = ~f),
    hierarchical = stacked(coef_prior = cp_hierarchical()),
    alike = shared(family = "multinomial", coef_prior = cp_alike()),
    doubt = stacked(prior = cp_prior(results_center, 4, doubt = 0.25), coef_prior = cp_alike()),
    gamma = under(results_center, cp_gamma(2, 1)), free = under(results_center, 0),
    fixed = under(results_center, Inf), unknown = under(replace(results_center, "c", NA), 2),
    item_weights = under(results_center, 2, weights = c(a = 1, b = 1, c = 0.5, d = 2, e = 2)),
    experts = under(cp_centers(results_center, list(c("a", "b"), c("c", "d", "e"))), 2),
    count = under(results_center, 1, distance = "count"),
    counted = stacked(cbind(events, 3 - events) ~ x + offset(o), weights = quote(w)),
    one_item = stacked(prior = cp_prior(c(a = 1), 2), data = data[data$item == "a", ]),
    one_term = stacked(y ~ x), one_chain = stacked(chains = 1),
    rates = stacked(y ~ 1, intercept = "cluster"),
    mixture = list(
      formula = z ~ 1, family = "gaussian", data = mixture,
      prior = cp_prior(stats::setNames(mixture$item < "c", rownames(mixture)), 5)
    )
  )
  defaults <- list(data = data, prior = prior, chains = 2, iter = 300, seed = 1, progress = FALSE)
  lapply(kinds, function(kind) c(kind, defaults[setdiff(names(defaults), names(kind))]))
}

quiet_chains <- function(code) {
  suppressMessages(
    suppressWarnings(code, classes = paste0("centpart_warning_", c("convergence", "identical"))),
    classes = "centpart_message_shared_controls"
  )
}

results_fit <- function(kind) {
  if (is.null(results_cache[[kind]])) {
    results_cache[[kind]] <- quiet_chains(do.call("cp_fit", results_kinds()[[kind]]))
  }
  results_cache[[kind]]
}
