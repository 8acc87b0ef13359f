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

# Each scenario gives the items' log odds ratios from those of identical clusters.
scenarios <- list(
  identical = function(beta, truth) beta,
  alike = function(beta, truth) beta + stats::rnorm(length(beta), 0, 0.25),
  absent = function(beta, truth) replace(beta, TRUE, stats::rnorm(length(beta), 0, 0.4)),
  # One cluster's effect in five is real, and about it the cluster's items are alike.
  sparse = function(beta, truth) {
    cluster <- match(truth, unique(truth))
    real <- matrix(stats::runif(max(cluster) * exposures) < 0.2, ncol = exposures)[cluster, ]
    means <- matrix(stats::rnorm(max(cluster) * exposures, 0, 0.8), ncol = exposures)[cluster, ]
    replace(beta, TRUE, real * (means + stats::rnorm(length(beta), 0, 0.25)))
  }
)

simulate <- function(scenario, seed) {
  set.seed(seed)
  sim <- centpart::cp_simulate("birth_defects", exposures = exposures)
  sim$beta <- scenarios[[scenario]](sim$beta, sim$truth)
  log_odds <- stats::qlogis(colMeans(sim$data[sim$data$outcome == "control", -1]))
  shift <- rbind(control = 0, sim$beta)[sim$data$outcome, ]
  sim$data[-1] <- stats::rbinom(length(shift), 1, stats::plogis(sweep(shift, 2, log_odds, "+")))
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

# One glm() for each item against the controls. Intervals are Wald's.
glm_estimates <- function(sim) {
  x <- as.matrix(sim$data[-1])
  pattern <- drop(x %*% 2^seq_len(ncol(x)))
  x <- x[match(sort(unique(pattern)), pattern), ]
  count <- function(outcome) rowsum(as.numeric(sim$data$outcome == outcome), pattern)
  fits <- lapply(names(sim$truth), function(item) {
    data <- list(counts = cbind(count(item), count("control")), x = x)
    # With a few cases an exposure is often absent from all; glm() warns, and the estimate counts.
    fit <- suppressWarnings(stats::glm(counts ~ x, stats::binomial(), data))
    cbind(stats::coef(fit), stats::confint.default(fit))[-1, ]
  })
  column <- function(j) t(vapply(fits, function(fit) fit[, j], numeric(exposures)))
  list(estimate = column(1), low = column(2), high = column(3))
}

psi <- centpart::cp_calibrate(simulate("identical", 1)$truth, 0.8, prob = 0.9, seed = 1)$psi

one_scenario <- function(scenario, seed) {
  sim <- simulate(scenario, seed)
  experts <- expert_groupings(sim$truth)
  if (scenario == "absent") experts <- list(any = experts$right)
  scored <- function(method, expert, estimates) {
    classes <- list(rare = tools$rare, frequent = !tools$rare)
    scores <- do.call(rbind, lapply(classes, tools$score, estimates = estimates, beta = sim$beta))
    data.frame(scenario, method, expert, items = names(classes), scores)
  }
  bayes <- function(method, expert, prior, ...) {
    fit <- tools$quiet_fit(sim, prior, chains = 1, iter = 1100, warmup = 300, seed = seed, ...)
    scored(method, expert, tools$posterior_estimates(fit))
  }
  alike <- function(...) bayes(..., family = "multinomial", coef_prior = centpart::cp_alike())
  by_expert <- lapply(names(experts), function(expert) {
    center <- experts[[expert]]
    rbind(
      alike("alike, with doubt", expert, centpart::cp_prior(center, psi, doubt = 0.25)),
      bayes("identical clusters", expert, centpart::cp_prior(center, psi))
    )
  })
  rbind(
    do.call(rbind, by_expert),
    alike("alike, psi = 0", "none", centpart::cp_prior(sim$truth, 0)),
    alike("alike, one cluster", "none", centpart::cp_prior(list(all = names(sim$truth)), Inf)),
    scored("separate glm()", "none", glm_estimates(sim))
  )
}

one_replicate <- function(seed) do.call(rbind, lapply(names(scenarios), one_scenario, seed))

report <- function(rows) {
  cat(length(unique(rows$replicate)), "replicates; psi", round(psi, 1), "\n")
  cat("Monte Carlo standard errors are in brackets.\n")
  key <- function(x, ...) do.call(paste, x[c("replicate", "scenario", "items", ...)])
  free <- rows[rows$method == "alike, psi = 0", ]
  rows$free <- free$squared[match(key(rows), key(free))]
  paper <- rows[rows$method == "identical clusters", ]
  rows$paper <- paper$squared[match(key(rows, "expert"), key(paper, "expert"))]
  # The methods see the same data, so the error of a ratio comes from paired differences.
  show_ratio <- function(squares, others) {
    ratio <- sqrt(mean(squares) / mean(others))
    paired <- squares / mean(squares) - others / mean(others)
    if (is.na(ratio)) "" else tools$with_error(ratio, ratio * tools$standard_error(paired) / 2, 2)
  }
  summarise <- function(part) {
    list(
      RMSE = tools$show_root(part$squared), `over identical` = show_ratio(part$squared, part$paper),
      `over psi = 0` = show_ratio(part$squared, part$free),
      `coverage %` = tools$show_mean(100 * part$coverage, 1),
      width = round(mean(part$width), 2),
      `false exclusion %` = if (part$scenario[1] == "sparse") {
        tools$show_mean(100 * part$false_exclusion, 1)
      } else {
        ""
      }
    )
  }
  for (scenario in unique(rows$scenario)) {
    for (items in unique(rows$items)) {
      part <- rows[rows$scenario == scenario & rows$items == items, ]
      title <- sprintf("Clusters %s; %s items", scenario, items)
      tools$print_by(title, part, c("method", "expert"), summarise)
    }
  }
}

tools$run_study(replicates, one_replicate, report)
