# A fit put together from given partitions and independent normal coefficients, for tests of the
# summaries whose answer must be known exactly. Each item has one row, with as many trials as its
# position.
made_up_fit <- function(partitions, center = partitions[1, ], terms = c("x1", "x2"), chains = 1,
                        diagnose = TRUE) {
  partitions <- matrix(apply(partitions, 1, function(x) match(x, unique(x))), nrow(partitions),
                       byrow = TRUE)
  items <- make.unique(rep_len(letters, ncol(partitions)))
  clusters <- apply(partitions, 1, max)
  noise <- function(rows, columns) matrix(stats::rnorm(rows * columns), rows)
  fit <- withr::with_seed(1, structure(class = "cp_fit", list(
    format_version = 2L, formula = stats::reformulate(terms, "y"), family = "binomial",
    prior = cp_prior(stats::setNames(center, items), psi = 1),
    items = items, terms = terms, common_terms = character(),
    settings = list(chains = chains, intercept = "item", seed = 1L),
    model = list(
      layout = "stacked", item = seq_along(items), response = rep(1, length(items)),
      x = matrix(0, length(items), length(terms)), trials = seq_along(items),
      weights = rep(1, length(items)), offset = numeric(length(items))
    ),
    draws = list(
      partition = partitions, beta = noise(sum(clusters), length(terms)),
      first_row = cumsum(clusters) - clusters + 1L,
      intercept = noise(nrow(partitions), length(items)), clusters = clusters,
      distance = as.double(clusters), lp__ = stats::rnorm(nrow(partitions))
    )
  )))
  if (diagnose) fit$diagnostics <- fit_diagnostics(fit)
  fit
}

# The same under cp_alike(): each item lies about its cluster's mean, with standard deviation 0.1.
made_up_alike_fit <- function(partitions, ..., diagnose = TRUE) {
  fit <- made_up_fit(partitions, ..., diagnose = FALSE)
  shape <- c(dim(partitions), length(fit$terms))
  cells <- cluster_cells(fit, seq_len(shape[1]), seq_len(shape[2]))
  by_term <- function(mean) matrix(stats::rnorm(shape[1] * shape[3], mean, mean / 10), shape[1])
  fit$coef_prior <- cp_alike()
  fit$draws <- c(fit$draws, withr::with_seed(2, list(
    item_beta = array(fit$draws$beta[c(cells), ] + stats::rnorm(prod(shape), 0, 0.1), shape),
    within = by_term(0.1), between = by_term(1), coef_mean = by_term(0.5)
  )))
  if (diagnose) fit$diagnostics <- fit_diagnostics(fit)
  fit
}

# Each partition, written as "1123", as often as its count says.
repeated_partitions <- function(...) {
  counts <- c(...)
  labels <- do.call(rbind, lapply(strsplit(names(counts), ""), as.integer))
  labels[rep(seq_along(counts), counts), , drop = FALSE]
}

random_partitions <- function(draws, items, clusters = 3, seed = 1) {
  withr::with_seed(seed, matrix(sample.int(clusters, draws * items, replace = TRUE), draws))
}
