# The workloads of the benchmarks: the three that the package ships, and larger synthetic ones.

sys.source(system.file("workloads", "workloads.R", package = "centpart"), environment())

# flchain as the cohort that it is, with the terms of `real`.
workload_cohort <- function() {
  workload <- workload_real() # nolint: object_usage_linter.
  data <- workload$data
  data$years <- survival::flchain$futime / 365.25
  data$cause <- stats::relevel(factor(data$cause), "alive")
  list(
    data = data[data$years > 0, ], center = workload$center, psi = workload$psi, family = "cox",
    formula = Surv(years, cause) ~ age10 + male + log_kappa + log_lambda + mgus
  )
}

# Few controls: each diagnosis in survival::nafld3 is a row, and strokes are the controls.
workload_diagnoses <- function() {
  data <- stats::na.omit(merge(survival::nafld3, survival::nafld1[c("id", "age", "male", "bmi")]))
  center <- list(
    heart = c("afib", "ang/isc", "MI", "heart failure", "cardiac arrest"),
    metabolic = c("diabetes", "dyslipidemia", "htn", "nafld")
  )
  list(
    data = data, formula = event ~ age + male + bmi, control = "stroke", center = center, psi = 5
  )
}

# Synthetic effects of items that are alike within groups.
alike_effects <- function(groups, terms, between = 0.3, within = 0.1) {
  means <- matrix(stats::rnorm(max(groups) * terms, sd = between), ncol = terms)
  means[groups, , drop = FALSE] + stats::rnorm(length(groups) * terms, sd = within)
}

# A synthetic cohort in which about a tenth die, of causes from common to rare. Half of the
# covariates are binary, and follow-up is in whole days.
workload_biobank <- function(people = 5e5, causes = 50, terms = 10) {
  set.seed(1)
  center <- stats::setNames(rep_len(1:8, causes), sprintf("cause%02d", seq_len(causes)))
  x <- matrix(stats::rnorm(people * terms), people, dimnames = list(NULL, paste0("x", 1:terms)))
  binary <- seq_len(terms) > terms / 2
  x[, binary] <- x[, binary] > 0.8
  rates <- exp(seq(0, -4, length.out = causes))
  beta <- alike_effects(center, terms, between = 0.2)
  days <- stats::runif(people, 3000, 5000)
  cause <- rep("alive", people)
  for (k in seq_len(causes)) {
    time <- stats::rexp(people, 2e-5 * rates[k] / sum(rates) * exp(drop(x %*% beta[k, ])))
    cause[time < days] <- names(center)[k]
    days <- pmin(days, time)
  }
  list(
    data = data.frame(days = ceiling(days), cause = factor(cause, c("alive", names(center))), x),
    formula = stats::reformulate(colnames(x), quote(Surv(days, cause))), center = center, psi = 50,
    family = "cox", beta = beta
  )
}

# Synthetic estimates of one exposure's effect on many outcomes in 17 groups. One outcome in twenty
# belongs to another group than the expert's.
workload_phenome <- function(items = 1500) {
  set.seed(1)
  truth <- center <- stats::setNames(sort(rep_len(1:17, items)), sprintf("code%04d", 1:items))
  moved <- sample(items, items / 20)
  truth[moved] <- sample(17, length(moved), replace = TRUE)
  beta <- drop(alike_effects(truth, 1))
  error <- exp(stats::runif(items, log(0.03), log(0.5)))
  data <- data.frame(
    item = names(center), estimate = stats::rnorm(items, beta, error), std.error = error
  )
  list(data = data, center = center, beta = beta)
}

# Synthetic rows for any family of cp_fit(), with 12 items and 5 terms.
workload_rows <- function(family, rows) {
  if (family == "cox") {
    return(workload_biobank(rows, causes = 12, terms = 5))
  }
  set.seed(1)
  center <- stats::setNames(rep_len(1:3, 12), sprintf("item%02d", 1:12))
  x <- matrix(stats::rnorm(rows * 5), rows, dimnames = list(NULL, paste0("x", 1:5)))
  set <- (seq_len(rows) - 1) %/% 4
  item <- set %% 12 + 1
  etas <- tcrossprod(x, alike_effects(center, 5))
  eta <- etas[cbind(seq_len(rows), item)]
  noise <- function(n) -log(stats::rexp(n))
  y <- switch(family,
    binomial = stats::rbinom(rows, 1, stats::plogis(eta - 1)),
    multinomial = c(names(center), "none")[max.col(cbind(etas - 3, 0) + noise(13 * rows))],
    poisson = stats::rpois(rows, exp(eta - 1)),
    gaussian = stats::rnorm(rows, eta),
    clogit = stats::ave(eta + noise(rows), set, FUN = function(u) u == max(u))
  )
  shared <- family == "multinomial"
  list(
    data = data.frame(y, item = names(center)[item], set, x), center = center, psi = 10,
    formula = stats::reformulate(c(colnames(x), if (family == "clogit") "strata(set)"), "y"),
    family = family, group = if (!shared) "item", control = if (shared) "none"
  )
}

# A workload by its name, or one saved in an .rds file.
load_workload <- function(name, ...) {
  if (endsWith(name, ".rds")) readRDS(name) else get(paste0("workload_", name))(...)
}

# The multinomial family serves shared controls, and the binomial serves stacked data.
default_family <- function(workload) {
  c(workload$family, if (is.null(workload$control)) "binomial" else "multinomial")[1]
}

fit_workload <- function(workload, ..., prior = centpart::cp_prior(workload$center, workload$psi),
                         family = default_family(workload)) {
  suppressMessages(suppressWarnings(centpart::cp_fit(
    workload$formula, workload$data, prior,
    group = workload$group, control = workload$control, family = family, progress = FALSE, ...
  )))
}
