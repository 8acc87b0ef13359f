test_that("the draws depend on the seed and not on the cores", {
  one <- toy_fit(cores = 1)
  expect_identical(toy_fit(cores = 3)$draws, one$draws)
  expect_false(identical(toy_fit(seed = 2)$draws$lp__, one$draws$lp__))
  expect_identical(one$sampler_stats$chain, 1:4)
  expect_length(unique(one$draws$lp__[c(1, 101, 201, 301)]), 4)
})

test_that("without a seed, R's generator governs the draws", {
  fit <- function(seed) withr::with_seed(seed, toy_fit(seed = NULL))$draws
  expect_identical(fit(1), fit(1))
  expect_false(identical(fit(1), fit(2)))
})

test_that("thinning keeps every thin-th draw of the same chains", {
  all <- toy_fit(chains = 2)$draws
  thinned <- toy_fit(chains = 2, thin = 7)$draws
  kept <- c(seq(1, 100, by = 7), seq(101, 200, by = 7))
  expect_identical(thinned$partition, all$partition[kept, ])
  expect_identical(thinned$beta[thinned$first_row, ], all$beta[all$first_row[kept], ])
})

test_that("batches are joined chain after chain, in whatever order they arrive", {
  run <- new_run(list(chains = 2, seed = 1L))
  batch <- function(chain, done, partition, beta, ...) {
    list(
      position = c(chain, done), partition = partition, clusters = max(partition), beta = beta,
      hyperparameters = c(chain, done, 9), psi = 2, distance = 0, lp__ = -done, ...
    )
  }
  add_batch(run, batch(2L, 1L, c(1L, 1L), c(7, 8)), iter = 2)
  add_batch(run, batch(1L, 1L, c(1L, 2L), c(1, 2, 3, 4)), iter = 2)
  add_batch(run, batch(2L, 2L, c(1L, 1L), c(9, 10), statistic_moves = 20), iter = 2)
  add_batch(run, batch(1L, 2L, c(1L, 1L), c(5, 6), statistic_moves = 10), iter = 2)
  draws <- join_draws(unlist(run$batches, recursive = FALSE), with_psi = FALSE)
  expect_identical(draws, list(
    partition = cbind(1L, c(2L, 1L, 1L, 1L)),
    beta = matrix(as.double(1:10), ncol = 2, byrow = TRUE),
    first_row = c(1L, 3L, 4L, 5L),
    coef_mean = cbind(c(1, 1, 2, 2), c(1, 2, 1, 2)),
    coef_scale = rep(9, 4),
    clusters = c(2L, 1L, 1L, 1L),
    distance = rep(0, 4),
    lp__ = c(-1L, -2L, -1L, -2L)
  ))
  expect_identical(join_statistics(run$statistics), data.frame(chain = 1:2, moves = c(10, 20)))
})
