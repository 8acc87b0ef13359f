# One timed fit for bench.R, which runs this file in a fresh process.
# Arguments: workload, program, iterations, seed, the file for the result, and Stan's program.

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
for (file in c("workloads.R", "stan.R")) sys.source(file.path(folder, file), tools)

# Each program gives its seconds, its passes over the data, and its kept draws of the items'
# coefficients as a matrix with a row for each draw.
fit_centpart <- function(workload, iter, seed, prior, ...) {
  force(prior)
  seconds <- system.time(
    fit <- tools$fit_workload(
      workload, prior = prior, ..., standardize = FALSE, chains = 1, cores = 1, iter = iter,
      warmup = iter %/% 5, seed = seed
    )
  )[["elapsed"]]
  passes <- fit$sampler_stats$gradient_passes + fit$sampler_stats$value_passes
  list(seconds = seconds, passes = passes, beta = as.matrix(fit, "beta"))
}

fit_identical <- function(workload, iter, seed, family) {
  fit_centpart(
    workload, iter, seed, centpart::cp_prior(workload$center, workload$psi),
    family = family, intercept_prior = centpart::cp_normal(0, 2)
  )
}

fit_alike <- function(workload, iter, seed, psi) {
  prior <- centpart::cp_prior(workload$center, psi)
  fit_centpart(workload, iter, seed, prior, coef_prior = centpart::cp_alike())
}

fit_cplogit <- function(workload, iter, seed) {
  gibbs <- getExportedValue("CPLogit", "gibbsLogitCP")
  data <- tools$as_item_lists(workload)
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
  # Its labels count from 0, and its coefficients are clusters x terms x iterations.
  cells <- expand.grid(item = seq_along(center), term = seq_len(terms))
  beta <- mapply(
    function(item, term) fit$beta[cbind(fit$clustering[item, kept] + 1, term, kept)],
    cells$item, cells$term
  )
  list(seconds = seconds, passes = NA, beta = beta)
}

arguments <- commandArgs(trailingOnly = TRUE)
workload <- tools$load_workload(arguments[1])
iter <- as.integer(arguments[3])
seed <- as.integer(arguments[4])
fit <- switch(sub(", earlier$", "", arguments[2]),
  `alike, fixed` = fit_alike(workload, iter, seed, Inf),
  alike = fit_alike(workload, iter, seed, as.numeric(Sys.getenv("BENCH_PSI", workload$psi))),
  `identical, binomial` = fit_identical(workload, iter, seed, "binomial"),
  `identical, multinomial` = fit_identical(workload, iter, seed, "multinomial"),
  Stan = tools$run_stan(arguments[6], workload, iter, seed),
  CPLogit = fit_cplogit(workload, iter, seed)
)
# posterior warns when it caps the effective size of an antithetic chain.
sizes <- suppressWarnings(apply(fit$beta, 2, posterior::ess_bulk))
saveRDS(
  list(
    seconds = fit$seconds, median = stats::median(sizes), least = min(sizes), passes = fit$passes
  ),
  arguments[5]
)
