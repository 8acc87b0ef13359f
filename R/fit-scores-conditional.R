# The scores of a family without intercepts, which gives its own gradient and curvature in Java.
# They are on the sampler's scale, and have the shape that score_moments() describes.

conditional_scores <- function(fit, clusters) {
  pooled <- pooled_coefficients(fit, clusters)[vapply(clusters, min, 0), , drop = FALSE]
  common <- if (length(fit$common_terms) > 0) colMeans(fit$draws$common)
  slopes <- rbind(t(pooled), matrix(as.double(common), length(common), length(clusters)))
  found <- jvm_call("summary.scores", c(model_arguments(fit), list(
    slopes = split(solve(coefficient_map(fit), slopes, tol = 0), col(slopes)),
    members = unlist(clusters), sizes = lengths(clusters)
  )))
  terms <- length(fit$terms)
  tails <- if (is.null(family_of(fit)$events)) numeric(terms) else column_tails(fit)
  lapply(seq_along(found$score), function(cluster) {
    parts <- lapply(found, function(part) matrix(part[[cluster]], ncol = terms))
    c(parts, list(fourth = sweep(parts$variance, 2, tails, `*`)))
  })
}

# The fourth cumulant of each clustered column over its variance, which is 1 for a rare exposure.
column_tails <- function(fit) {
  weight <- proportions(fit$model$weights)
  x <- standardized_columns(fit$model)
  vapply(seq_along(fit$terms), FUN.VALUE = numeric(1), function(term) {
    squares <- (x[, term] - sum(weight * x[, term]))^2
    variance <- sum(weight * squares)
    max(sum(weight * squares^2) / variance - 3 * variance, 0, na.rm = TRUE)
  })
}
