test_that("enumeration lists each partition once, and refuses too many at once", {
  for (n in 1:8) {
    all <- cp_enumerate(n)
    expect_identical(dim(all), c(c(1L, 2L, 5L, 15L, 52L, 203L, 877L, 4140L)[n], n))
    expect_identical(anyDuplicated(all), 0L)
    expect_true(all(apply(all, 1, function(x) identical(x, match(x, unique(x))))))
    expect_equal(tabulate(apply(all, 1, max)), cp_stirling(n, seq_len(n)))
  }
  for (n in c(13, 30, 1e9)) {
    expect_error(cp_enumerate(n), "limit is `n` = 12", class = "centpart_error_limit")
  }
  expect_error(cp_enumerate(2.5), "`n`")
})

test_that("results that span several batches and chunks stay in order", {
  all <- cp_enumerate(10)
  expect_identical(all[nrow(all), ], 1:10)
  expect_false(is.unsorted(all %*% 11^(9:0), strictly = TRUE))
  rows <- c(1, 104857, 104858, nrow(all))
  center <- rep(1:2, 5)
  expect_equal(cp_distance(all, center)[rows], apply(all[rows, ], 1, brute_distance, center))
})

test_that("Bell, Stirling and configuration counts are exact and agree", {
  expect_identical(cp_bell(c(0, 12, 22)), c(1, 4213597, 4506715738447323))
  expect_equal(cp_bell(26), 49631246523618756274)
  expect_equal(cp_bell(0:200, log = TRUE), log(cp_bell(0:200)))
  expect_equal(cp_stirling(1000, 2, log = TRUE), 999 * log(2))
  expect_identical(cp_stirling(c(0, 3, 3, 10), c(0, 0, 4, 5)), c(1, 0, 0, 42525))
  expect_identical(cp_stirling(3, c(0, 4), log = TRUE), c(-Inf, -Inf))
  for (n in c(1, 7, 22)) {
    table <- cp_configurations(n)
    expect_identical(as.vector(rowsum(table$count, table$clusters)), cp_stirling(n, seq_len(n)))
  }
  found <- table(apply(cp_enumerate(6), 1, function(x) paste(cp_configuration(x), collapse = ",")))
  expect_equal(cp_configurations(6)$count, as.vector(found[cp_configurations(6)$configuration]))
  expect_error(cp_bell(1e9), "`n`")
  expect_error(cp_stirling(3, 1.5), "`k`")
  expect_error(cp_configurations(51), "`n`")
})

test_that("Stam's draws are uniform", {
  for (n in c(1, 2, 5)) {
    chances <- rep(1 / cp_bell(n), cp_bell(n))
    expect_draws_follow(cp_sample_uniform(n, 30000, seed = 1), cp_enumerate(n), chances, n)
  }
  clusters <- apply(cp_sample_uniform(300, 1000, seed = 1), 1, max)
  exact <- exp(diff(cp_bell(300:301, log = TRUE))) - 1
  expect_lt(abs(mean(clusters) - exact), 4 * stats::sd(clusters) / sqrt(1000))
})

test_that("meet, join and refinement follow their definitions on random partitions", {
  withr::local_seed(1)
  together <- function(x) outer(x, x, "==")
  for (case in 1:30) {
    n <- sample(9, 1)
    a <- sample(5, n, replace = TRUE)
    b <- sample(5, n, replace = TRUE)
    linked <- together(a) | together(b)
    for (step in 1:4) linked <- linked %*% linked > 0
    expect_identical(together(cp_meet(a, b)), together(a) & together(b))
    expect_identical(together(cp_join(a, b)), linked)
    expect_identical(cp_refines(a, b), all(together(b)[together(a)]))
    expect_equal(cp_distance(a, b), 2 * cp_entropy(cp_meet(a, b)) - cp_entropy(a) - cp_entropy(b))
    for (distance in c("vi", "binder", "count", "sizes")) {
      expect_equal(cp_distance(a, b, distance), brute_distance(a, b, distance))
    }
  }
})

test_that("the neighbours are the partitions one step away in the lattice", {
  all <- cp_enumerate(5)
  for (x in list(c(1, 1, 1, 2, 2), rep(1, 5), 1:5, c(1, 2, 1, 3, 1))) {
    step <- apply(all, 1, max) - max(x)
    above <- step == -1 & apply(all, 1, cp_refines, a = x)
    below <- step == 1 & apply(all, 1, cp_refines, b = x)
    expect_setequal(partition_keys(cp_neighbours(x, "merge")), partition_keys(all)[above])
    expect_setequal(partition_keys(cp_neighbours(x, "split")), partition_keys(all)[below])
    expect_identical(nrow(cp_neighbours(x)), sum(above | below))
  }
  expect_error(cp_neighbours(rep(1, 80)), "too many to return")
})

test_that("items are matched by name, and NA leaves an item out of a distance", {
  expect_identical(
    cp_meet(c(a = 1, b = 1, c = 1), list("b", c("c", "a"))), c(a = 1L, b = 2L, c = 1L)
  )
  expect_identical(cp_distance(c(a = 1, b = 1, c = 2), c(c = "x", a = "y", b = "y")), 0)
  expect_equal(cp_distance(c(1, 1, NA, 2), c(1, 2, 2, 2)), cp_distance(c(1, 1, 2), c(1, 2, 2)))
  expect_equal(cp_distance(c(1, 2, 2, 2), c(1, 1, NA, 2)), 4 / 3)
  expect_equal(cp_distance(c(1, 2), cp_enumerate(2)), c(1, 0))
  expect_equal(
    cp_distance(c(1, 1, 2), c(1, 2, 2), weights = c(2, 1, 1)),
    cp_distance(c(1, 1, 1, 2), c(1, 1, 2, 2))
  )
  expect_error(cp_distance(c(a = 1, b = 1), c(a = 1, z = 1)), "lacks \"z\"")
  expect_error(cp_distance(1:3, 1:4), "must cover 4 items")
  expect_error(cp_distance(cp_enumerate(3), cp_enumerate(3)), "cannot both be matrices")
  expect_error(cp_join(c(1, NA), 1:2), "`a` must give every item a cluster")
})

test_that("items named 1 to n meet a partition without names by number, in either order", {
  blocks <- list(c(1, 3), 2, 4)
  labels <- c(1, 2, 1, 3)
  expect_message(expect_equal(cp_distance(labels, blocks), 0), "`a` has no item names")
  expect_equal(cp_distance(blocks, labels), 0)
  all <- cp_enumerate(4)
  suppressMessages({
    expect_equal(cp_distance(all, blocks), cp_distance(all, labels))
    expect_equal(cp_distance(c(1, NA, 2, 2), blocks), cp_distance(c(1, NA, 2, 2), labels))
    expect_equal(
      cp_probability(cp_prior(blocks, 2, weights = 1:4), all),
      cp_probability(cp_prior(labels, 2, weights = 1:4), all)
    )
    expect_true(cp_refines(blocks, labels) && cp_refines(labels, blocks))
  })
  # Names decide, where there are any.
  prior <- cp_prior(blocks, Inf)
  expect_silent(expect_equal(cp_probability(prior, cp_sample(prior, 1, seed = 1)), 1))
})
