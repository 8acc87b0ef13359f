# Whether intervals cover on real data. Each method fits a random quarter of the people, and its
# estimates are compared with those of glm() on the other three quarters.
#
#   Rscript bench/holdout.R [workload ...] [splits=12]
#
# A workload has shared controls, and is a name in workloads.R or an .rds file that holds a list
# like theirs. Only the effects that the larger part measures with a standard error under 0.3 count.
# A gap is covered if it is within 1.96 of both standard errors combined, and the root mean square
# error has the larger part's variance taken off.

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
for (file in c("workloads.R", "study-tools.R")) sys.source(file.path(folder, file), tools)

outcome_of <- function(workload) workload$data[[all.vars(workload$formula)[1]]]

# One logistic regression for each item against the controls.
separate_fits <- function(workload) {
  x <- stats::model.matrix(workload$formula, workload$data)
  outcome <- outcome_of(workload)
  do.call(rbind, lapply(names(workload$center), function(item) {
    rows <- outcome %in% c(item, workload$control)
    data <- list(y = outcome[rows] == item, x = x[rows, ])
    fit <- suppressWarnings(stats::glm(y ~ 0 + x, stats::binomial(), data))
    data.frame(
      item, term = colnames(x), estimate = stats::coef(fit), se = sqrt(diag(stats::vcov(fit)))
    )[-1, ]
  }))
}

posterior_fit <- function(workload, prior, seed, ...) {
  fit <- tools$fit_workload(workload, prior = prior, chains = 1, iter = 1200, seed = seed, ...)
  draws <- as.matrix(fit, "beta")
  data.frame(
    expand.grid(item = fit$items, term = fit$terms),
    estimate = colMeans(draws), se = apply(draws, 2, stats::sd)
  )
}

# The workload on some rows, without the items that have no case among them.
take_rows <- function(workload, rows) {
  workload$data <- workload$data[rows, ]
  workload$center <- workload$center[names(workload$center) %in% outcome_of(workload)]
  workload
}

one_split <- function(workload, psi, seed) {
  set.seed(seed)
  quarter <- sample(nrow(workload$data), nrow(workload$data) %/% 4)
  part <- take_rows(workload, quarter)
  truth <- separate_fits(take_rows(workload, -quarter))
  truth <- truth[!is.na(truth$se) & truth$se < 0.3, ]
  alike <- function(prior) posterior_fit(part, prior, seed, coef_prior = centpart::cp_alike())
  one_group <- stats::setNames(rep(1, length(part$center)), names(part$center))
  fits <- list(
    `alike, with doubt` = alike(centpart::cp_prior(part$center, psi, doubt = 0.25)),
    `alike, one cluster` = alike(centpart::cp_prior(one_group, Inf)),
    `identical clusters` = posterior_fit(
      part, centpart::cp_prior(part$center, psi), seed, family = "binomial"
    ),
    `separate fits` = separate_fits(part)
  )
  do.call(rbind, lapply(names(fits), function(method) {
    both <- merge(fits[[method]], truth, by = c("item", "term"))
    gap <- both$estimate.x - both$estimate.y
    data.frame(
      method, effects = nrow(both), squared = mean(gap^2 - both$se.y^2),
      coverage = mean(abs(gap) < 1.96 * sqrt(both$se.x^2 + both$se.y^2))
    )
  }))
}

arguments <- commandArgs(trailingOnly = TRUE)
splits <- as.integer(c(sub(".*=", "", grep("^splits=", arguments, value = TRUE)), 12)[1])
chosen <- arguments[!startsWith(arguments, "splits=")]
for (name in if (length(chosen) > 0) chosen else "real") {
  workload <- tools$load_workload(name)
  psi <- centpart::cp_calibrate(workload$center, delta = 0.8, prob = 0.9, seed = 1)$psi
  rows <- do.call(rbind, lapply(seq_len(splits), one_split, workload = workload, psi = psi))
  title <- sprintf("%s: %d splits, with standard errors over them", basename(name), splits)
  tools$print_by(title, rows, "method", function(part) {
    list(
      effects = round(mean(part$effects)), RMSE = tools$show_root(part$squared),
      `coverage %` = tools$show_mean(100 * part$coverage, 1)
    )
  })
}
