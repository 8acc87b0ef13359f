exact_log_bayes_factor <- function(brute, psi) {
  fixed <- is.numeric(psi)
  prior <- if (fixed) brute$probability(psi) else integrate_psi(brute, psi$shape, psi$rate)
  log(sum(prior * logit6_likelihood()) / sum(brute$base * logit6_likelihood()))
}

# The partition of logit6 that the data like least.
wrong_center <- c(1, 2, 2, 1, 3, 4)

test_that("the Bayes factor is exact within its error, for every kind of psi", {
  skip_on_cran()
  cases <- prior_cases()[c("weights", "experts")]
  cases$wrong <- list(centers = list(wrong_center))
  for (case in cases) {
    brute <- brute_prior(case)
    for (psi in c(list(3, cp_gamma(2, 0.5)), if (length(case$centers) == 1) Inf)) {
      found <- cp_bayes_factor(logit6_under(brute$prior(psi), seed = 1))
      expect_lt(
        abs(found$log_bayes_factor - exact_log_bayes_factor(brute, psi)), 4 * found$std.error
      )
      expect_lt(found$std.error, 0.2)
    }
  }
  # The base's posterior hardly ever visits the wrong center, so fits in between were needed.
  expect_gt(length(found$psi), 1)
  expect_output(print(found), "standard error.*without the pull")
})

test_that("the stated error of the Bayes factor is the real one", {
  skip_on_cran()
  brute <- brute_prior(list(centers = list(wrong_center)))
  scores <- vapply(1:30, function(seed) {
    found <- cp_bayes_factor(logit6_under(brute$prior(15), iter = 1000, seed = 100 * seed))
    (found$log_bayes_factor - exact_log_bayes_factor(brute, 15)) / found$std.error
  }, 0)
  expect_lt(abs(mean(scores)), 3.5 / sqrt(30))
  expect_gt(stats::sd(scores), 0.5)
  expect_lt(stats::sd(scores), 1.5)
})

test_that("a Bayes factor that cannot be trusted is NA, with the reason", {
  center <- stats::setNames(wrong_center, letters[1:6])
  fit <- logit6_under(cp_prior(center, Inf), iter = 400, seed = 1)
  expect_warning(
    found <- cp_bayes_factor(fit, max_refits = 1), "overlap too little",
    class = "centpart_warning_bayes_factor"
  )
  expect_identical(
    found[c("bayes_factor", "reliable")], list(bayes_factor = NA_real_, reliable = FALSE)
  )
  expect_output(print(found), "cannot be estimated reliably")
  fit <- logit6_under(cp_prior(center, 1), seed = 1)
  fit$draws$distance <- sort(fit$draws$distance)
  expect_warning(cp_bayes_factor(fit), "mix too slowly")
  fit$prior <- cp_prior(center_of_sizes(rep(101, 20)), 1)
  expect_warning(cp_bayes_factor(fit), "could not be normalised")
})

test_that("the Bayes factor is 1 at psi 0, and needs a fit", {
  prior <- cp_prior(stats::setNames(wrong_center, letters[1:6]), 0)
  expect_identical(cp_bayes_factor(logit6_under(prior, iter = 100))$bayes_factor, 1)
  expect_error(cp_bayes_factor(prior), "`fit` must be a fit made by")
})
