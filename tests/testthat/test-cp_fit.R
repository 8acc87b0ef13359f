test_that("a wrong argument is named", {
  wrong <- list(
    data = 1:3, prior = clean_center, group = 1, family = "gamma", family = binomial("probit"),
    coef_prior = 2, intercept_prior = cp_normal(c(0, 1)), standardize = NA, sampler = "hmc",
    init = "random", chains = 0, iter = 2.5, warmup = 20, thin = 11, cores = -1, seed = "a",
    progress = "yes", intercept = "none", common = "sex", checkpoint = 1, auxiliary = 0
  )
  for (i in seq_along(wrong)) {
    expect_refused(do.call(short_fit, wrong[i]), sprintf("`%s`", names(wrong)[i]))
  }
  expect_refused(short_fit(chians = 2), "Did you mean `chains`")
  expect_refused(short_fit(psi = 2), "belongs to the prior")
  expect_refused(cp_fit(y ~ age, clean_data()), "`prior` is missing")
  expect_refused(short_fit(group = "item", control = "well"), "not both")
  expect_refused(short_fit(group = item), "`group` must be the name of a column, in quotes")
  expect_refused(short_fit(group = NULL), "each row is an item")
  expect_warning(short_fit(auxiliary = 2), "`auxiliary` has no effect")
})

test_that("a combination that is not supported is refused", {
  expect_refused(short_fit(family = "multinomial"), "needs `control`")
  expect_refused(short_fit(cause ~ age, control = "well", family = "gaussian"), "`control` cannot")
  extensions <- list(
    list(family = "multinomial"), list(coef_prior = cp_hierarchical()), list(common = ~sex)
  )
  shared <- function(...) do.call(short_fit, c(list(cause ~ age, control = "well"), ...))
  for (extension in extensions) {
    expect_refused(shared(extension, sampler = "gibbs"), "be combined.*gibbs|gibbs.*be combined")
  }
  for (extension in extensions[1:2]) {
    expect_refused(shared(extension, intercept = "cluster"), "combined.*cluster|cluster.*combined")
  }
  for (extension in extensions[2:3]) {
    arguments <- c(list(age ~ y, family = "gaussian"), extension)
    expect_refused(do.call(short_fit, arguments), "cannot be combined.*gaussian")
  }
})

test_that("too many items or columns are refused before any work", {
  center <- function(n) stats::setNames(rep(1, n), seq_len(n))
  expect_refused(short_fit(center = center(2001)), "2001 items.*at most 2000", "limit")
  expect_refused(
    short_fit(center = center(5001), group = NULL, family = "gaussian"), "5000 rows", "limit"
  )
  data <- changed(id = seq_len(600), data = clean_data(600))
  expect_refused(short_fit(y ~ factor(id), data), "`factor\\(id\\)` alone makes 599", "limit")
  expect_refused(short_fit(y ~ factor(id %% 30) * factor(id %/% 30), data), "at most 500", "limit")
})

test_that("the seed comes from R unless given", {
  from_r <- function(seed) withr::with_seed(seed, short_fit(seed = NULL))
  expect_identical(from_r(1)$draws, from_r(1)$draws)
  expect_false(identical(from_r(1)$draws, from_r(2)$draws))
  expect_identical(short_fit(seed = from_r(1)$settings$seed)$draws, from_r(1)$draws)
})

test_that("chains start where `init` says", {
  prior <- cp_prior(c(a = 1, b = 1, c = NA, d = NA), 1)
  expect_identical(
    chain_starts("dispersed", prior, 4), list(c(1L, 1L, 2L, 3L), rep(1L, 4), 1:4, NULL)
  )
  expect_identical(chain_starts("each", prior, 2), list(1:4, 1:4))
  expect_identical(chain_starts(list(c("d", "a"), c("c", "b")), prior, 1), list(c(1L, 2L, 2L, 1L)))
  expect_identical(chain_starts(c(5, 5, 5, 2), prior, 1), list(c(1L, 1L, 1L, 2L)))
  expect_refused(chain_starts(1:3, prior, 1), "`init` has 3 items")
  expect_refused(chain_starts(c(a = 1, b = 1, c = 1, e = 2), prior, 1), "\"e\"")
})

test_that("with neither group nor control, row names are the items", {
  center <- stats::setNames(mtcars$cyl, rownames(mtcars))
  fit <- short_fit(mpg ~ 1, mtcars, rev(center), group = NULL, family = "gaussian")
  expect_identical(fit$items[fit$model$item], rownames(mtcars))
  expect_identical(fit$settings$intercept, "cluster")
})

test_that("a refit equals a fresh fit, and keeps no stale calibration", {
  calibration <- cp_calibrate(clean_center, 0.5)
  fit <- short_fit(prior = calibration)
  expect_identical(fit$calibration, calibration)
  prior <- cp_prior(clean_center, 0)
  again <- without_convergence_warning(refit(fit, prior, iter = 30))
  expect_identical(again$draws, short_fit(prior = prior, iter = 30)$draws)
  expect_null(again$calibration)
  expect_refused(refit(fit, cp_prior(rev(clean_center), 0)), "same order")
  expect_refused(refit(fit, prior, family = "gaussian"), "not `family`")
})
