test_that("a partition is described by how it differs from the estimate", {
  partitions <- rbind(c(1, 1, 1, 2, 2), c(1, 2, 2, 3, 3), c(1, 2, 2, 1, 1), rep(1, 5))
  expect_identical(
    describe_changes(partitions, c(a = 1, b = 1, c = 1, d = 2, e = 2)),
    c("none", "a to a new cluster", "a to cluster 2", "d, e to cluster 1")
  )
  many <- stats::setNames(rep(1:2, c(30, 20)), 1:50)
  expect_identical(describe_changes(rbind(rep(1, 50)), many), "20 items in other clusters")
})

test_that("a cluster is named for its items, or for the groups that it is made of", {
  center <- rep(c("heart", "lung", "gut", "7"), c(3, 7, 4, 3))
  names <- function(...) {
    partition <- rep(seq_along(c(...)), c(...))
    cluster_names(made_up_fit(rbind(partition), center, diagnose = FALSE), partition)
  }
  expect_identical(names(3, 11, 3), c("1: heart", "2: lung and gut", "3: group 7"))
  # In these fits a later item has more data.
  expect_identical(
    names(2, 8, 1, 6), c("1: b and a", "2: mostly lung (8 items)", "3: k", "4: q, p and 4 more")
  )
  expect_identical(names(3, 6, 8)[2], "2: lung (6 of 7)")
})

test_that("clusters keep their numbers from one psi to the next, and stay the same clusters", {
  over_psi <- list(
    partitions = rbind(c(1, 2, 2, 3, 3), c(1, 1, 1, 2, 2), c(1, 1, 1, 2, 3)),
    table = data.frame(change = c(1, 0, 1))
  )
  expect_equal(
    aligned_partitions(over_psi), rbind(c(3, 1, 1, 2, 2), c(1, 1, 1, 2, 2), c(1, 1, 1, 2, 4))
  )
  for (seed in 1:20) {
    over_psi$partitions <- t(apply(random_partitions(3, 9, 5, seed), 1, as_first_seen))
    expect_equal(t(apply(aligned_partitions(over_psi), 1, as_first_seen)), over_psi$partitions)
  }
})

test_that("lists in words keep labels with commas apart", {
  expect_identical(in_words(c("a", "b", "c")), "a, b and c")
  expect_identical(in_words(c("Age, years", "b", "c")), "Age, years; b; and c")
  expect_identical(in_words(letters, 2), "a, b and 24 more")
})
