for (sampler in c("auto", "gibbs")) {
  test_that(sprintf("doubt has its exact joint posterior under the sampler %s", sampler), {
    skip_on_cran()
    cases <- c(prior_cases()["experts"], list(wrong = list(centers = list(c(1, 2, 2, 1, 3, 4)))))
    for (case in cases) {
      brute <- brute_prior(case)
      joint <- proportions(brute_doubt(brute, 12, 0.25) * logit6_likelihood())
      fit <- logit6_under(
        brute$prior(12, doubt = 0.25),
        sampler = sampler, chains = 1, iter = 30500, warmup = 500, seed = 1
      )
      expect_partition_law(fit, brute$partitions, rowSums(joint))
      at <- outer(as.matrix(fit, "psi")[, 1], 3 * 0:4, "==") + 0
      expect_chain_means(
        cbind(at, at * fit$draws$distance), c(colSums(joint), colSums(joint * brute$distance))
      )
      found <- cp_doubt(fit)
      expect_lt(abs(found$overruled - sum(joint[, 1:4])), 4 * found$std.error)
      expect_equal(sum(found$psi$posterior[1:4]), found$overruled)
    }
    expect_output(print(found), "overruled the expert is.*it\\s+was\\s+25%")
  })
}

test_that("the Bayes factor and the support of a fit include its doubt", {
  brute <- brute_prior(list(centers = list(c(1, 2, 2, 1, 3, 4))))
  fit <- logit6_under(brute$prior(12, doubt = 0.25), seed = 1, cores = 1)
  prior <- rowSums(brute_doubt(brute, 12, 0.25))
  found <- cp_bayes_factor(fit)
  exact <- log(sum(prior * logit6_likelihood()) / sum(brute$base * logit6_likelihood()))
  expect_lt(abs(found$log_bayes_factor - exact), 4 * found$std.error)
  means <- c(sum(brute$base * brute$distance), sum(prior * brute$distance))
  spread <- diff(range(brute$distance)) / 2
  expect_lt(max(abs(cp_support(fit)$mean[1:2] - means)), 4 * spread / sqrt(4000))
})

test_that("chains that disagree are pointed out, and a fit without doubt is refused", {
  center <- stats::setNames(c(1, 1, 1, 2, 2, 3), letters[1:6])
  fit <- logit6_under(cp_prior(center, 12, doubt = 0.25), iter = 100, chains = 2, seed = 1)
  fit$draws$distance <- rep(c(0, 2), each = 50)
  expect_match(format(cp_doubt(fit)), "Do not rely on this yet")
  fit$prior <- cp_prior(center, 12)
  expect_error(cp_doubt(fit), "has no `doubt`")
  fit$prior <- cp_prior(center, 0, doubt = 0.25)
  expect_error(cp_doubt(fit), "nothing to overrule")
})
