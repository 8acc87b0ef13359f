gaussian_rows <- withr::with_seed(1, {
  item <- rep(letters[1:5], c(6, 1, 4, 3, 5))
  x <- stats::rnorm(length(item), 1)
  slope <- c(a = 1, b = 1, c = 0, d = -0.5, e = 0.5)[item]
  data.frame(item, x, y = unname(0.5 + slope * x + stats::rnorm(length(item), 0, 0.8)))
})

gaussian_center <- c(a = 1, b = 1, c = 2, d = 2, e = 3)

gaussian_fit <- function(data, prior, draws, ...) {
  one_chain(
    y ~ x, data, prior,
    family = "gaussian", coef_prior = cp_normal(0.2, 1.5), intercept_prior = cp_normal(-0.3, 4),
    variance_prior = cp_inverse_gamma(3, 2), standardize = FALSE, draws = draws, ...
  )
}

# Under those priors a cluster's responses are multivariate t on 6 degrees of freedom.
gaussian_cluster <- function(rows, intercept) {
  shared <- if (intercept == "cluster") 1 else outer(rows$item, rows$item, "==")
  spread <- diag(nrow(rows)) + 1.5 * tcrossprod(rows$x) + 4 * shared
  residual <- rows$y + 0.3 - 0.2 * rows$x
  solved <- solve(spread, residual)
  shape <- 3 + nrow(rows) / 2
  rate <- 2 + sum(residual * solved) / 2
  c(
    evidence = 3 * log(2) - lgamma(3) + lgamma(shape) - shape * log(rate) - log(det(spread)) / 2,
    slope = 0.2 + 1.5 * sum(rows$x * solved),
    sigma = sqrt(rate) * exp(lgamma(shape - 0.5) - lgamma(shape))
  )
}

expect_closed_form <- function(data, prior, intercept, ...) {
  cluster <- function(items) gaussian_cluster(data[data$item %in% items, ], intercept)
  exact <- enumerated_posterior(prior, function(items) cluster(items)[["evidence"]])
  first <- apply(exact$partitions, 1, function(x) cluster(prior$items[x == 1])[-1])
  for (sampler in c("auto", "gibbs")) {
    fit <- gaussian_fit(data, prior, 30000, intercept = intercept, sampler = sampler, ...)
    expect_partition_law(fit, exact$partitions, exact$probability)
    expect_chain_means(as.matrix(fit, c("beta[a,x]", "sigma[a]")), first %*% exact$probability)
  }
}

test_that("grouped regressions have the enumerated posterior, with either intercept", {
  for (intercept in c("item", "cluster")) {
    expect_closed_form(gaussian_rows, cp_prior(gaussian_center, 1), intercept, group = "item")
  }
})

test_that("so they do under the other bases and kinds of prior knowledge", {
  skip_on_cran()
  priors <- list(
    cp_prior(replace(gaussian_center, "c", NA), 3, cp_uniform()),
    cp_prior(gaussian_center, 1, cp_py(1, 0.25), distance = "count"),
    cp_prior(gaussian_center, 2, cp_dirichlet(3, 1.5), distance = "sizes")
  )
  for (prior in priors) expect_closed_form(gaussian_rows, prior, "item", group = "item")
})

test_that("with neither `group` nor `control`, each row is the item that its name says", {
  data <- gaussian_rows[!duplicated(gaussian_rows$item), ][5:1, ]
  rownames(data) <- data$item
  expect_closed_form(data, cp_prior(gaussian_center, 1), "cluster")
})

test_that("a mixture of 2,000 rows finds its components from one cluster", {
  skip_on_cran()
  truth <- stats::setNames(rep(1:3, c(1000, 600, 400)), 1:2000)
  data <- withr::with_seed(1, data.frame(y = stats::rnorm(2000, c(-15, 0, 15)[truth])))
  fit <- one_chain(y ~ 1, data, cp_prior(truth, 0), family = "gaussian", init = "one", draws = 100)
  expect_identical(unname(cp_partition(fit)), unname(truth))
  # Each mean is known to within a standard error of at most 0.05.
  means <- colMeans(as.matrix(fit, c("intercept[1]", "intercept[1001]", "intercept[2000]")))
  expect_lt(max(abs(means - tapply(data$y, truth, mean))), 0.2)
})
