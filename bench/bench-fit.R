# One timed fit for bench.R, which runs this file in a fresh process.
# Arguments: workload, program, iterations, sampler, seed, and the file for the result.

workloads <- new.env()
sys.source(system.file("workloads", "workloads.R", package = "centpart"), workloads)

# Each program gives its seconds, the kept draws of the number of clusters, its gradient passes, and
# a function for the kept draws of one item's coefficients (draws x terms).
fit_centpart <- function(workload, iter, sampler, seed, family) {
  loadNamespace("centpart")
  seconds <- system.time(
    fit <- suppressWarnings(centpart::cp_fit(
      workload$formula, workload$data, centpart::cp_prior(workload$center, workload$psi),
      group = workload$group, control = workload$control, family = family,
      coef_prior = centpart::cp_normal(0, 2), intercept_prior = centpart::cp_normal(0, 2),
      standardize = FALSE, sampler = sampler, chains = 1, cores = 1,
      iter = iter, warmup = iter %/% 5, seed = seed, progress = FALSE
    ))
  )[["elapsed"]]
  draws <- fit$draws
  list(
    seconds = seconds,
    clusters = draws$clusters,
    gradient_passes = c(fit$sampler_stats$gradient_passes, NA)[1],
    coefficients = function(item) {
      draws$beta[draws$first_row + draws$partition[, item] - 1, , drop = FALSE]
    }
  )
}

fit_cplogit <- function(workload, iter, seed) {
  gibbs <- getExportedValue("CPLogit", "gibbsLogitCP")
  data <- workloads$as_item_lists(workload)
  terms <- ncol(data$x[[1]])
  center <- match(workload$center, unique(workload$center)) - 1
  set.seed(seed)
  seconds <- system.time(
    fit <- gibbs(
      data$x, data$y, center, workload$psi,
      H = 7, H_upper = length(center), alpha = 1,
      a_prior = 0, tau_prior = 1 / 2, # a precision
      b_prior = numeric(terms), Q_prior = diag(2, terms), # a variance
      n_iter0 = iter
    )
  )[["elapsed"]]
  kept <- seq(iter %/% 5 + 1, iter)
  list(
    seconds = seconds,
    clusters = apply(fit$clustering[, kept], 2, function(labels) length(unique(labels))),
    gradient_passes = NA,
    coefficients = function(item) {
      # Its labels count from 0, and its coefficients are clusters x terms x iterations.
      cluster <- fit$clustering[item, kept] + 1
      vapply(seq_len(terms), function(j) fit$beta[cbind(cluster, j, kept)], numeric(length(kept)))
    }
  )
}

# posterior warns when it caps the effective size of an antithetic chain.
ess <- function(x) suppressWarnings(posterior::ess_bulk(x))

arguments <- commandArgs(trailingOnly = TRUE)
workload <- workloads[[paste0("workload_", arguments[1])]]()
iter <- as.integer(arguments[3])
seed <- as.integer(arguments[5])
fit <- switch(arguments[2],
  centpart = fit_centpart(workload, iter, arguments[4], seed, "binomial"),
  multinomial = fit_centpart(workload, iter, arguments[4], seed, "multinomial"),
  CPLogit = fit_cplogit(workload, iter, seed)
)
sizes <- unlist(lapply(seq_along(workload$center), function(i) apply(fit$coefficients(i), 2, ess)))
saveRDS(
  list(
    seconds = fit$seconds, median = stats::median(sizes), least = min(sizes),
    clusters = ess(fit$clusters), mean_clusters = mean(fit$clusters),
    gradient_passes = fit$gradient_passes
  ),
  arguments[6]
)
