# Simulation-based calibration with 20 items and 10 covariates, or 3 for the alike model.
# Parameters are drawn from the prior and data from the model. If the sampler is right, the rank of
# each true value among its posterior draws is uniform.
#
#   Rscript bench/sbc.R [model ...] [runs=200] [keep=folder]
#
# With `keep`, finished runs are stored in that folder, and a later call goes on from them. Empty it
# when the package changes. The script fails if a model's ranks are not uniform, or if those of the
# `wrong` model, which is fitted with twice the true prior variance, seem to be.

library(centpart)

items <- sprintf("i%02d", 1:20)
rows_per_item <- round(exp(seq(log(8), log(120), length.out = 20)))
prior <- cp_prior(stats::setNames(rep(1:4, 5), items), psi = 10)
variance <- 0.25
kept_draws <- 99
thin <- 10
false_alarms <- 0.01

logistic <- list(coef_prior = cp_normal(0, variance), intercept_prior = cp_normal(-1, 1))
models <- list(
  binomial = c(logistic, group = "item"),
  multinomial = list(
    family = "multinomial", control = "control",
    coef_prior = cp_normal(0, variance), intercept_prior = cp_normal(-3, 0.5)
  ),
  alike = list(
    family = "multinomial", control = "control", common = ~z, common_prior = cp_normal(0, 1),
    coef_prior = cp_alike(cp_normal(0, variance), within = 0.3, between = 0.5),
    intercept_prior = cp_normal(-3, 0.5)
  ),
  hierarchical = list(
    group = "item", common = ~z, common_prior = cp_normal(0, 1), intercept_prior = cp_normal(-1, 1),
    coef_prior = cp_hierarchical(cp_normal(0, variance), scale = 0.5)
  ),
  gaussian = c(logistic, list(
    group = "item", family = "gaussian", variance_prior = cp_inverse_gamma(3, 2)
  )),
  wrong = list(
    group = "item", coef_prior = cp_normal(0, 2 * variance), intercept_prior = cp_normal(-1, 1)
  )
)

is_multinomial <- function(model) identical(models[[model]]$family, "multinomial")

# Of the ten columns of draw_data(), a rare binary one comes first and a normal one last.
columns_of <- function(model) if (model == "alike") c(1, 5, 10) else 1:10

draw_alike_truth <- function() {
  labels <- cp_sample(prior, 1)[1, ]
  stated <- models$alike$coef_prior
  scales <- function(scale) abs(stats::rnorm(1, 0, scale)) * exp(stats::rnorm(3, 0, stated$spread))
  about <- function(means, sd) means + stats::rnorm(length(means), 0, rep(sd, each = nrow(means)))
  truth <- list(
    labels = labels, within = scales(stated$within), between = scales(stated$between),
    mean = stats::rnorm(3, 0, sqrt(variance)), intercept = stats::rnorm(20, -3, sqrt(0.5)),
    common = stats::rnorm(1)
  )
  theta <- about(matrix(truth$mean, max(labels), 3, byrow = TRUE), truth$between)
  c(truth, list(beta = about(theta[labels, ], truth$within)))
}

# One draw from the prior, with a value for each item of whatever its cluster shares.
draw_truth <- function(model) {
  if (model == "alike") {
    return(draw_alike_truth())
  }
  labels <- cp_sample(prior, 1)[1, ]
  clusters <- max(labels)
  sigma <- if (model == "gaussian") 1 / sqrt(stats::rgamma(clusters, 3, 2)) else rep(1, clusters)
  hierarchical <- model == "hierarchical"
  mean <- if (hierarchical) stats::rnorm(10, 0, sqrt(variance)) else numeric(10)
  scale <- if (hierarchical) abs(stats::rnorm(1, 0, 0.5)) else sqrt(variance)
  beta <- matrix(stats::rnorm(10 * clusters, rep(mean, each = clusters), scale * sigma), clusters)
  intercept <- models[[model]]$intercept_prior
  list(
    labels = labels, beta = beta[labels, ], sigma = sigma[labels], mean = mean, scale = scale,
    intercept = stats::rnorm(20, intercept$mean, sqrt(intercept$variance) * sigma[labels]),
    common = if (hierarchical) stats::rnorm(1) else 0
  )
}

# Five binary columns, from rare to common, and five normal ones. For the multinomial model every
# person could be a case of any item.
draw_data <- function(model, truth) {
  item <- rep(1:20, rows_per_item)
  n <- length(item)
  prevalence <- rep(c(0.05, 0.1, 0.2, 0.35, 0.5), each = n)
  x <- matrix(c(stats::rbinom(5 * n, 1, prevalence), stats::rnorm(5 * n)), n)
  data <- list(item = item, x = x[, columns_of(model)], z = stats::rnorm(n))
  eta <- linear_predictor(truth, data)
  own <- eta[cbind(seq_len(n), item)]
  data$y <- switch(if (is_multinomial(model)) "multinomial" else model,
    gaussian = stats::rnorm(n, own, truth$sigma[item]),
    multinomial = max.col(cbind(eta, 0) - log(stats::rexp(21 * n)), "first"),
    stats::rbinom(n, 1, stats::plogis(own))
  )
  data
}

linear_predictor <- function(state, data) {
  tcrossprod(cbind(data$x, 1), cbind(state$beta, state$intercept)) + state$common * data$z
}

log_likelihood <- function(model, state, data) {
  eta <- linear_predictor(state, data)
  rows <- seq_len(nrow(eta))
  own <- eta[cbind(rows, data$item)]
  sum(switch(if (is_multinomial(model)) "multinomial" else model,
    gaussian = stats::dnorm(data$y, own, state$sigma[data$item], log = TRUE),
    multinomial = cbind(eta, 0)[cbind(rows, data$y)] - log1p(rowSums(exp(eta))),
    stats::plogis((2 * data$y - 1) * own, log.p = TRUE)
  ))
}

# The log-likelihood depends on the data, so it exposes a sampler that ignores them.
quantities <- function(state, model, data) {
  labels <- state$labels
  last <- ncol(state$beta)
  c(
    clusters = max(labels), `size of first item's cluster` = sum(labels == labels[1]),
    `pairs split from center` = sum(outer(labels, labels, "!=")[outer(1:20, 1:20, "-") %% 4 == 0]),
    `first item, rare binary` = state$beta[1, 1], `first item, normal` = state$beta[1, last],
    `last item, rare binary` = state$beta[20, 1], `last item, normal` = state$beta[20, last],
    `first intercept` = state$intercept[1], `last intercept` = state$intercept[20],
    `sum of squares` = sum(state$beta^2), `log-likelihood` = log_likelihood(model, state, data),
    if (model == "alike") unlist(state[c("common", "mean", "within", "between")]),
    if (model == "gaussian") c(sigma = state$sigma[1]),
    if (model == "hierarchical") c(common = state$common, mean = state$mean[1], scale = state$scale)
  )
}

posterior_states <- function(model, data) {
  terms <- sprintf("x%02d", columns_of(model))
  frame <- data.frame(stats::setNames(data.frame(data$x), terms), z = data$z, y = data$y)
  frame$item <- items[data$item]
  if (is_multinomial(model)) frame$y <- c(items, "control")[data$y]
  arguments <- list(
    stats::reformulate(terms, "y"), frame, prior,
    standardize = FALSE, chains = 1, warmup = 500, iter = 500 + kept_draws * thin, thin = thin
  )
  fit <- suppressWarnings(
    do.call(cp_fit, c(arguments, models[[model]])),
    classes = "centpart_warning"
  )
  draws <- as.matrix(fit)
  labels <- cp_partition_draws(fit)
  kind <- sub("\\[.*", "", colnames(draws))
  lapply(seq_len(kept_draws), function(draw) {
    value <- function(name) unname(draws[draw, kind == name])
    list(
      labels = labels[draw, ], beta = matrix(value("beta"), 20), intercept = value("intercept"),
      sigma = value("sigma"), common = sum(value("common")), mean = value("coef_mean"),
      scale = value("coef_scale"), within = value("within"), between = value("between")
    )
  })
}

# Ranks from 0 to `kept_draws`, with ties broken at random.
run_once <- function(model, seed) {
  set.seed(seed)
  # A fit needs a row of each outcome. A choice made on the data alone leaves the posterior as is.
  repeat {
    truth <- draw_truth(model)
    data <- draw_data(model, truth)
    if (!is_multinomial(model) || length(unique(data$y)) == 21) break
  }
  true <- quantities(truth, model, data)
  drawn <- vapply(posterior_states(model, data), quantities, true, model, data)
  rowSums(drawn < true) + floor(stats::runif(length(true)) * (rowSums(drawn == true) + 1))
}

collect_ranks <- function(model, runs, folder) {
  file <- file.path(folder, paste0(model, ".rds"))
  ranks <- if (file.exists(file)) readRDS(file)
  while (NROW(ranks) < runs) {
    ranks <- rbind(ranks, run_once(model, NROW(ranks) + 1))
    saveRDS(ranks, paste0(file, ".part"))
    file.rename(paste0(file, ".part"), file)
  }
  ranks[seq_len(runs), , drop = FALSE]
}

# A chi-squared test on ten bins, and the coverage of the central 90% of the ranks.
judge <- function(ranks) {
  bins <- ranks %/% ((kept_draws + 1) / 10) + 1
  data.frame(
    p = apply(bins, 2, function(bin) stats::chisq.test(tabulate(bin, 10))$p.value),
    coverage = colMeans(abs((ranks + 0.5) / (kept_draws + 1) - 0.5) < 0.45)
  )
}

main <- function(arguments) {
  option <- function(name, default) {
    c(sub(".*?=", "", grep(paste0("^", name, "="), arguments, value = TRUE)), default)[1]
  }
  chosen <- arguments[!grepl("^(runs|keep)=", arguments)]
  chosen <- if (length(chosen) > 0) match.arg(chosen, names(models), TRUE) else names(models)
  runs <- as.integer(option("runs", 200))
  if (!isTRUE(runs >= 50)) stop("`runs` must be at least 50, five for each bin.", call. = FALSE)
  folder <- option("keep", tempfile())
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  passed <- vapply(chosen, function(model) {
    ranks <- collect_ranks(model, runs, folder)
    table <- judge(ranks)
    uniform <- min(table$p) > false_alarms / ncol(ranks)
    cat(sprintf("\n%s, %d runs: %suniform\n", model, runs, if (uniform) "" else "NOT "))
    print(table, digits = 3)
    uniform != (model == "wrong")
  }, NA)
  if (!all(passed)) stop("Calibration failed for: ", toString(chosen[!passed]), call. = FALSE)
}

main(commandArgs(trailingOnly = TRUE))
