# Likelihood-ratio tests that a term has one effect in all items, while each item keeps its own
# coefficients for the other terms.

# The positions of the items that enter the tests.
tested_items <- function(own) {
  which(vapply(own, function(item) any(item$testable) && !is_left_untested(item), NA))
}

# Among so many terms, so few cases are separated by chance. They would add much to every statistic
# under any hypothesis, and make each test take many times as long.
is_left_untested <- function(item) {
  terms <- length(item$estimate)
  terms > 20 && isTRUE(item$cases < 2 * terms)
}

# `full` maximizes the `problem`, whose first columns are the items in `own`. An item whose data
# cannot identify a term is no part of that term's test.
tied_tests <- function(problem, full, own, terms, intercept) {
  untested <- list(statistic = NA_real_, df = 0L)
  if (length(own) < 2) {
    return(rep(list(untested), length(terms)))
  }
  height <- problem$evaluate(full)$value
  covariances <- lapply(list(problem$curvature(full), problem$reference), function(curvature) {
    Map(invert_part, Map(damp, curvature, problem$reference), asplit(problem$free, 2))
  })
  lapply(terms, function(term) {
    testable <- vapply(own, function(item) item$testable[term], NA)
    tie <- list(row = term + intercept, items = which(testable))
    if (length(tie$items) < 2) {
      return(untested)
    }
    start <- tied_start(problem, full, tie, covariances[[1]], covariances[[2]])
    found <- maximize(problem, start, tie, tolerance = 1e-6)
    statistic <- if (found$converged) max(2 * (height - found$value), 0) else NA_real_
    list(statistic = statistic, df = length(tie$items) - 1L)
  })
}

# Moves each item to the pooled value of the tied coefficient, along the regression of its other
# coefficients on that one. An item whose own value is infinite sets out from no effect.
tied_start <- function(problem, full, tie, at_full, at_no_effect) {
  columns <- function(covariances) {
    do.call(cbind, lapply(covariances[tie$items], function(covariance) covariance[, tie$row]))
  }
  at_full <- columns(at_full)
  at_no_effect <- columns(at_no_effect)
  infinite <- is_diverging(at_full[tie$row, ], at_no_effect[tie$row, ])
  at_full[, infinite] <- at_no_effect[, infinite]
  start <- full
  start[, tie$items[infinite]] <- problem$start[, tie$items[infinite]]
  own <- start[tie$row, tie$items]
  variance <- at_full[tie$row, ]
  pooled <- stats::weighted.mean(own, 1 / variance)
  start[, tie$items] <- start[, tie$items] + sweep(at_full, 2, (pooled - own) / variance, `*`)
  start[tie$row, tie$items] <- pooled
  better <- problem$evaluate(start)$value > problem$evaluate(problem$start)$value
  if (isTRUE(better)) start else problem$start
}

# The matrices have a row for each term and a column for each imputation. Several imputations are
# pooled by the rule of Li, Meng, Raghunathan and Rubin (1991), which mice calls D2.
pool_chi_squares <- function(statistics, df) {
  m <- ncol(statistics)
  comparable <- rowSums(df != df[, 1]) == 0 & df[, 1] > 0
  df <- df[, 1]
  statistic <- replace(rowMeans(statistics), !comparable, NA)
  denominator <- Inf
  if (m > 1) {
    increase <- (1 + 1 / m) * apply(sqrt(statistics), 1, stats::var)
    statistic <- pmax(statistic - df * increase * (m + 1) / (m - 1), 0) / (1 + increase)
    denominator <- df^(-3 / m) * (m - 1) * (1 + 1 / increase)^2
  }
  p <- stats::pf(statistic / df, pmax(df, 1), denominator, lower.tail = FALSE)
  data.frame(statistic, df = as.integer(df), p.value = p)
}

# For each term, whether the item is in its test although it is too rare for that.
is_too_rare <- function(item) {
  few <- isTRUE(item$cases < max(10, 5 * length(item$estimate)))
  !is.na(item$estimate) & !is_left_untested(item) & (few | item$diverges)
}

describe_too_rare <- function(items, terms) {
  if (length(items) > 0) {
    sprintf(paste(
      "The classical p-value for %s may be unreliable, because there are too few cases, or too few",
      "exposed cases, of %s. The posterior standard deviation does not rest on large samples."
    ), quote_labels(terms, 5), quote_labels(items, 5))
  }
}

describe_untested <- function(items, terms) {
  c(
    if (length(items) > 0) {
      sprintf(
        "The classical tests leave out %s, for having fewer than two cases for each term.",
        quote_labels(items, 5)
      )
    },
    if (length(terms) > 0) {
      sprintf(paste(
        "There is no classical test for %s: fewer than two items can estimate it on their own, or",
        "no maximum of the likelihood was found."
      ), quote_labels(terms, 5))
    }
  )
}
