# The simulation study of docs/simulation-study.md: the error and coverage of log odds ratios.
#
#   make study
#   Rscript bench/study.R run FROM TO FILE    some replicates, for a run in parts
#   Rscript bench/study.R report FILE...

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
tools <- new.env()
sys.source(file.path(dirname(script), "study-tools.R"), tools)

replicates <- 30
exposures <- 8

# In the scenario "approximate", each item's log odds ratios depart from its cluster's.
simulate <- function(scenario, seed) {
  set.seed(seed)
  sim <- centpart::cp_simulate("birth_defects", exposures = exposures)
  if (scenario == "approximate") {
    sim$beta <- sim$beta + stats::rnorm(length(sim$beta), 0, 0.25)
    log_odds <- stats::qlogis(colMeans(sim$data[sim$data$outcome == "control", -1]))
    shift <- rbind(control = 0, sim$beta)[sim$data$outcome, ]
    sim$data[-1] <- stats::rbinom(length(shift), 1, stats::plogis(sweep(shift, 2, log_odds, "+")))
  }
  sim
}

# All three keep the sizes of the true clusters, so that one calibration serves them.
expert_groupings <- function(truth) {
  repeat {
    moved <- sample(length(truth), 6)
    partly <- replace(truth, moved, truth[moved[c(2:6, 1)]])
    if (all(partly[moved] != truth[moved])) break
  }
  list(right = truth, partly = partly, wrong = replace(truth, seq_along(truth), sample(truth)))
}

# One glm() for each group: its cases together, against the controls. Intervals are Wald's.
glm_estimates <- function(sim, groups) {
  x <- as.matrix(sim$data[-1])
  pattern <- drop(x %*% 2^seq_len(ncol(x)))
  x <- x[match(sort(unique(pattern)), pattern), ]
  count <- function(outcomes) rowsum(as.numeric(sim$data$outcome %in% outcomes), pattern)
  fits <- lapply(split(names(sim$truth), groups), function(items) {
    data <- list(counts = cbind(count(items), count("control")), x = x)
    # With a few cases an exposure is often absent from all; glm() warns, and the estimate counts.
    fit <- suppressWarnings(stats::glm(counts ~ x, stats::binomial(), data))
    cbind(stats::coef(fit), stats::confint.default(fit))[-1, ]
  })[as.character(groups)]
  column <- function(j) t(vapply(fits, function(fit) fit[, j], numeric(exposures)))
  list(estimate = column(1), low = column(2), high = column(3))
}

psi <- centpart::cp_calibrate(simulate("exact", 1)$truth, delta = 0.8, prob = 0.9, seed = 1)$psi

one_scenario <- function(scenario, seed) {
  sim <- simulate(scenario, seed)
  experts <- expert_groupings(sim$truth)
  apart <- replace(sim$truth, seq_along(sim$truth), names(sim$truth))
  scored <- function(method, expert, estimates, rhat = NA) {
    classes <- list(rare = tools$rare, common = !tools$rare)
    if (expert %in% c("none", "partly")) classes$misplaced <- experts$partly != sim$truth
    scores <- do.call(rbind, lapply(classes, tools$score, estimates = estimates, beta = sim$beta))
    data.frame(scenario, method, expert, items = names(classes), scores, rhat)
  }
  bayes <- function(method, expert, center, psi, ...) {
    prior <- centpart::cp_prior(center, psi)
    fit <- tools$quiet_fit(sim, prior, chains = 2, iter = 600, warmup = 200, seed = seed, ...)
    table <- centpart::cp_diagnostics(fit)
    rhat <- max(table$rhat[startsWith(table$variable, "beta")])
    scored(method, expert, tools$posterior_estimates(fit), rhat)
  }
  by_expert <- lapply(names(experts), function(expert) {
    center <- experts[[expert]]
    rbind(
      scored("fixed, glm()", expert, glm_estimates(sim, center)),
      bayes("fixed, with prior", expert, center, Inf),
      bayes("centered", expert, center, psi),
      bayes("centered, multinomial", expert, center, psi, family = "multinomial")
    )
  })
  rbind(
    scored("separate, glm()", "none", glm_estimates(sim, apart)),
    bayes("separate, with prior", "none", apart, Inf),
    scored("pooled, glm()", "none", glm_estimates(sim, rep(1, length(apart)))),
    bayes("DP", "none", sim$truth, 0),
    do.call(rbind, by_expert)
  )
}

one_replicate <- function(seed) {
  rbind(one_scenario("exact", seed), one_scenario("approximate", seed))
}

report <- function(rows) {
  cat(length(unique(rows$replicate)), "replicates; psi", round(psi, 1), "\n")
  cat("Monte Carlo standard errors are in brackets.\n")
  plain <- rows[rows$method == "DP", ]
  key <- function(x) paste(x$replicate, x$scenario, x$items)
  rows$plain <- plain$squared[match(key(rows), key(plain))]
  summarise <- function(part) {
    # The methods see the same data, so the error of a ratio comes from paired differences.
    ratio <- sqrt(mean(part$squared) / mean(part$plain))
    paired <- part$squared / mean(part$squared) - part$plain / mean(part$plain)
    list(
      RMSE = tools$show_root(part$squared),
      `over DP's` = tools$with_error(ratio, ratio * tools$standard_error(paired) / 2, 2),
      `median error` = tools$show_mean(part$absolute),
      `coverage %` = tools$show_mean(100 * part$coverage, 1), width = tools$show_mean(part$width, 2)
    )
  }
  for (scenario in unique(rows$scenario)) {
    for (items in unique(rows$items)) {
      title <- sprintf("Clusters %s; %s items", scenario, items)
      part <- rows[rows$scenario == scenario & rows$items == items, ]
      tools$print_by(title, part, c("expert", "method"), summarise)
    }
  }
  fits <- rows[rows$items == "rare" & !is.na(rows$rhat), ]
  tools$print_by("The greatest R-hat of a fit's coefficients", fits, "method", function(part) {
    list(
      fits = nrow(part), median = round(stats::median(part$rhat), 3),
      greatest = round(max(part$rhat), 3), `above 1.05` = sum(part$rhat > 1.05)
    )
  })
}

tools$run_study(replicates, one_replicate, report)
