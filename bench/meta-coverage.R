# The coverage of cp_meta()'s 95% intervals in a synthetic cohort whose outcomes overlap. Each
# outcome has its own logistic regression, and their joint covariance is the robust one.
#
#   Rscript bench/meta-coverage.R [REPLICATES] [PEOPLE]

sizes <- as.integer(commandArgs(trailingOnly = TRUE))
replicates <- if (length(sizes) > 0) sizes[1] else 200
people <- if (length(sizes) > 1) sizes[2] else 4000
center <- stats::setNames(rep(1:3, each = 4), sprintf("outcome%02d", 1:12))
risks <- rep(c(0.2, 0.08, 0.03, 0.012), 3)

# Log odds ratios, as outcomes by terms.
true_effects <- function(scenario) {
  noise <- function(rows, sd) matrix(stats::rnorm(2 * rows, 0, sd), rows)
  switch(scenario,
    alike = noise(3, 0.4)[center, ] + noise(12, 0.15),
    `no clusters` = noise(12, 0.3),
    `near zero` = noise(12, 0.03),
    `one wild` = replace(noise(12, 0.1), 2, 2.5)
  )
}

# A person's latent liabilities are correlated by 0.5, and by 0.8 within a group of outcomes. Their
# margins are logistic, so that each outcome's regression is right.
simulate_cohort <- function(effects) {
  x <- cbind(1, exposed = stats::rbinom(people, 1, 0.4), dose = stats::rnorm(people))
  correlation <- 0.5 + 0.3 * outer(center, center, "==") + diag(0.2, 12)
  liability <- matrix(stats::rnorm(people * 12), people) %*% chol(correlation)
  risk <- stats::plogis(x %*% rbind(stats::qlogis(risks), t(effects)))
  list(x = x, y = stats::pnorm(liability) < risk)
}

estimate_effects <- function(cohort) {
  x <- cohort$x
  fits <- lapply(seq_along(center), function(item) {
    fit <- stats::glm.fit(x, cohort$y[, item], family = stats::binomial())
    scores <- x * (cohort$y[, item] - fit$fitted.values)
    influence <- scores %*% solve(crossprod(x * sqrt(fit$weights)))
    list(estimate = fit$coefficients[-1], influence = influence[, -1])
  })
  covariance <- unname(crossprod(do.call(cbind, lapply(fits, `[[`, "influence"))))
  table <- data.frame(
    item = rep(names(center), each = 2), term = colnames(x)[-1],
    estimate = unlist(lapply(fits, `[[`, "estimate"), use.names = FALSE),
    std.error = sqrt(diag(covariance))
  )
  list(table = table, covariance = covariance)
}

run_replicate <- function(seed, scenario) {
  set.seed(seed)
  effects <- true_effects(scenario)
  given <- estimate_effects(simulate_cohort(effects))
  fit <- function(covariance) {
    suppressWarnings(classes = "centpart_warning", centpart::cp_meta(
      given$table, centpart::cp_prior(center, psi = 4), covariance, measure = "log odds ratio",
      chains = 1, iter = 1500, warmup = 500, cores = 1, seed = seed
    ))
  }
  robust <- fit(given$covariance)
  tables <- list(
    `robust covariance` = centpart::cp_effects(robust),
    `taken as independent` = centpart::cp_effects(fit(NULL)),
    unpooled = centpart::cp_unpooled(robust)
  )
  truth <- c(t(effects))
  vapply(tables, FUN.VALUE = numeric(4), function(table) {
    covered <- table$conf.low < truth & truth < table$conf.high
    rare <- rep(risks < 0.05, each = 2)
    c(mean(covered), mean(covered[rare]), covered[3], mean((table$estimate - truth)^2))
  })
}

# The standard error treats replicates, and not intervals, as independent.
summarise_scenario <- function(scenario) {
  runs <- vapply(seq_len(replicates), run_replicate, matrix(0, 4, 3), scenario = scenario)
  means <- rowMeans(runs, dims = 2)
  data.frame(
    scenario, method = colnames(means), coverage = 100 * means[1, ],
    std.error = 100 * apply(runs[1, , , drop = FALSE], 2, stats::sd) / sqrt(replicates),
    rare = 100 * means[2, ], wild = if (scenario == "one wild") 100 * means[3, ] else NA,
    rmse = sqrt(means[4, ])
  )
}

scenarios <- c("alike", "no clusters", "near zero", "one wild")
print(do.call(rbind, lapply(scenarios, summarise_scenario)), digits = 3, row.names = FALSE)
