search_calibration <- function(...) {
  suppressWarnings(
    cp_calibrate(..., method = "local_search"),
    classes = "centpart_warning_calibration"
  )
}

test_that("the counts are exact inside the bound, and unbiased beyond it", {
  all <- cp_enumerate(7)
  configuration <- apply(all, 1, function(x) paste(sort(tabulate(x), TRUE), collapse = ","))
  for (center in list(c(1, 1, 1, 2, 2, 3, 3), rep(1, 7), 1:7)) {
    for (distance in c("vi", "binder")) {
      away <- apply(all, 1, brute_distance, center, distance)
      for (steps in 1:3) {
        x <- search_calibration(center, 0.5, distance = distance, steps = steps, seed = 1)
        search <- x$search
        counts <- search$counts
        inside <- away <= search$bound + 1e-9
        exact <- table(paste(sprintf("%.8f", away), configuration)[inside])
        counted <- counts[counts$draws == 0, ]
        key <- paste(sprintf("%.8f", counted$distance), counted$configuration)
        expect_setequal(key, names(exact))
        expect_equal(counted$count, as.vector(exact[key]))
        expect_equal(sum(counts$count), nrow(all))
        drawn <- counts[counts$draws > 0, ]
        error <- stats::weighted.mean(drawn$distance, drawn$count) - mean(away[!inside])
        expect_lt(abs(error), 4 * stats::sd(away[!inside]) / sqrt(sum(drawn$draws)))
      }
    }
  }
})

test_that("a search that sees everything equals the exact method", {
  center <- c(1, 1, 1, 2, 2, 3)
  x <- expect_silent(cp_calibrate(center, 0.5, method = "local_search", steps = 20))
  expect_identical(x$search$bound, Inf)
  expect_equal(x$psi, cp_calibrate(center, 0.5)$psi)
  expect_output(print(x), "no Monte Carlo error")
  # The last step reaches the farthest partitions, and leaves nothing to draw.
  expect_identical(
    cp_calibrate(c(1, 1, 1), 0, method = "local_search", steps = 2)$search$bound, Inf
  )
})

test_that("the counts serve every base and psi, and do not depend on the cores", {
  center <- center_of_sizes(c(3, 3, 2))
  x <- search_calibration(center, 1, steps = 3, seed = 1, cores = 1)
  expect_identical(search_calibration(center, 1, steps = 3, seed = 1, cores = 2), x)
  # A new search would use the new seed.
  x$settings$seed <- 2L
  for (base in list(cp_uniform(), cp_py(1, 0.25), cp_dirichlet(4, 1))) {
    other <- suppressWarnings(update(x, base = base))
    expect_identical(other$search, x$search)
    exact <- cp_calibrate(center, 1, base = base)
    found <- suppressWarnings(cp_cdf(other, 1, c(0, 3, 8), se = TRUE))
    expect_lt(max(abs(found$probability - cp_cdf(exact, 1, found$psi)) / found$std.error), 4)
  }
})

test_that("it warns when the estimate rests on too few draws, and only then", {
  center <- center_of_sizes(c(7, 8, 4, 4, 2, 1))
  expect_warning(
    x <- cp_calibrate(center, 0.8, method = "local_search", steps = 1, draws = 2000, seed = 1),
    "too few draws",
    class = "centpart_warning_calibration"
  )
  expect_warning(quantile(x, 0.9, psi = 20), "too few draws")
  expect_silent(cp_cdf(x, 0.8, psi = c(1000, Inf)))
  expect_silent(cp_calibrate(c(1, 1, 2, 2, 3), 1, method = "local_search", steps = 2, seed = 1))
})

test_that("a search that is too large, or does not apply, is refused before it starts", {
  defects <- center_of_sizes(c(7, 8, 4, 4, 2, 1))
  expect_error(search_calibration(defects, 1, steps = 8), "`steps = 8` is too large")
  expect_error(search_calibration(rep(1, 100), 1), "too large")
  expect_error(search_calibration(c(1, 1, NA), 1), "no NA")
  expect_error(search_calibration(c(1, 1, 2), 1, distance = "count"), "\"vi\" or \"binder\"")
})
