# The losses from their definitions, for a matrix of partitions against one.
plain_loss <- function(partitions, labels, loss) {
  entropy <- function(x) -mean(log2(ave(seq_along(x), x, FUN = length) / length(x)))
  apply(partitions, 1, function(x) {
    if (loss == "vi") {
      2 * entropy(paste(x, labels)) - entropy(x) - entropy(labels)
    } else {
      mean(outer(x, x, "==") != outer(labels, labels, "=="))
    }
  })
}

test_that("the point estimate has the least expected loss of all partitions", {
  candidates <- cp_enumerate(5)
  for (seed in 1:6) {
    fit <- made_up_fit(random_partitions(7, 5, clusters = 2 + seed %% 3, seed = seed))
    draws <- cp_partition_draws(fit)
    for (loss in c("vi", "binder")) {
      least <- min(rowMeans(apply(draws, 1, plain_loss, partitions = candidates, loss = loss)))
      expect_equal(mean(plain_loss(draws, cp_partition(fit, loss), loss)), least)
    }
  }
})

test_that("the estimate may be a partition that was never sampled, unlike the most probable", {
  fit <- made_up_fit(repeated_partitions(
    "21112222" = 3, "12112222" = 2, "11212222" = 2, "11111222" = 2, "11112122" = 2, "11112212" = 2
  ))
  expect_identical(cp_partition(fit), setNames(rep(1:2, each = 4), letters[1:8]))
  expect_identical(cp_partition(fit, starts = 3), cp_partition(fit))
  expect_equal(unname(cp_partition(fit, "map")), c(1, 2, 2, 2, 1, 1, 1, 1))
})

test_that("a partition that holds most of the posterior is the estimate", {
  fit <- made_up_fit(repeated_partitions("1234" = 49, "1121" = 51))
  expect_identical(cp_partition(fit), c(a = 1L, b = 1L, c = 2L, d = 1L))
  expect_identical(cp_partition(fit, "binder"), cp_partition(fit))
})

test_that("the similarity is the share of draws in which two items are together, at any size", {
  # Once Java runs, it counts the largest of these and R the others.
  jvm_heap()
  for (items in c(1, 6, 80)) {
    fit <- made_up_fit(random_partitions(200, items), diagnose = FALSE)
    draws <- cp_partition_draws(fit)
    together <- lapply(seq_len(nrow(draws)), function(i) outer(draws[i, ], draws[i, ], "=="))
    expect_equal(cp_similarity(fit), Reduce(`+`, together) / 200, ignore_attr = items == 1)
  }
})

test_that("partitions of many items that differ in one label are told apart", {
  draws <- matrix(rep(1:40, 3), 3, byrow = TRUE)
  draws[2, 40] <- 1L
  expect_equal(cp_top_partitions(made_up_fit(draws))$probability, c(2, 1) / 3)
})

test_that("top partitions and the number of clusters are counted", {
  fit <- made_up_fit(repeated_partitions("112" = 3, "123" = 1, "122" = 5, "111" = 1))
  top <- cp_top_partitions(fit, 2)
  expect_equal(top$probability, c(0.5, 0.3))
  expect_equal(top$cumulative, c(0.5, 0.8))
  expect_identical(top$partition, c("{a} {b, c}", "{a, b} {c}"))
  expect_equal(cp_cluster_count(fit), data.frame(clusters = 1:3, probability = c(0.1, 0.8, 0.1)))
})

test_that("the credible ball is the smallest that holds its level", {
  fit <- made_up_fit(random_partitions(150, 6))
  for (loss in c("vi", "binder")) {
    ball <- cp_credible_ball(fit, 0.8, loss)
    distance <- plain_loss(cp_partition_draws(fit), ball$estimate, loss)
    inside <- distance <= ball$radius + 1e-9
    expect_equal(ball$radius, sort(distance)[120])
    expect_equal(ball$probability, mean(inside))
    expect_equal(plain_loss(ball$bounds, ball$estimate, loss), ball$distances)
    expect_equal(unname(apply(ball$bounds[-1, ], 1, max)), range(fit$draws$clusters[inside]))
  }
  expect_output(print(ball), "80% credible ball")
})

test_that("an item departs when it is with fewer than half of its group", {
  draws <- repeated_partitions("111223" = 2, "112223" = 7, "112222" = 1)
  fit <- made_up_fit(draws, center = c("u", "u", "u", "v", "v", "w"))
  expect_equal(cp_departures(fit), data.frame(
    item = "c", group = "u", probability = 0.8, cluster = 2L, joins = "v", prob.joins = 0.8
  ))
  all <- cp_departures(fit, threshold = 0)
  expect_equal(all$probability[order(all$item)], c(0, 0, 0.8, 0, 0, 0.1))
})

test_that("an item does not join a group by meeting one of its strays", {
  fit <- made_up_fit(repeated_partitions("112233" = 5), center = rep(c("u", "v"), each = 3))
  expect_identical(cp_departures(fit)$item, c("c", "d"))
  expect_identical(cp_departures(fit)$joins, c(NA_character_, NA))
})

test_that("departures leave out an item of unknown group, and follow the expert asked for", {
  expect_false("c" %in% cp_departures(results_fit("unknown"), 0)$item)
  expect_identical(cp_departures(results_fit("experts"))$item, "c")
  expect_identical(nrow(cp_departures(results_fit("experts"), expert = 2)), 0L)
})

test_that("an item that the expert put alone does not leave by being joined by an unknown one", {
  fit <- made_up_fit(repeated_partitions("1122" = 7, "1121" = 3), center = c("u", "u", NA, "v"))
  expect_identical(nrow(cp_departures(fit)), 0L)
  expect_equal(cp_departures(fit, 0.1)[c("item", "probability")], data.frame(
    item = "d", probability = 0.3
  ))
})

test_that("the support table agrees with enumeration", {
  fit <- results_fit("stacked")
  partitions <- cp_enumerate(5)
  distance <- plain_loss(partitions, results_center, "vi")
  support <- cp_support(fit, n = 20000)
  posterior <- plain_loss(cp_partition_draws(fit), results_center, "vi")
  nearer <- vapply(distance, function(d) mean(sign(round(d - posterior, 8)) + 1) / 2, 0)
  for (row in 1:2) {
    mass <- apply(partitions, 1, function(x) prod(factorial(table(x) - 1)))
    mass <- proportions(mass * exp(-c(0, 2)[row] * distance))
    exact <- list(mean = distance, prob.center = distance < 1e-9, prob.nearer = nearer)
    for (column in names(exact)) {
      moments <- cov.wt(cbind(as.double(exact[[column]])), mass, method = "ML")
      expect_lt(abs(support[[column]][row] - moments$center), 4 * sqrt(moments$cov / 20000))
    }
  }
  expect_equal(support$mean[3], mean(posterior))
  expect_equal(support$prob.nearer[3], 0.5)
  expect_output(print(support), "Distance from the center")
})

test_that("the support table says which way the data pull, and leaves R's generator alone", {
  fit <- results_fit("stacked")
  right <- quiet_chains(refit(fit, cp_prior(c(a = 1, b = 1, c = 2, d = 2, e = 2), 2)))
  wrong <- quiet_chains(refit(fit, cp_prior(c(a = 1, b = 2, c = 1, d = 2, e = 3), 2)))
  withr::local_seed(1)
  before <- .Random.seed
  expect_output(print(cp_support(right)), "toward the center")
  expect_output(print(cp_support(wrong)), "away from the center")
  expect_identical(.Random.seed, before)
})

test_that("wrong arguments are named", {
  fit <- results_fit("stacked")
  expect_error(cp_partition(1), "`fit` must be a fit", class = "centpart_error_input")
  expect_error(cp_partition(fit, "VI"), "`loss` must be one of")
  expect_error(cp_credible_ball(fit, 95), "`level`")
  expect_error(cp_departures(fit, expert = 2), "`expert`")
})
