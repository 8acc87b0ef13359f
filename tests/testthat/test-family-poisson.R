# Each item's likelihood of its slope, on a grid, with its N(0, 25) intercept integrated out. The
# levels of the prior are then convolutions on that grid.
exact_counts <- function(within, between, mean_variance) {
  grid <- seq(-6, 6, by = 0.04)
  levels <- seq(-9, 2, by = 0.05)
  own <- vapply(split(four_counts(), four_counts()$item), FUN.VALUE = grid, function(rows) {
    exposure <- colSums(rows$w * rows$years * exp(outer(rows$x, grid)))
    events <- rows$w * rows$events
    log_lik <- outer(grid * sum(events * rows$x), levels * sum(events), "+") -
      outer(exposure, exp(levels))
    drop(exp(log_lik - max(log_lik)) %*% stats::dnorm(levels, sd = 5))
  })
  normal <- function(x, sd) if (sd == 0) x == 0 else stats::dnorm(x, sd = sd)
  kernel <- function(sd) normal(outer(grid, grid, "-"), sd) / sum(normal(-600:600 * 0.04, sd))
  kernels <- lapply(between$at, kernel)
  centers <- proportions(0 + normal(round(grid, 9), sqrt(mean_variance)))
  # Column 1 is for the evidence, and the others for each item's first and second moment.
  powers <- cbind(0, diag(4), 2 * diag(4))
  subsets <- lapply(1:15, function(bits) which(bitwAnd(bits, 2^(0:3)) > 0))
  by_within <- lapply(within$at, function(w) {
    smooth <- kernel(w)
    items <- lapply(1:4, function(i) smooth %*% (own[, i] * outer(grid, powers[i, ], "^")))
    lapply(subsets, function(members) Reduce(`*`, items[members]))
  })
  exact_posterior(function(w, b) {
    smooth <- kernels[[match(b, between$at)]]
    clusters <- lapply(by_within[[match(w, within$at)]], function(members) smooth %*% members)
    function(labels) {
      sums <- colSums(centers * Reduce(`*`, clusters[rowsum(2^(0:3), labels)]))
      c(sums[1], sums[-1] / sums[1])
    }
  }, within, between)
}

long_poisson <- function(coef_prior) {
  data <- four_counts()
  without_convergence_warning(suppressWarnings(classes = "centpart_warning_identical", cp_fit(
    events ~ x + offset(log(years)), data, cp_prior(four_center, 2), group = "item",
    family = "poisson", weights = data$w, coef_prior = coef_prior, standardize = FALSE,
    chains = 1, iter = 10500, warmup = 500, seed = 1
  )))
}

test_that("counts have their exact posterior with identical and with alike items", {
  exact <- exact_counts(half_normal_nodes(0), data.frame(at = sqrt(2), weight = 1), 0)
  expect_exact_posterior(long_poisson(cp_normal(0, 2)), exact, "beta")
  exact <- exact_counts(half_normal_nodes(0.5, 12), half_normal_nodes(1, 12), 2)
  expect_exact_posterior(long_poisson(cp_alike(spread = 0)), exact, "beta")
})

test_that("the log-likelihood of any draw is that of glm()", {
  data <- four_counts()
  fit <- short_poisson(weights = w, common = ~z)
  log_lik <- rowSums(log_lik(fit))
  for (draw in c(1, 10)) {
    data$eta <- with(list(b = as.matrix(fit)[draw, ]), {
      b[sprintf("intercept[%s]", data$item)] + b[sprintf("beta[%s,x]", data$item)] * data$x +
        b[["common[z]"]] * data$z + log(data$years)
    })
    fixed <- stats::glm(events ~ 0 + offset(eta), stats::poisson(), data, weights = w)
    expect_lt(abs(log_lik[[draw]] - as.double(stats::logLik(fixed))), 1e-8)
  }
})

test_that("the unit of person-time changes only the intercepts", {
  years <- short_poisson()
  days <- short_poisson(events ~ x + offset(log(365 * years)))
  expect_equal(coef(days), coef(years), tolerance = 1e-6)
  expect_equal(days$draws$intercept + log(365), years$draws$intercept, tolerance = 1e-6)
  expect_equal(coef(short_poisson(events ~ x, offset = log(years))), coef(years))
})

test_that("splitting a row's person-time does not change the fit", {
  data <- four_counts()
  first <- data$x > 0
  rest <- transform(data[first, ], years = years / 4, events = 0)
  split <- rbind(transform(data, years = ifelse(first, 0.75, 1) * years), rest)
  expect_same_fit(suppressWarnings(short_poisson(data = split)), short_poisson())
})

test_that("a fit speaks of rate ratios, events and person-time", {
  data <- four_counts()
  fit <- short_poisson()
  expect_equal(cp_ratios(fit)$estimate, exp(c(coef(fit))))
  expect_refused(cp_odds_ratios(fit), "rate ratios")
  expect_equal(family_of(fit)$count_items(fit), data.frame(
    events = c(tapply(data$events, data$item, sum), use.names = FALSE),
    person.time = c(tapply(data$years, data$item, sum), use.names = FALSE)
  ))
  expect_output(print(fit), sprintf("%d events", sum(data$events)))
  doubled <- predict(fit, transform(data, years = 2 * years), type = "response")
  expect_equal(doubled, 2 * fitted(fit))
})

test_that("a response that is no count is refused, by row", {
  with_count <- function(value) within(four_counts(), events[7] <- value)
  expect_refused(short_poisson(data = with_count(2.5)), "whole number.*row 7")
  expect_refused(short_poisson(data = with_count(-1)), "whole number.*row 7")
  expect_refused(short_poisson(data = with_count(Inf)), "infinite in row 7")
  expect_refused(short_poisson(events / years ~ x), "If it is a rate")
  expect_refused(short_poisson(cbind(events, years) ~ x), "one column of numbers")
  expect_refused(short_poisson(0 * events ~ x), "no event")
  expect_refused(short_poisson(sampler = "gibbs"), "gibbs.*poisson")
})

test_that("person-time that is zero, negative or not logged is pointed out", {
  with_time <- function(value) within(four_counts(), years[5] <- value)
  expect_refused(short_poisson(data = with_time(0)), "row 5")
  expect_refused(suppressWarnings(short_poisson(data = with_time(-2))), "row 5")
  expect_refused(short_poisson(events ~ x + offset(365 * years)), "not a logarithm")
  expect_match(
    capture_warnings(short_poisson(events ~ x + offset(years))), "not a logarithm", all = FALSE
  )
})

test_that("overdispersion is reported for the items that show it", {
  data <- four_counts(60)
  expect_length(short_poisson(data = data)$model$overdispersed, 0)
  wide <- data$item == "a"
  mean <- 2 * data$years[wide]
  data$events[wide] <- withr::with_seed(1, stats::rnbinom(60, mu = mean, size = 4))
  expect_warning(
    fit <- short_poisson(data = data), "for \"a\"\\.\n.*quasipoisson",
    class = "centpart_warning_overdispersion"
  )
  expect_named(fit$model$overdispersed, "a")
  expect_match(model_cautions(fit)[["overdispersion"]], "intervals are too narrow")
})

test_that("one row a person, with early events, is not mistaken for overdispersion", {
  people <- withr::with_seed(2, {
    x <- stats::rnorm(2000)
    time <- stats::rexp(2000, exp(0.5 * x))
    data.frame(item = names(four_center), x, years = pmin(time, 1), events = time < 1)
  })
  own <- stats::glm(events ~ item * x + offset(log(years)), stats::poisson(), people)
  expect_gt(mean(stats::residuals(own, "pearson")^2), 2)
  expect_length(short_poisson(data = people)$model$overdispersed, 0)
})
