# For the tests of other packages' methods: synthetic data of each design, a fit in which the two
# items are apart under vague priors, and the classical model of item "a" that it must then match.

design_data <- function(rows = 3000) {
  withr::with_seed(5, {
    data <- data.frame(
      item = rep_len(c("a", "a", "b", "b"), rows), age = stats::rnorm(rows, 60, 8),
      smoke = factor(sample(c("no", "ex", "yes"), rows, TRUE), c("no", "ex", "yes")),
      sex = factor(sample(c("F", "M"), rows, TRUE)), years = stats::runif(rows, 1, 3),
      set = (seq_len(rows) + 1) %/% 2
    )
    effect <- (data$smoke == "yes") * ifelse(data$sex == "M", 0.9, 0.3)
    eta <- ifelse(data$item == "a", 1, -1) * effect + 0.03 * (data$age - 60)
    data$case <- stats::rbinom(rows, 1, stats::plogis(eta))
    data$cause <- factor(ifelse(data$case == 1, data$item, "none"), c("none", "a", "b"))
    data$events <- stats::rpois(rows, data$years * exp(eta - 1))
    data$time <- stats::rexp(rows, exp(eta))
    data$level <- eta + stats::rnorm(rows)
    attr(data$smoke, "label") <- "Smoking"
    data
  })
}

design_case <- function(family) {
  data <- design_data()
  own <- data[data$item == "a", ]
  right <- function(left, more = NULL) {
    stats::reformulate(c("smoke * sex", "age", more), left, env = asNamespace("survival"))
  }
  switch(family,
    binomial = list(right("case"), group = "item", glm(right("case"), binomial, own)),
    gaussian = list(right("level"), group = "item", lm(right("level"), own)),
    multinomial = list(
      right("cause"), control = "none",
      do.call(nnet::multinom, list(right("cause"), data, trace = FALSE, Hess = TRUE, model = TRUE))
    ),
    poisson = {
      formula <- right("events", "offset(log(years))")
      list(formula, group = "item", do.call(glm, list(formula, poisson, own)))
    },
    cox = list(
      right("Surv(time, cause)"),
      survival::coxph(right("Surv(time, cause == 'a')"), data, model = TRUE)
    ),
    clogit = list(
      right("case", "strata(set)"), group = "item",
      survival::coxph(right("Surv(0 * years + 1, case)", "strata(set)"), own, model = TRUE,
                      ties = "exact")
    )
  )
}

design_cache <- new.env()

design_pair <- function(family) {
  skip_if_not_installed("survival")
  skip_if_not_installed("nnet")
  if (is.null(design_cache[[family]])) {
    case <- design_case(family)
    fit <- suppressMessages(quiet_chains(do.call(cp_fit, c(utils::head(case, -1), list(
      data = design_data(), prior = cp_prior(c(a = 1, b = 2), Inf), family = family,
      coef_prior = cp_normal(0, 400), chains = 1, iter = 1300, warmup = 300, seed = 1, cores = 1
    )))))
    design_cache[[family]] <- list(fit = fit, classical = case[[length(case)]])
  }
  design_cache[[family]]
}

design_families <- c("binomial", "gaussian", "multinomial", "poisson", "cox", "clogit")

# The classical log ratio of current smokers to never smokers among men in item "a", and its error.
smoking_in_men <- function(model) {
  terms <- c("smokeyes", "smokeyes:sexM")
  several <- inherits(model, "multinom")
  estimates <- if (several) coef(model)["a", terms] else coef(model)[terms]
  if (several) terms <- paste0("a:", terms)
  c(sum(estimates), sqrt(sum(vcov(model)[terms, terms])))
}

# `draws` of a contrast against its maximum-likelihood estimate and standard error. Beyond Monte
# Carlo error, the likelihood's skew moves a mean by under 0.15 errors with this many events.
expect_like_classical <- function(draws, classical) {
  draws <- as.vector(draws)
  expect_lt(abs(mean(draws) - classical[1]), 4 * posterior::mcse_mean(draws) + 0.15 * classical[2])
  expect_lt(abs(sd(draws) - classical[2]), 4 * posterior::mcse_sd(draws) + 0.02 * classical[2])
}
