# How often a fit warns that the data contradict identical items: on synthetic data in which they
# are identical (a false alarm), and in which they differ within their clusters (the power).
#   Rscript bench/false-alarm.R [replicates] [design ...]
library(centpart)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0) as.integer(arguments[1]) else 400

cases <- c(300, 100, 12, 4, 200, 40, 20, 6, 60, 30, 8, 3)
items <- sprintf("item%02d", seq_along(cases))
center <- stats::setNames(rep(1:3, each = 4), items)
terms <- c("rare", "uncommon", "frequent", "normal", "skewed")

# Exposures of 2%, 10% and 40%, and two measurements. All five are correlated.
covariates <- function(n) {
  z <- sqrt(0.3) * rnorm(n) + sqrt(0.7) * matrix(rnorm(5 * n), n)
  x <- cbind(sweep(z[, 1:3], 2, qnorm(c(0.98, 0.9, 0.6)), ">"), z[, 4], exp(z[, 5] / 2))
  `colnames<-`(x, terms)
}

# People by items, scaled so that each item expects its number of cases.
rates <- function(x, beta) {
  sweep(proportions(exp(x %*% t(beta)), 2), 2, cases, `*`)
}

model <- function(response, ...) reformulate(c(terms, ...), response)

shared <- function(beta, controls, family) {
  x <- covariates(20000)
  rows <- Map(sample.int, nrow(x), cases, TRUE, asplit(rates(x, beta), 2))
  data <- data.frame(
    y = rep(c(items, "control"), c(cases, controls)), rbind(x[unlist(rows), ], covariates(controls))
  )
  list(model("y"), data, control = "control", family = family)
}

# `respond` takes the rates of one item's rows, and returns the columns of their response.
stacked <- function(beta, rows, respond, family, formula = model("y")) {
  data <- lapply(seq_along(items), function(item) {
    x <- covariates(rows[item])
    data.frame(item = items[item], respond(rates(x, beta)[, item]), x)
  })
  list(formula, do.call(rbind, data), group = "item", family = family)
}

designs <- list(
  multinomial = function(beta) shared(beta, 1500, "multinomial"),
  few_controls = function(beta) shared(beta, 100, "binomial"),
  binomial = function(beta) {
    stacked(beta, 3 * cases + 100, family = "binomial", function(rate) {
      list(y = rbinom(length(rate), 1, rate / (1 + rate)))
    })
  },
  gaussian = function(beta) {
    stacked(beta, cases + 2, family = "gaussian", function(rate) {
      list(y = log(rate) + rnorm(length(rate)))
    })
  },
  poisson = function(beta) {
    stacked(beta, rep(200, 12), function(rate) list(y = rpois(length(rate), rate)), "poisson")
  },
  cox = function(beta) {
    x <- covariates(3000)
    times <- cbind(1, rexp(3000 * length(items)) / rates(x, beta))
    cause <- factor(max.col(-times, "first"), seq_len(ncol(times)), c("censored", items))
    data <- data.frame(time = apply(times, 1, min), cause, x)
    list(model("survival::Surv(time, cause)"), data, family = "cox")
  },
  clogit = function(beta) {
    formula <- model("y", "strata(set)")
    stacked(beta, 4 * cases, family = "clogit", formula = formula, function(rate) {
      set <- rep(seq_len(length(rate) / 4), each = 4)
      waiting <- rexp(length(rate), rate)
      list(y = as.integer(waiting == ave(waiting, set, FUN = min)), set = set)
    })
  }
)
if (length(arguments) > 1) designs <- designs[arguments[-1]]

# NA if an item drew no cases, so that the data are refused.
warns <- function(design, sd, psi, seed) {
  set.seed(seed)
  warned <- FALSE
  beta <- matrix(rnorm(15, 0, 0.4), 3)[center, ] + rnorm(60, 0, sd)
  call <- c(design(beta), list(
    prior = cp_prior(center, psi), coef_prior = cp_normal(0, 2), chains = 1, iter = 200,
    progress = FALSE
  ))
  tryCatch(
    {
      suppressWarnings(suppressMessages(withCallingHandlers(
        do.call(cp_fit, call),
        centpart_warning_identical = function(warning) warned <<- TRUE
      )))
      warned
    },
    centpart_error_input = function(error) NA
  )
}

# At psi = Inf the test is given the true clusters. At psi = 5 it gets those that the data chose.
settings <- expand.grid(
  psi = c(Inf, 5), sd = c(0, 0.25), design = names(designs), stringsAsFactors = FALSE
)
for (row in seq_len(nrow(settings))) {
  setting <- settings[row, ]
  warned <- stats::na.omit(vapply(seq_len(replicates), function(seed) {
    warns(designs[[setting$design]], setting$sd, setting$psi, seed)
  }, NA))
  cat(sprintf(
    "%-13s sd within %-4s psi %-3s warned in %5.1f%% of %d fits (standard error %.1f)\n",
    setting$design, setting$sd, setting$psi, 100 * mean(warned), length(warned),
    100 * sd(warned) / sqrt(length(warned))
  ))
}
