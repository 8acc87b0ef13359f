# Compares each column's mean over one chain with its exact value, in standard errors from 50 batch
# means. A t variable on 49 degrees of freedom passes 5 once in 130,000 tries.
expect_chain_means <- function(draws, exact, least_error = 0) {
  draws <- as.matrix(draws)
  size <- nrow(draws) / 50
  batches <- rowsum(draws + 0, rep(1:50, each = size)) / size
  error <- pmax(apply(batches, 2, stats::sd) / sqrt(50), least_error, 1e-12)
  testthat::expect_lt(max(abs(colMeans(batches) - exact) / error), 5)
}

# For each draw, its row among the given partitions of at most nine items.
drawn_rows <- function(fit, partitions) {
  digits <- 10^seq_len(ncol(partitions))
  match(cp_partition_draws(fit) %*% digits, partitions %*% digits)
}

# The total variation from the exact law, and the probability of each partition that is not rare.
expect_partition_law <- function(fit, partitions, exact) {
  rows <- drawn_rows(fit, partitions)
  testthat::expect_true(all(exact[rows] > 0))
  testthat::expect_lt(sum(abs(tabulate(rows, length(exact)) / length(rows) - exact)) / 2, 0.03)
  common <- which(exact > 0.005)
  expect_chain_means(outer(rows, common, "=="), exact[common])
}

# One chain with `draws` draws and no warning about their number.
one_chain <- function(..., draws) {
  suppressWarnings(
    cp_fit(..., chains = 1, iter = draws + 100, warmup = 100, seed = 1),
    classes = c("centpart_warning_convergence", "centpart_warning_no_cases")
  )
}

# The posterior of all partitions, given the log evidence of the cluster with the given items.
enumerated_posterior <- function(prior, log_evidence) {
  partitions <- cp_enumerate(length(prior$items))
  known <- list()
  evidence <- function(members) {
    key <- toString(members)
    if (is.null(known[[key]])) known[[key]] <<- log_evidence(prior$items[members])
    known[[key]]
  }
  weight <- cp_probability(prior, unname(partitions), log = TRUE) +
    apply(partitions, 1, function(x) sum(vapply(split(seq_along(x), x), evidence, numeric(1))))
  weight <- exp(weight - max(weight))
  list(partitions = partitions, probability = weight / sum(weight))
}
