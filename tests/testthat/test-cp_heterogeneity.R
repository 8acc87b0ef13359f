heterogeneity <- function(...) {
  suppressWarnings(cp_heterogeneity(...), classes = "centpart_warning_heterogeneity")
}

# `fit(formula)` is an established fitter, and `own` the terms that differ between items.
expect_tests <- function(table, fit, own = table$term) {
  log_lik <- function(common) {
    terms <- c("item", common, sprintf("item:%s", setdiff(own, common)))
    stats::logLik(suppressWarnings(fit(paste(terms, collapse = " + "))))
  }
  full <- log_lik(NULL)
  tied <- lapply(own[seq_len(nrow(table))], log_lik)
  statistic <- 2 * (c(full) - unlist(tied))
  df <- attr(full, "df") - vapply(tied, attr, 0, "df")
  expect_equal(table$statistic, statistic, tolerance = 1e-5)
  expect_equal(table$df, df)
  expect_equal(table$p.value, stats::pchisq(statistic, df, lower.tail = FALSE), tolerance = 1e-4)
}

logistic <- function(data) {
  data$fyes <- as.double(data$f == "yes")
  function(terms) stats::glm(paste("y ~", terms), stats::binomial(), data)
}

test_that("the standard deviation and its parts are those of each draw", {
  partitions <- random_partitions(40, 6)
  for (fit in list(made_up_alike_fit(partitions), made_up_fit(partitions))) {
    effects <- as.matrix(fit, sprintf("beta[%s,x2]", fit$items))
    labels <- cp_partition_draws(fit)
    means <- t(vapply(1:40, function(d) stats::ave(effects[d, ], labels[d, ]), numeric(6)))
    total <- apply(effects, 1, stats::sd)
    expect_equal(summarise_spread(fit, 2, 0.8, 0.7), c(
      sd = mean(total), conf.low = stats::quantile(total, 0.1, names = FALSE),
      conf.high = stats::quantile(total, 0.9, names = FALSE), prob.exceeds = mean(total > 0.7),
      sd.within = mean(apply(effects - means, 1, stats::sd)),
      sd.between = mean(apply(means, 1, stats::sd))
    ))
  }
})

test_that("the threshold is a ratio, or a difference where there are no ratios", {
  fit <- results_fit("stacked")
  total <- function(term) {
    apply(as.matrix(fit, sprintf("beta[%s,%s]", fit$items, term)), 1, stats::sd)
  }
  table <- expect_silent(cp_heterogeneity(fit, ratio = c(fyes = 1.1, x = 3.5)))
  expect_equal(table$prob.exceeds, c(mean(total("x") > log(3.5)), mean(total("fyes") > log(1.1))))
  expect_equal(cp_heterogeneity(fit, terms = "f")$term, "fyes")
  expect_refused(cp_heterogeneity(fit, ratio = 0.8), "above 1")
  expect_refused(cp_heterogeneity(fit, ratio = 2, difference = 1), "not both")

  gaussian <- results_fit("gaussian")
  expect_equal(cp_heterogeneity(gaussian)$prob.exceeds, c(NA_real_, NA))
  expect_equal(cp_heterogeneity(gaussian, terms = "x", difference = 0.5)$prob.exceeds, 1)
  expect_refused(cp_heterogeneity(gaussian, ratio = 2), "not ratios")
})

test_that("the test is that of nested glm() fits", {
  expect_tests(cp_heterogeneity(results_fit("stacked")), logistic(results_data()))
  expect_tests(cp_heterogeneity(results_fit("common")), logistic(results_data()), c("x", "fyes"))
  expect_tests(heterogeneity(short_poisson(events ~ x + z, offset = log(years), weights = w)),
               function(terms) {
                 stats::glm(paste("events ~ offset(log(years)) +", terms), stats::poisson(),
                            four_counts(), weights = w)
               })
})

test_that("separation, aliased terms and far origins leave the test right, and are pointed out", {
  data <- within(results_data(), {
    y[item == "b" & f == "yes"] <- 0
    f[item == "c"] <- "no"
    o[item == "d"] <- x[item == "d"]
  })
  fit <- sketch_fit(y ~ x + f + o, data)
  expect_warning(
    table <- cp_heterogeneity(fit), "for \"fyes\" may be unreliable.* of \"b\"\\.",
    class = "centpart_warning_heterogeneity"
  )
  expect_tests(table, logistic(data))
  expect_equal(table$rare.items, c(0, 1, 0))
  expect_match(attr(table, "caution"), "unreliable")

  data <- transform(results_data(), year = 2000 + x, both = (2000 + x) * (f == "yes"))
  expect_tests(cp_heterogeneity(sketch_fit(y ~ year + f + both, data)), logistic(data))
})

test_that("shared controls are tested in the multinomial model, whatever the family", {
  # As a Poisson model with a level for each pattern of covariates.
  data <- transform(results_data(), x = as.double(x > 3))
  cells <- as.data.frame(table(data[c("outcome", "x", "f")]))
  case <- cells$outcome != "control"
  cells <- transform(cells, pattern = paste(x, f), x = case * (x == 1), fyes = case * (f == "yes"))
  cells$item <- cells$outcome
  for (family in c("binomial", "multinomial")) {
    fit <- sketch_fit(outcome ~ x + f, data, control = "control", family = family)
    expect_tests(heterogeneity(fit), function(terms) {
      stats::glm(paste("Freq ~ pattern +", terms), stats::poisson(), cells)
    })
  }
})

test_that("the Cox test is that of nested stratified models", {
  skip_if_not_installed("survival")
  strata <- survival::strata
  data <- transform(results_data(), time = ceiling(10 * o + x), fyes = as.double(f == "yes"))
  fit <- sketch_fit(survival::Surv(time, y) ~ x + f, data, family = "cox")
  expect_tests(cp_heterogeneity(fit), function(terms) {
    terms <- sub("^item", "survival::Surv(time, y) ~ strata(item)", terms)
    survival::coxph(stats::as.formula(terms), data)
  })
})

test_that("the Gaussian test gives each item its own residual variance", {
  groups <- split(results_data(), results_data()$item)
  profile <- function(slope) {
    sum(vapply(groups, function(rows) stats::logLik(stats::lm(z - slope * x ~ f, rows)), 0))
  }
  full <- sum(vapply(groups, function(rows) stats::logLik(stats::lm(z ~ x + f, rows)), 0))
  tied <- stats::optimize(profile, c(-2, 2), maximum = TRUE, tol = 1e-8)$objective
  expect_equal(cp_heterogeneity(results_fit("gaussian"))$statistic[1], 2 * (full - tied))
})

test_that("estimates are tested by Cochran's Q, with their covariance", {
  data <- four_estimates()
  for (covariance in list(diag(data$std.error^2), four_covariance(0.6, -0.4))) {
    table <- cp_heterogeneity(short_meta(data[-4, ], covariance = covariance[-4, -4]))
    q <- function(rows) {
      contrasts <- diff(diag(length(rows)))
      gaps <- contrasts %*% data$estimate[rows]
      sum(gaps * solve(contrasts %*% covariance[rows, rows] %*% t(contrasts), gaps))
    }
    expect_equal(table$statistic, c(q(c(1, 3, 5, 7)), q(c(2, 6, 8))))
    expect_equal(table$df, c(3, 2))
  }
})

test_that("the tests of imputations are pooled by the rule of Li and others", {
  imputed <- three_imputations()
  table <- cp_heterogeneity(sketch_fit(y ~ x + f, imputed))
  each <- vapply(imputed, function(data) {
    cp_heterogeneity(sketch_fit(y ~ x + f, data))$statistic
  }, numeric(2))
  increase <- (4 / 3) * apply(sqrt(each), 1, stats::var)
  f <- (rowMeans(each) / 4 - 2 * increase) / (1 + increase)
  expect_equal(table$statistic, 4 * f)
  expect_equal(
    table$p.value, stats::pf(f, 4, 4^-1 * 2 * (1 + 1 / increase)^2, lower.tail = FALSE)
  )
})

test_that("among many terms, the rarest items are left out of the test by name", {
  data <- results_data(1500)
  data <- data[data$item != "e" | seq_len(1500) < 150, ]
  data$many <- withr::with_seed(1, matrix(stats::rnorm(nrow(data) * 20), nrow(data)))
  fit <- sketch_fit(y ~ x + many, data)
  expect_warning(table <- cp_heterogeneity(fit, terms = "x"), "leave out \"e\"")
  expect_tests(table, logistic(data[data$item != "e", ]), c("x", "many"))
})

test_that("fits whose effects cannot differ say so", {
  expect_refused(cp_heterogeneity(results_fit("one_item")), "two or more items", "unsupported")
  expect_refused(cp_heterogeneity(results_fit("common"), terms = "f"), "is in `common`")
})
