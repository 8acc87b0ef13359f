# What the simulation studies share: running replicates in parts, and scoring estimates.

library(centpart)
options(width = 120)

# Items with fewer than 50 cases: 11 of the 26.
rare <- centpart::heart_defects$cases < 50

# An estimator gives matrices of items by terms: `estimate`, and a 95% interval `low` to `high`.
posterior_estimates <- function(fit) {
  table <- cp_effects(fit)
  shape <- function(x) tapply(x, table[c("item", "term")], identity)[fit$items, fit$terms]
  lapply(list(estimate = table$estimate, low = table$conf.low, high = table$conf.high), shape)
}

# The scripts judge a fit by the truth, and not by its own cautions.
quiet_fit <- function(sim, prior, ...) {
  suppressMessages(suppressWarnings(
    cp_fit(sim$formula, sim$data, prior, control = sim$control, progress = FALSE, ...),
    classes = "centpart_warning"
  ))
}

score <- function(estimates, beta, items) {
  error <- (estimates$estimate - beta)[items, ]
  data.frame(
    squared = mean(error^2), absolute = stats::median(abs(error)),
    coverage = mean((estimates$low <= beta & beta <= estimates$high)[items, ]),
    false_exclusion = mean((estimates$low > 0 | estimates$high < 0)[items, ][beta[items, ] == 0]),
    width = stats::median((estimates$high - estimates$low)[items, ])
  )
}

# Replicates are independent, so the Monte Carlo errors come from their spread.
standard_error <- function(x) stats::sd(x) / sqrt(length(x))

with_error <- function(value, error, digits) sprintf("%.*f (%.*f)", digits, value, digits, error)

show_mean <- function(x, digits = 3) with_error(mean(x), standard_error(x), digits)

show_root <- function(squares) {
  root <- sqrt(mean(squares))
  with_error(root, standard_error(squares) / (2 * root), 3)
}

# One row for each combination of the columns `by`, in order of first appearance.
print_by <- function(title, rows, by, summarise) {
  key <- do.call(paste, rows[by])
  parts <- lapply(split(rows, factor(key, unique(key))), function(part) {
    data.frame(part[1, by, drop = FALSE], summarise(part), check.names = FALSE)
  })
  cat("\n", title, "\n", sep = "")
  print(do.call(rbind, parts), row.names = FALSE, right = FALSE)
}

# With no arguments, runs all replicates and reports. `run FROM TO FILE` saves some of them, and
# `report FILE...` reports on saved ones. A replicate depends on its number alone.
run_study <- function(replicates, one_replicate, report) {
  run <- function(numbers) {
    do.call(rbind, lapply(numbers, function(number) {
      message("Replicate ", number)
      cbind(replicate = number, one_replicate(number))
    }))
  }
  arguments <- commandArgs(trailingOnly = TRUE)
  if (length(arguments) == 0) {
    report(run(seq_len(replicates)))
  } else if (arguments[1] == "run" && length(arguments) == 4) {
    saveRDS(run(seq(as.integer(arguments[2]), as.integer(arguments[3]))), arguments[4])
  } else if (arguments[1] == "report" && length(arguments) > 1) {
    parts <- lapply(arguments[-1], readRDS)
    if (anyDuplicated(unlist(lapply(parts, function(part) unique(part$replicate))))) {
      stop("A replicate is in more than one file.", call. = FALSE)
    }
    report(do.call(rbind, parts))
  } else {
    stop("Give no arguments, `run FROM TO FILE` or `report FILE...`.", call. = FALSE)
  }
}
