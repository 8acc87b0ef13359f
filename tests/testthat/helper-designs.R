# Synthetic cohorts and matched studies of the items a, b and c, and answers about them that owe
# nothing to the package's likelihoods.

design_center <- c(a = 1, b = 1, c = 2)

# With tied times, delayed entry, strata, weights and an offset. It serves both layouts.
cohort_data <- function(rows = 240, seed = 1) {
  withr::with_seed(seed, {
    data <- data.frame(
      x = stats::rnorm(rows), z = stats::rbinom(rows, 1, 0.4), site = sample(3, rows, TRUE),
      w = sample(c(1, 1, 1, 2), rows, TRUE), known = stats::rnorm(rows, 0, 0.3),
      start = sample(0:20, rows, TRUE) * stats::rbinom(rows, 1, 0.6),
      outcome = rep_len(c("a", "b", "c"), rows)
    )
    rates <- cbind(3, exp(outer(data$x, c(0.8, 0.4, -0.3))))
    data$stop <- data$start + ceiling(stats::rexp(rows, rowSums(rates) / 60))
    cause <- apply(rates, 1, function(rate) sample(4, 1, prob = rate))
    data$cause <- factor(cause, 1:4, c("none", "a", "b", "c"))
    data$status <- as.integer(cause > 1)
    data
  })
}

# Sets of 2 to `largest` people with one or more cases. It serves both layouts.
matched_data <- function(sets = 45, largest = 7, seed = 1) {
  withr::with_seed(seed, {
    sizes <- 1 + sample.int(largest - 1, sets, TRUE)
    set <- rep(seq_len(sets), sizes)
    cases <- ceiling(stats::runif(sets)^2 * (sizes - 1))
    data <- data.frame(set, case = as.integer(sequence(sizes) <= cases[set]))
    data$outcome <- c("a", "b", "c")[set %% 3 + 1]
    data$subtype <- ifelse(data$case == 1, data$outcome, "none")
    data$x <- stats::rnorm(length(set), set %% 5 + data$case * c(0.8, 0.4, -0.3)[set %% 3 + 1])
    data$z <- stats::rnorm(length(set))
    data$known <- stats::rnorm(length(set), 0, 0.3)
    data[sample(nrow(data)), ]
  })
}

# cp_fit() sees the caller's own expressions, as `subset` and `weights` need.
design_fit <- function(formula, data, ...) {
  given <- as.list(match.call(expand.dots = FALSE)$...)
  defaults <- list(
    formula = formula, data = data, prior = cp_prior(design_center, 2), chains = 1, iter = 20,
    seed = 1, family = if (is.null(data[["set"]])) "cox" else "clogit"
  )
  call <- as.call(c(quote(cp_fit), defaults[setdiff(names(defaults), names(given))], given))
  suppressWarnings(
    eval(call, parent.frame()),
    classes = paste0("centpart_warning_", c("convergence", "identical"))
  )
}

# coxph(), held at `beta` unless that is NULL. `clogit()` is coxph() with one time and exact ties.
survival_fit <- function(formula, data, beta = NULL, ...) {
  environment(formula) <- asNamespace("survival")
  held <- if (!is.null(beta)) list(init = beta, iter.max = 0)
  do.call(survival::coxph, c(list(formula, data, model = TRUE, ...), held))
}

cohort_coxph <- function(data, item, beta = NULL, stacked = FALSE) {
  if (stacked) data <- data[data$outcome == item, ] else data$status <- data$cause == item
  formula <- Surv(start, stop, status) ~ x + z + strata(site) + offset(known)
  survival_fit(formula, data, beta, weights = data$w)
}

matched_coxph <- function(data, item, beta = NULL) {
  formula <- Surv(1 + 0 * case, case) ~ x + z + strata(set) + offset(known)
  survival_fit(formula, data[data$outcome == item, ], beta, ties = "exact")
}

# The log density that Java reports, less the log prior, must differ from `log_lik(item, beta)`
# summed over the items by one constant. The fit has a fixed partition and cp_normal(0, 2).
expect_sampled_likelihood <- function(fit, log_lik) {
  gaps <- vapply(1:4, function(draw) {
    beta <- t(vapply(1:3, function(item) item_coefficients(fit, item, draw), numeric(2)))
    total <- sum(vapply(1:3, function(item) log_lik(fit$items[item], beta[item, ]), 0))
    c(gap = as.matrix(fit, "lp__")[draw] + sum(unique(beta)^2) / 4 - total, total = total)
  }, numeric(2))
  expect_gt(diff(range(gaps["total", ])), 0.1)
  expect_lt(diff(range(gaps["gap", ])), 1e-8)
}

# The exact posterior of a model with one term, by quadrature, under cp_alike() or else
# cp_normal(0, 2), with cp_dp(1) and psi 2. `log_lik(item, beta)` is smooth, so a spline fills in.
exact_one_term <- function(log_lik, alike) {
  grid <- seq(-7, 7, by = 0.1)
  knots <- c(-7, -5, -3.5, seq(-2.4, 2.4, by = 0.3), 3.5, 5, 7)
  likelihood <- vapply(names(design_center), function(item) {
    values <- vapply(knots, function(beta) log_lik(item, beta), 0)
    exp(stats::spline(knots, values - max(values), xout = grid)$y)
  }, grid)
  levels <- if (alike) {
    list(within = scale_nodes(0.5, grid), between = scale_nodes(1, grid))
  } else {
    lapply(c(within = 1e-9, between = sqrt(2)), function(sd) list(smoother(sd, grid)))
  }
  mean <- if (alike) stats::dnorm(grid, 0, sqrt(2)) else abs(grid) < 0.01
  brute <- brute_prior(list(centers = list(design_center)))
  evidence <- function(likelihood) {
    brute$probability(2) * Reduce(`+`, lapply(levels$within, function(within) {
      items <- within$kernel %*% likelihood
      within$weight * apply(brute$partitions, 1, partition_evidence, items, levels$between, mean)
    }))
  }
  total <- evidence(likelihood)
  moment <- function(power) {
    vapply(1:3, function(item) {
      likelihood[, item] <- likelihood[, item] * grid^power
      sum(evidence(likelihood)) / sum(total)
    }, 0)
  }
  list(
    partitions = brute$partitions, probability = proportions(total),
    moments = c(moment(1), moment(2))
  )
}

partition_evidence <- function(labels, items, between, mean) {
  product <- function(x, among = seq_len(ncol(x))) Reduce(`*`, lapply(among, function(j) x[, j]))
  clusters <- vapply(unique(labels), function(k) product(items, which(labels == k)), items[, 1])
  sum(vapply(between, function(b) b$weight * sum(mean * product(b$kernel %*% clusters)), 0))
}

smoother <- function(sd, grid, weight = 1) {
  lattice <- sum(stats::dnorm(-1000:1000 / 10, 0, sd))
  list(kernel = stats::dnorm(outer(grid, grid, "-"), 0, sd) / lattice, weight = weight)
}

# A half-normal times exp(N(0, 0.25)), by the trapezoid rule in its logarithm. The grid cannot tell
# the scales below 0.03 apart, so they make one node.
scale_nodes <- function(scale, grid) {
  logs <- seq(-15, 3, by = 0.75)
  z <- seq(-5, 5, by = 0.25)
  half <- exp(outer(logs, z / 2, "-")) / scale
  weights <- proportions(drop((half * stats::dnorm(half)) %*% stats::dnorm(z)))
  merged <- rowsum(weights, pmax(logs, -3.75))
  Map(smoother, exp(unique(pmax(logs, -3.75))), list(grid), merged)
}

# The quadrature agrees with one on grids half as wide to 0.001.
expect_exact_one_term <- function(fit, exact) {
  expect_partition_law(fit, exact$partitions, exact$probability)
  draws <- as.matrix(fit, sprintf("beta[%s,x]", fit$items))
  expect_chain_means(cbind(draws, draws^2), exact$moments, least_error = 0.001)
}
