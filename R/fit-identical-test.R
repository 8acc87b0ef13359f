# A score test that the items of each cluster have the same coefficients; see ?cp_cautions.

# The `p_value`, with the `item` and `term` that differ most; NULL if there is nothing to test.
test_identical_items <- function(fit, labels) {
  clusters <- unname(split(seq_along(labels), labels))
  clusters <- clusters[lengths(clusters) > 1]
  free <- is_alike(fit) && fit$coef_prior$within > 0
  if (free || length(clusters) == 0 || length(fit$terms) == 0 || fit$model$layout == "rows") {
    return(NULL)
  }
  tests <- lapply(seq_len(count_imputations(fit)), function(imputation) {
    moments <- score_moments(imputation_fit(fit, imputation), clusters)
    combine_score_tests(lapply(moments, compare_scores), clusters, fit)
  })
  tests <- tests[lengths(tests) > 0]
  if (length(tests) > 0) {
    tests[[order(vapply(tests, `[[`, numeric(1), "p_value"))[length(tests) %/% 2 + 1]]]
  }
}

# Within one cluster: a weighted form of Cochran's Q over all items and terms, with its `mean` and
# `variance` if the items are identical, and the `deviance` of each item and term from the rest.
compare_scores <- function(moments) {
  total <- function(x) matrix(colSums(x), nrow(x), ncol(x), byrow = TRUE)
  share <- moments$variance / total(moments$variance)
  tested <- is.finite(share) & share > 1e-10 & share < 1 - 1e-10
  share[!tested] <- 0
  variance <- moments$variance * (1 - share)
  squared <- (moments$score - share * total(moments$score))^2 / variance
  others <- total(moments$fourth) - moments$fourth
  kurtosis <- (moments$fourth * (1 - share)^4 + others * share^4) / variance^2
  squared[!tested] <- kurtosis[!tested] <- 0

  # A score that rests on a few exposed cases has heavy tails. Weighting by the inverse variance of
  # its square keeps any one of them from ruling the sum.
  weight <- tested * 2 / (2 + kurtosis)
  overlap <- moments$information^2 / tcrossprod(diag(moments$information))
  overlap[!is.finite(overlap)] <- 0
  quadratic <- function(x) sum((x %*% overlap) * x)
  list(
    sum = sum(weight * (1 - share) * squared), mean = sum(weight * (1 - share)),
    variance = sum(weight^2 * (1 - share) * kurtosis) + 2 * (
      quadratic(weight) - 2 * quadratic(weight * sqrt(share)) +
        quadratic(t(colSums(weight * share)))
    ),
    deviance = poisson_deviance(squared, kurtosis),
    # Two items differ from each other in only one way.
    comparisons = sum(tested) - sum(colSums(tested) == 2)
  )
}

# The deviance of a Poisson count that has this kurtosis and lies sqrt(`squared`) standard
# deviations above its mean. It tends to `squared` for a normal score, and unlike `squared` it stays
# near the chi-squared distribution when the expected count is small.
poisson_deviance <- function(squared, kurtosis) {
  excess <- sqrt(squared * kurtosis)
  squared * ifelse(excess < 1e-5, 1, 2 * ((1 + excess) * log1p(excess) - excess) / excess^2)
}

combine_score_tests <- function(parts, clusters, fit) {
  total <- function(name) sum(vapply(parts, `[[`, numeric(1), name))
  if (total("comparisons") == 0) {
    return(NULL)
  }
  # Satterthwaite's approximation to the sum.
  rate <- total("mean") / total("variance")
  diffuse <- stats::pgamma(total("sum"), total("mean") * rate, rate, lower.tail = FALSE)
  deviance <- do.call(rbind, lapply(parts, `[[`, "deviance"))
  single <- total("comparisons") * stats::pchisq(max(deviance), 1, lower.tail = FALSE)
  cell <- arrayInd(which.max(deviance), dim(deviance))
  list(
    p_value = min(2 * diffuse, 2 * single, 1, na.rm = TRUE),
    item = fit$items[unlist(clusters)[cell[1]]], term = fit$terms[cell[2]]
  )
}
