# Each item's score: the gradient of its log-likelihood in the clustered terms, at its cluster's
# coefficients and at its own best intercept.

# For each of `clusters`, matrices of members by terms with the `score`, its `variance` and its
# `fourth` cumulant; and the cluster's `information`, as terms by terms.
score_moments <- function(fit, clusters) {
  if (!has_intercepts(fit)) {
    conditional_scores(fit, clusters)
  } else if (has_controls(fit)) {
    case_only_scores(fit, clusters)
  } else {
    regression_scores(fit, clusters)
  }
}

# Items by terms. The members of a cluster all get the average of their posterior means.
pooled_coefficients <- function(fit, clusters, means = coefficient_means(fit)) {
  mass <- item_data(fit)[[1]] + 1e-9
  for (members in clusters) {
    pooled <- crossprod(proportions(mass[members]), means[members, , drop = FALSE])
    means[members, ] <- rep(pooled, each = length(members))
  }
  means
}

# Sums over the rows of each of `members`, as members by the columns of `x`.
member_sums <- function(x, item, members) {
  sums <- matrix(0, length(members), NCOL(x))
  sums[match(unique(item), members), ] <- rowsum(x, item, reorder = FALSE)
  sums
}

# Given that a person is a case of the cluster, identical items have the same distribution of
# covariates, whatever the controls are. So the cases are compared with each other.
case_only_scores <- function(fit, clusters) {
  model <- fit$model
  lapply(clusters, function(members) {
    at <- which(model$item %in% members & model$weights > 0)
    weight <- model$weights[at]
    cases <- sum(weight)
    x <- model$x[at, seq_along(fit$terms), drop = FALSE]
    # Taking the first row off first keeps a constant column at exactly 0.
    x <- x - rep(x[min(1, length(at)), ], each = length(at))
    x <- x - rep(colSums(weight * x) / cases, each = length(at))
    information <- crossprod(x * sqrt(weight))
    second <- diag(information) / cases
    counts <- drop(member_sums(weight, model$item[at], members))
    list(
      score = member_sums(weight * x, model$item[at], members),
      variance = outer(counts, if (cases > 1) second * cases / (cases - 1) else 0 * second),
      fourth = outer(counts, pmax(colSums(weight * (x * x)^2) / cases - 3 * second^2, 0)),
      information = information
    )
  })
}

# Stacked regressions with a canonical link, in which the variance is the derivative of the mean.
regression_scores <- function(fit, clusters) {
  model <- fit$model
  family <- family_of(fit)
  mean <- pooled_means(fit, clusters)
  variance <- model$weights * model$trials * family$variance(mean)
  residual <- model$weights * (model$response - model$trials * mean)
  slope <- (family$variance(mean + 1e-4) - family$variance(mean - 1e-4)) / 2e-4
  lapply(clusters, function(members) {
    at <- which(model$item %in% members & variance > 0)
    item <- model$item[at]
    member <- match(item, members)
    sums <- function(x) member_sums(x, item, members)
    x <- model$x[at, seq_along(fit$terms), drop = FALSE]
    x <- x - x[match(item, item), , drop = FALSE]
    centroids <- sums(variance[at] * x) / drop(sums(variance[at]))
    x <- x - centroids[member, , drop = FALSE]
    # One step of Newton's method takes out what the prior, or the averaging over partitions, has
    # put between the posterior means and the cluster's own best fit.
    information <- crossprod(x * sqrt(variance[at]))
    left <- residual[at] - variance[at] * (sums(residual[at]) / sums(variance[at]))[member]
    left <- left - variance[at] * drop(x %*% solve_estimable(information, crossprod(x, left)))
    dispersion <- if (has_residual_sd(fit)) {
      sum(left^2 / variance[at]) / max(sum(variance[at]) - length(members) - ncol(x), 1)
    } else {
      1
    }
    list(
      score = sums(left * x), variance = dispersion * sums(variance[at] * x^2),
      fourth = sums(variance[at] * slope[at]^2 * (x * x)^2), information = information
    )
  })
}

# The solution for the columns that the data can tell apart, and 0 for the others.
solve_estimable <- function(information, score) {
  scale <- pmax(sqrt(diag(information)), 1e-150)
  step <- qr.coef(qr(information / tcrossprod(scale)), score / scale) / scale
  replace(step, is.na(step), 0)
}

# Each row's expected response at its cluster's coefficients and its item's best intercept.
pooled_means <- function(fit, clusters) {
  model <- fit$model
  family <- family_of(fit)
  item <- model$item
  sums <- function(x) member_sums(x, item, seq_along(fit$items))[item]
  own <- coefficient_means(fit)
  pooled <- pooled_coefficients(fit, clusters, own)
  common <- if (length(fit$common_terms) > 0) colMeans(fit$draws$common)
  eta <- model$offset + colMeans(fit$draws$intercept)[item] +
    drop(model$x %*% c(numeric(length(fit$terms)), common))
  change <- 0
  for (term in seq_along(fit$terms)) {
    eta <- eta + model$x[, term] * own[item, term]
    change <- change + model$x[, term] * (pooled - own)[item, term]
  }
  eta <- unname(eta + change - sums(change) / tabulate(item)[item])
  if (is.null(family$inverse_link)) {
    return(eta)
  }
  for (newton_step in 1:8) {
    mean <- family$inverse_link(list(eta))[[1]]
    step <- sums(model$weights * (model$response - model$trials * mean)) /
      pmax(sums(model$weights * model$trials * family$variance(mean)), 1e-100)
    if (max(abs(step)) < 0.01) break
    eta <- eta + pmin(pmax(step, -1), 1)
  }
  mean
}
