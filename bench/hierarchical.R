# cp_hierarchical() against the fixed prior, on 90 exposures whose effects differ modestly between
# five clusters. docs/simulation-study.md has the results.
#
#   Rscript bench/hierarchical.R
#   Rscript bench/hierarchical.R run FROM TO FILE    some replicates, for a run in parts
#   Rscript bench/hierarchical.R report FILE...

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
tools <- new.env()
sys.source(file.path(dirname(script), "study-tools.R"), tools)

replicates <- 3

# The chains start at the center, in one cluster and with every item apart.
one_fit <- function(sim, name, coef_prior, seed) {
  seconds <- system.time(fit <- tools$quiet_fit(
    sim, centpart::cp_prior(sim$center, 22),
    coef_prior = coef_prior, chains = 3, iter = 1000, seed = seed
  ))[["elapsed"]]
  table <- centpart::cp_diagnostics(fit)
  slopes <- table[startsWith(table$variable, "beta"), ]
  scale <- table[match("coef_scale", table$variable), ]
  data.frame(
    prior = name, tools$score(tools$posterior_estimates(fit), sim$beta, TRUE),
    clusters = mean(fit$draws$clusters),
    from_truth = centpart::cp_distance(centpart::cp_partition(fit), sim$truth),
    rhat = max(slopes$rhat), ess = min(slopes$ess_bulk), gap = fit$diagnostics$disagreement$gap,
    scale = if (is.null(fit$draws$coef_scale)) NA else mean(fit$draws$coef_scale),
    scale_rhat = scale$rhat, scale_ess = scale$ess_bulk, seconds
  )
}

one_replicate <- function(seed) {
  sim <- centpart::cp_simulate("birth_defects", effect_sd = 0.3, seed = seed)
  rbind(
    one_fit(sim, "cp_normal(0, 2)", centpart::cp_normal(0, 2), seed),
    one_fit(sim, "cp_hierarchical()", centpart::cp_hierarchical(), seed)
  )
}

report <- function(rows) {
  cat(length(unique(rows$replicate)), "replicates; Monte Carlo standard errors are in brackets.\n")
  tools$print_by("Estimates", rows, "prior", function(part) {
    list(
      clusters = tools$show_mean(part$clusters, 1),
      `VI from truth` = tools$show_mean(part$from_truth, 2), RMSE = tools$show_root(part$squared),
      `coverage %` = tools$show_mean(100 * part$coverage, 1), scale = tools$show_mean(part$scale)
    )
  })
  cat("\nMixing: the worst coefficient, the widest gap between chains' similarities, the scale\n")
  columns <- c("replicate", "prior", "rhat", "ess", "gap", "scale_rhat", "scale_ess", "seconds")
  print(rows[order(rows$prior), columns], digits = 4, row.names = FALSE)
}

tools$run_study(replicates, one_replicate, report)
