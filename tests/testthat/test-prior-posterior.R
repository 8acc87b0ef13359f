for (name in names(prior_cases())[-1]) {
  test_that(sprintf("the default sampler has the exact posterior under the prior \"%s\"", name), {
    if (!name %in% c("weights", "experts")) skip_on_cran()
    brute <- brute_prior(prior_cases()[[name]])
    for (psi in c(3, if (grepl("partial|^count|^sizes", name)) Inf)) {
      fit <- logit6_under(brute$prior(psi), chains = 1, iter = 40500, warmup = 500, seed = 1)
      exact <- proportions(brute$probability(psi) * logit6_likelihood())
      expect_partition_law(fit, brute$partitions, exact)
      expect_equal(fit$draws$distance, brute$distance[drawn_rows(fit, brute$partitions)])
    }
  })
}

for (sampler in c("auto", "gibbs")) {
  test_that(sprintf("a learned psi has its exact joint posterior under the sampler %s", sampler), {
    skip_on_cran()
    likelihood <- logit6_likelihood()
    for (name in c("plain", if (sampler == "auto") c("weights", "experts", "partial_count"))) {
      brute <- brute_prior(prior_cases()[[name]])
      fit <- logit6_under(
        brute$prior(cp_gamma(2, 0.5)),
        sampler = sampler, chains = 1, iter = 60500, warmup = 500, seed = 1
      )
      joint <- function(f) integrate_psi(brute, 2, 0.5, f) * likelihood
      mass <- joint(function(psi) 1)
      expect_partition_law(fit, brute$partitions, proportions(mass))
      psi <- as.matrix(fit, "psi")[, 1]
      exact <- c(sum(joint(identity)), sum(joint(log)), sum(joint(identity) * brute$distance))
      expect_chain_means(cbind(psi, log(psi), psi * fit$draws$distance), exact / sum(mass))
    }
  })
}
