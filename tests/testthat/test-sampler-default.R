six <- c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 3)

bases <- list(
  "uniform" = cp_uniform(), "dp(1)" = cp_dp(1), "py(1,0.25)" = cp_py(1, 0.25),
  "dirichlet(3,1.5)" = cp_dirichlet(3, 1.5)
)

for (base in names(bases)) {
  for (psi in c(0, 3)) {
    test_that(sprintf("the default sampler has logit6's posterior under %s, psi %g", base, psi), {
      tabled <- base == "dp(1)" && psi == 3
      if (!tabled) skip_on_cran()
      exact <- logit6_posterior(base, psi)
      fit <- logit6_fit(cp_prior(six, psi, bases[[base]]), 80000)
      expect_partition_law(fit, exact$partitions, exact$probability)
      if (tabled) expect_coefficients(fit, read_reference("logit6_coefficients"))
    })
  }
}

partial <- replace(six, c("b", "e"), NA)
knowledge <- list(
  "a partial center" = cp_prior(partial, 3),
  "a fixed partial center" = cp_prior(partial, Inf),
  "the number of clusters" = cp_prior(six, 2, distance = "count"),
  "a fixed number of clusters" = cp_prior(six, Inf, distance = "count"),
  "the cluster sizes" = cp_prior(six, 4, distance = "sizes"),
  "fixed cluster sizes" = cp_prior(six, Inf, distance = "sizes"),
  "weights and two experts" = cp_prior(
    cp_centers(six, c(a = 1, b = 2, c = 2, d = 2, e = 3, f = 3)), 8,
    distance = "binder", weights = c(a = 3, b = 1, c = 1, d = 2, e = 1, f = 1)
  )
)

for (kind in names(knowledge)) {
  test_that(sprintf("both samplers have the enumerated posterior under %s", kind), {
    skip_on_cran()
    # Under a flat prior, the posterior of a partition is proportional to its evidence.
    flat <- logit6_posterior("uniform", 0)
    weight <- flat$probability * cp_probability(knowledge[[kind]], flat$partitions)
    for (sampler in c("auto", "gibbs")) {
      fit <- logit6_fit(knowledge[[kind]], 80000, sampler = sampler)
      expect_partition_law(fit, flat$partitions, weight / sum(weight))
    }
  })
}

test_that("shuffled rows and counted rows have the same posterior", {
  skip_on_cran()
  data <- read_reference("logit6_data")
  exact <- logit6_posterior("dp(1)", 3)
  shuffled <- data[withr::with_seed(1, sample(nrow(data))), ]
  fit <- logit6_fit(cp_prior(six, 3), 80000, shuffled)
  expect_partition_law(fit, exact$partitions, exact$probability)
  counted <- stats::aggregate(list(n = rep(1, nrow(data))), data, sum)
  fit <- logit6_fit(cp_prior(six, 3), 80000, counted, weights = n)
  expect_partition_law(fit, exact$partitions, exact$probability)
  expect_coefficients(fit, read_reference("logit6_coefficients"))
})

test_that("the causes of death in flchain have their exact posterior", {
  skip_if_not_installed("survival")
  skip_on_cran()
  real <- read_workload("real")
  fit <- paper_fit(
    cause ~ age10 + male, real$data, cp_prior(real$center, 10),
    control = "alive", draws = 20000
  )
  exact <- as.matrix(read_reference("flchain_similarity", row.names = 1, check.names = FALSE))
  expect_lt(max(abs(cp_similarity(fit) - exact)), 0.03)
  expect_coefficients(fit, read_reference("flchain_coefficients"))
})

test_that("on the study workload, chains from any start agree", {
  skip_on_cran()
  study <- read_workload("study")
  # The three dispersed starts are the center, one cluster and all apart.
  fit <- without_convergence_warning(cp_fit(
    study$formula, study$data, cp_prior(study$center, study$psi),
    control = study$control, chains = 3, iter = 6000, warmup = 1000, seed = 1
  ))
  expect_lt(fit$diagnostics$disagreement$gap, 0.05)
})
