tight <- list(epsilon = 1e-13, maxit = 100)

# `models` has one for each item. The tolerance is far above both fitters' stopping rules.
expect_unpooled <- function(table, models) {
  expected <- do.call(rbind, lapply(unique(table$item), function(item) {
    terms <- table$term[table$item == item]
    cbind(stats::coef(models[[item]])[terms], sqrt(diag(stats::vcov(models[[item]])))[terms])
  }))
  exists <- !table$penalized
  found <- cbind(table$estimate, table$std.error)
  expect_equal(found[exists, ], unname(expected)[exists, ], tolerance = 1e-5)
}

each_item <- function(data, fit) lapply(split(data, data$item), fit)

test_that("binomial estimates are those of glm(), with weights, offsets and common terms", {
  models <- each_item(results_data(), function(rows) {
    formula <- cbind(events, 3 - events) ~ x + offset(o)
    stats::glm(formula, stats::binomial(), rows, weights = w, control = tight)
  })
  table <- cp_unpooled(results_fit("counted"), level = 0.9)
  expect_named(
    table, c("item", "term", "estimate", "std.error", "conf.low", "conf.high", "penalized")
  )
  expect_false(any(table$penalized))
  expect_unpooled(table, models)
  limits <- stats::confint.default(models$c, "x", level = 0.9)
  expect_equal(c(table$conf.low[3], table$conf.high[3]), c(limits), tolerance = 1e-5)

  expect_unpooled(cp_unpooled(results_fit("common")), each_item(results_data(), function(rows) {
    stats::glm(y ~ x + f, stats::binomial(), rows, control = tight)
  }))
})

test_that("each item is compared with all the shared controls", {
  data <- results_data()
  models <- lapply(stats::setNames(nm = letters[1:5]), function(item) {
    rows <- data[data$outcome %in% c(item, "control"), ]
    stats::glm(y ~ x + f, stats::binomial(), rows, control = tight)
  })
  expect_unpooled(cp_unpooled(results_fit("shared")), models)
})

test_that("multinomial estimates are those of multinom(), with weights and an offset", {
  skip_if_not_installed("nnet")
  data <- results_data()
  fit <- sketch_fit(
    outcome ~ x + f + offset(o), data, control = "control", family = "multinomial", weights = w
  )
  data$outcome <- factor(data$outcome, c("control", letters[1:5]))
  data$offsets <- cbind(0, matrix(data$o, nrow(data), 5))
  model <- nnet::multinom(
    outcome ~ x + f + offset(offsets), data, weights = w, trace = FALSE, reltol = 1e-15, maxit = 500
  )
  table <- cp_unpooled(fit)
  expect_equal(table$estimate, c(t(stats::coef(model)[, -1])), tolerance = 1e-5)
  expect_equal(table$std.error, c(t(summary(model)$standard.errors[, -1])), tolerance = 1e-5)
})

test_that("only a very large multinomial model sets its rarest items apart", {
  shape <- function(terms) {
    item <- rep(0:3, c(10, 1000, 30, 1000))
    list(items = c("a", "b", "c"), model = list(item = item, x = matrix(0, length(item), terms)))
  }
  expect_equal(expect_silent(jointly_fitted_items(shape(300))), 1:3)
  expect_equal(expect_told(jointly_fitted_items(shape(400)), "\\(\"b\"\\)"), c(1, 3))
})

test_that("Poisson and Gaussian estimates are those of glm() and lm()", {
  fit <- short_poisson(weights = w, common = ~z)
  expect_unpooled(cp_unpooled(fit), each_item(four_counts(), function(rows) {
    formula <- events ~ x + z + offset(log(years))
    suppressWarnings(stats::glm(formula, stats::poisson(), rows, weights = w, control = tight))
  }))

  data <- results_data(60)
  table <- cp_unpooled(sketch_fit(z ~ x + f + offset(o), data, family = "gaussian", weights = w))
  models <- each_item(data[rep(1:60, data$w), ], function(rows) {
    stats::lm(z ~ x + f + offset(o), rows)
  })
  expect_unpooled(table, models)
  expect_equal(table$conf.low[1:2], unname(stats::confint(models$a)[-1, 1]))
})

test_that("Cox and conditional logistic estimates are those of the survival package", {
  skip_if_not_installed("survival")
  strata <- survival::strata
  data <- transform(results_data(), time = ceiling(10 * o + x), set = (seq_along(x) - 1) %/% 20)
  formula <- survival::Surv(time, y) ~ x + strata(f) + offset(o)
  expect_unpooled(
    cp_unpooled(sketch_fit(formula, data, family = "cox")),
    each_item(data, function(rows) survival::coxph(formula, rows))
  )
  data$set <- paste(data$item, data$set)
  expect_unpooled(
    cp_unpooled(sketch_fit(y ~ x + f + strata(set), data, family = "clogit")),
    each_item(data, function(rows) {
      survival::coxph(survival::Surv(0 * y + 1, y) ~ x + f + strata(set), rows, ties = "exact")
    })
  )
})

test_that("estimates come back as they were given, with NA for a term that an item lacks", {
  given <- four_estimates()
  table <- cp_unpooled(short_meta(given[c(8:5, 3:1), ]), terms = c("dose", "sex"))
  given[4, c("estimate", "std.error")] <- NA
  expect_equal(table[names(given)], given)
})

test_that("only the infinite estimates are penalized, and as documented", {
  data <- within(results_data(), y[item == "b" & f == "yes"] <- 0)
  table <- cp_unpooled(sketch_fit(y ~ x + f, data))
  expect_equal(table$penalized, table$item == "b" & table$term == "fyes")
  expect_unpooled(table, each_item(data, function(rows) {
    suppressWarnings(stats::glm(y ~ x + f, stats::binomial(), rows, control = tight))
  }))
  rows <- data[data$item == "b", ]
  mode <- stats::optim(numeric(3), method = "BFGS", hessian = TRUE, function(b) {
    risk <- stats::plogis(b[1] + b[2] * (rows$x - 3) + b[3] * (rows$f == "yes"))
    b[3]^2 / (2 * 2.5^2) - sum(stats::dbinom(rows$y, 1, risk, log = TRUE))
  }, control = list(reltol = 1e-14))
  expect_equal(
    c(table$estimate[4], table$std.error[4]), c(mode$par[3], sqrt(solve(mode$hessian)[3, 3])),
    tolerance = 1e-4
  )
})

test_that("an estimate is flagged exactly when a cell of its table is empty", {
  withr::local_seed(1)
  for (family in rep(c("binomial", "multinomial"), 4)) {
    cells <- expand.grid(outcome = c("control", letters[1:5]), exposed = 0:1)
    cells$n <- round(10^stats::runif(12, 0, 6)) * c(rep(1, 6), stats::runif(6) < 0.7)
    cells$n[c(7, 8)[1 + (cells$n[7] == 0)]] <- 1
    table <- cp_unpooled(
      sketch_fit(outcome ~ exposed, cells, control = "control", family = family, weights = n)
    )
    n <- matrix(cells$n, 6)
    exact <- log(n[-1, 2] / n[-1, 1]) - log(n[1, 2] / n[1, 1])
    expect_equal(table$penalized, is.infinite(exact))
    expect_equal(is.na(table$estimate), is.nan(exact))
    expect_equal(table$estimate[is.finite(exact)], exact[is.finite(exact)], tolerance = 1e-4)
  }
})

test_that("complete separation and an item without events get finite, flagged estimates", {
  data <- within(results_data(), {
    y[item == "a"] <- x[item == "a"] > 3
    y[item == "e"] <- 0
  })
  table <- cp_unpooled(sketch_fit(y ~ x, data))
  expect_equal(table$penalized, c(TRUE, FALSE, FALSE, FALSE, TRUE))
  expect_gt(table$conf.low[1], 0)
  expect_equal(c(table$estimate[5], table$std.error[5]), c(0, 2.5 / stats::sd(data$x)),
               tolerance = 1e-4)
})

test_that("a spline with no case below a knot leaves the item's other terms as they are", {
  data <- within(results_data(1500), y[item == "d" & x < 3.4] <- 0)
  data$curve <- splines::ns(data$x, knots = c(2.5, 3.3))
  table <- cp_unpooled(sketch_fit(y ~ curve + f, data), items = "d")
  expect_equal(table$penalized, c(TRUE, TRUE, TRUE, FALSE))
  rows <- data[data$item == "d", ]
  model <- suppressWarnings(stats::glm(y ~ curve + f, stats::binomial(), rows, control = tight))
  expect_lt(abs(table$estimate[4] - stats::coef(model)[["fyes"]]), 0.01 * table$std.error[4])
})

test_that("a term that an item's rows do not identify is NA, as in glm()", {
  data <- within(results_data(), {
    f[item == "b"] <- "no"
    o[item == "c"] <- 2 * x[item == "c"]
  })
  table <- cp_unpooled(sketch_fit(y ~ x + f + o, data))
  expect_equal(which(is.na(table$estimate)), c(5, 9))
  expect_unpooled(table, each_item(data, function(rows) {
    rows$fyes <- as.double(rows$f == "yes")
    stats::glm(y ~ x + fyes + o, stats::binomial(), rows, control = tight)
  }))
})

test_that("far origins and interactions are not mistaken for separation", {
  data <- transform(results_data(), year = 2000 + 3 * x)
  table <- cp_unpooled(sketch_fit(y ~ year * f, data))
  expect_false(any(table$penalized))
  expect_unpooled(table, each_item(data, function(rows) {
    stats::glm(y ~ year * f, stats::binomial(), rows, control = tight)
  }))
})

test_that("a sum of coefficients has its own standard error", {
  table <- unpooled_comparisons(results_fit("stacked"), rbind(c(2, -1)), items = 2)
  rows <- results_data()[results_data()$item == "b", ]
  model <- stats::glm(y ~ x + f, stats::binomial(), rows, control = tight)
  weights <- c(0, 2, -1)
  expect_equal(table$estimate, sum(weights * stats::coef(model)), tolerance = 1e-5)
  expect_equal(table$std.error^2, c(weights %*% stats::vcov(model) %*% weights), tolerance = 1e-5)
})

test_that("imputations are combined by Rubin's rules", {
  skip_if_not_installed("mice")
  imputed <- three_imputations()
  table <- cp_unpooled(sketch_fit(z ~ x, imputed, family = "gaussian"), items = "b")
  models <- lapply(imputed, function(data) stats::lm(z ~ x, data[data$item == "b", ]))
  pooled <- summary(mice::pool(models), conf.int = TRUE)[2, ]
  expect_equal(
    unname(unlist(table[c("estimate", "std.error", "conf.low")])),
    unname(unlist(pooled[c("estimate", "std.error", "2.5 %")])), tolerance = 1e-6
  )
})

test_that("a fit with nothing to estimate for each item says so", {
  expect_refused(cp_unpooled(results_fit("rates")), "no covariates", "unsupported")
  rows <- results_data(5)
  rownames(rows) <- rows$item
  mixture <- sketch_fit(z ~ x, rows, family = "gaussian", group = NULL)
  expect_refused(cp_unpooled(mixture), "Each item is one row", "unsupported")
  expect_refused(cp_unpooled(results_fit("stacked"), terms = "age"), "does not have")
})

test_that("fits of format 1 have unpooled estimates and a test of heterogeneity", {
  for (name in c("fit", "fit-gaussian", "fit-multinomial")) {
    fit <- readRDS(test_path("fixtures", paste0(name, "-format-1.rds")))$object
    table <- cp_unpooled(fit)
    expect_equal(nrow(table), length(fit$items) * length(all_terms(fit)))
    expect_true(all(is.finite(table$std.error)))
    tests <- suppressWarnings(cp_heterogeneity(fit), classes = "centpart_warning_heterogeneity")
    expect_true(all(is.finite(c(tests$sd, tests$p.value))))
  }
})
