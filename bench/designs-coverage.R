# Whether 95% intervals cover in a synthetic cohort and a synthetic matched study, beside those of
# separate classical fits. Twelve items of very different frequency fall into three clusters, and
# are alike within them. The expert has misplaced two items.
#
#   Rscript bench/designs-coverage.R
#   Rscript bench/designs-coverage.R run FROM TO FILE    some replicates, for a run in parts
#   Rscript bench/designs-coverage.R report FILE...

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
tools <- new.env()
sys.source(file.path(dirname(script), "study-tools.R"), tools)

replicates <- 100
items <- sprintf("item%02d", 1:12)
cases <- rep(c(200, 80, 30, 12), 3)
truth <- rep(1:3, each = 4)
center <- stats::setNames(replace(truth, c(4, 7), c(2, 3)), items)
prior <- centpart::cp_calibrate(center, delta = 1, prob = 0.9, doubt = 0.25, seed = 1)
terms <- c("x1", "x2", "x3", "x4")

# These are not drawn from the prior: the spreads are fixed, and the clusters scatter about 0.2.
true_effects <- function() {
  clusters <- matrix(stats::rnorm(3 * 4, 0.2, 0.4), 3)
  matrix(clusters[truth, ] + stats::rnorm(12 * 4, 0, 0.2), 12, dimnames = list(items, terms))
}

# Two normal and two binary exposures about `level`. Shifting them by `beta` gives cases whose log
# odds ratios against unshifted controls are `beta`.
exposures <- function(level, beta = matrix(0, length(level), 4)) {
  n <- length(level)
  x <- cbind(
    matrix(stats::rnorm(2 * n, level + beta[, 1:2]), n),
    matrix(stats::rbinom(2 * n, 1, stats::plogis(level - 0.5 + beta[, 3:4])), n)
  )
  `colnames<-`(x, terms)
}

# Age is the time scale, in whole months, so there are delayed entry and ties. Hazards rise with
# age, and the site affects both them and the exposures.
simulate_cohort <- function(beta, n = 4000) {
  site <- sample(3, n, replace = TRUE)
  x <- exposures((site - 2) / 2)
  risks <- exp(tcrossprod(x, beta) + outer(site, stats::rnorm(12, 0, 0.3)))
  rates <- sweep(risks, 2, cases / colSums(risks) / 10, "*")
  entry <- sample(480:840, n, replace = TRUE)
  # The cumulative baseline hazard at age a is 20 exp((a - 60) / 20).
  age <- 60 + 20 * log(exp((entry / 12 - 60) / 20) + stats::rexp(n, rowSums(rates)) / 20)
  end <- entry + sample(24:180, n, replace = TRUE)
  cause <- apply(rates, 1, function(rate) sample(12, 1, prob = rate))
  data.frame(
    x, site, entry, exit = pmin(ceiling(12 * age), end),
    cause = factor(ifelse(12 * age <= end, cause, 0), 0:12, c("censored", items))
  )
}

# Sets have one to three cases and one to four controls, and an exposure level of their own.
simulate_matched <- function(beta) {
  item <- rep(1:12, ceiling(cases / 1.4))
  counts <- sample(3, length(item), replace = TRUE, prob = c(0.7, 0.2, 0.1))
  sizes <- counts + sample(4, length(item), replace = TRUE)
  set <- rep(seq_along(item), sizes)
  case <- sequence(sizes) <= counts[set]
  x <- exposures(stats::rnorm(length(item), 0, 0.7)[set], beta[item[set], ] * case)
  item <- items[item[set]]
  data.frame(x, set, case, item, subtype = ifelse(case, item, "none"))
}

separate_estimates <- function(fit_item) {
  fits <- lapply(stats::setNames(nm = items), function(item) suppressWarnings(fit_item(item)))
  estimate <- t(vapply(fits, stats::coef, numeric(4)))
  margin <- 1.96 * t(vapply(fits, function(fit) sqrt(diag(stats::vcov(fit))), numeric(4)))
  list(estimate = estimate, low = estimate - margin, high = estimate + margin)
}

# A formula in which coxph() finds Surv() and strata().
model_formula <- function(response, strata) {
  stats::reformulate(
    c(terms, sprintf("strata(%s)", strata)), response, env = asNamespace("survival")
  )
}

pooled_estimates <- function(formula, data, ...) {
  tools$posterior_estimates(suppressMessages(suppressWarnings(
    centpart::cp_fit(formula, data, prior, chains = 1, iter = 1300, warmup = 300, cores = 1, ...),
    classes = "centpart_warning_convergence"
  )))
}

one_replicate <- function(number) {
  set.seed(number)
  beta <- true_effects()
  cohort <- simulate_cohort(beta)
  matched <- simulate_matched(beta)
  estimates <- list(
    "cohort, cp_alike()" = pooled_estimates(
      model_formula(quote(Surv(entry, exit, cause)), "site"), cohort, family = "cox"
    ),
    "cohort, coxph()" = separate_estimates(function(item) {
      survival::coxph(model_formula(bquote(Surv(entry, exit, cause == .(item))), "site"), cohort)
    }),
    "matched, cp_alike()" = pooled_estimates(
      model_formula("subtype", "set"), matched, family = "clogit", control = "none"
    ),
    "matched, clogit()" = separate_estimates(function(item) {
      formula <- model_formula(quote(Surv(0 * case + 1, case)), "set")
      survival::coxph(formula, matched[matched$item == item, ], ties = "exact")
    })
  )
  groups <- list(rare = cases < 50, frequent = cases >= 50)
  cells <- expand.grid(items = names(groups), fit = names(estimates), stringsAsFactors = FALSE)
  cbind(cells, do.call(rbind, Map(function(group, fit) {
    tools$score(estimates[[fit]], beta, groups[[group]])
  }, cells$items, cells$fit)))
}

report <- function(rows) {
  title <- sprintf("%d replicates; Monte Carlo errors in brackets", length(unique(rows$replicate)))
  tools$print_by(title, rows, c("fit", "items"), function(part) {
    data.frame(
      coverage = tools$show_mean(part$coverage), "median error" = tools$show_mean(part$absolute),
      "median width" = tools$show_mean(part$width), check.names = FALSE
    )
  })
}

tools$run_study(replicates, one_replicate, report)
