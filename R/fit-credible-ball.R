#' How certain is the partition?
#'
#' `cp_top_partitions()` lists the most probable partitions, and `cp_cluster_count()` gives the
#' posterior distribution of the number of clusters. `cp_credible_ball()` is the counterpart of a
#' credible interval for a partition: it gives the smallest distance from the estimated partition
#' within which the true one lies with at least the given probability.
#'
#' @details
#' Many partitions lie at exactly the same distance from the estimate, so a ball often holds more of
#' the posterior than was asked for.
#'
#' Three of the sampled partitions inside the ball show how far it reaches (Wade and Ghahramani,
#' 2018). The `horizontal` bound lies farthest from the estimate. The `upper` bound is the farthest
#' of those with the fewest clusters, and the `lower` bound is the farthest of those with the most.
#' If several partitions qualify, the most probable is given.
#'
#' @inheritParams cp_diagnostics
#' @param n (`integer(1)`) How many partitions to list, at most.
#' @param level (`numeric(1)`) The posterior probability that the ball holds, at least.
#' @param loss (`character(1)`) The distance, `"vi"` or `"binder"`, for the estimate and the radius.
#' @return
#' * `cp_top_partitions()`: a data frame with `probability`, `cumulative`, `clusters`, `distance`
#'   from the center, and the `partition` in words. Its attribute `"labels"` holds the partitions
#'   as the rows of a matrix.
#' * `cp_cluster_count()`: a data frame with `clusters` and `probability`.
#' * `cp_credible_ball()`: a list of class `cp_credible_ball` with the `estimate`, the `radius`, the
#'   `probability` inside, and the three `bounds` as the rows of a matrix, with their `distances`.
#' @references Wade and Ghahramani (2018). Bayesian cluster analysis: point estimation and credible
#'   balls. *Bayesian Analysis* 13(2), 559-626.
#' @eval example_fit("cp_top_partitions(fit, 3)", "cp_cluster_count(fit)", "cp_credible_ball(fit)")
#' @export
cp_credible_ball <- function(fit, level = 0.95, loss = "vi") {
  fit <- check_fit(fit)
  level <- check_level(level)
  loss <- check_choice(loss, "loss", c("vi", "binder"))
  estimate <- cp_partition(fit, loss)
  distinct <- distinct_partitions(fit$draws$partition)
  partitions <- cp_partition_draws(fit)[distinct$row, , drop = FALSE]
  # Equal distances must stay equal after rounding, or the ball would cut through a shell.
  distance <- round(prior_distances(cp_prior(estimate, 0, distance = loss), partitions), 10)
  nearest <- order(distance)
  radius <- distance[nearest][cumsum(distinct$probability[nearest]) >= level - 1e-12][1]
  inside <- which(distance <= radius)
  clusters <- fit$draws$clusters[distinct$row][inside]
  farthest <- function(rows) rows[which.max(distance[rows])]
  rows <- c(
    horizontal = farthest(inside),
    upper = farthest(inside[clusters == min(clusters)]),
    lower = farthest(inside[clusters == max(clusters)])
  )
  bounds <- partitions[rows, , drop = FALSE]
  rownames(bounds) <- names(rows)
  structure(
    list(
      format_version = 1L, estimate = estimate, loss = loss, level = level, radius = radius,
      probability = sum(distinct$probability[inside]), bounds = bounds,
      distances = stats::setNames(distance[rows], names(rows))
    ),
    class = "cp_credible_ball"
  )
}

#' @export
print.cp_credible_ball <- function(x, ...) {
  warn_unused(...)
  say(describe_ball(x))
  say(paste("Estimate:", partition_in_words(x$estimate, most = 30)))
  for (bound in names(bound_titles)) {
    labels <- stats::setNames(x$bounds[bound, ], colnames(x$bounds))
    say(sprintf(
      "%s, at %s: %s", bound_titles[[bound]], format_figure(x$distances[[bound]]),
      partition_in_words(labels, most = 30)
    ))
  }
  invisible(x)
}

bound_titles <- c(horizontal = "Farthest", upper = "Fewest clusters", lower = "Most clusters")

describe_ball <- function(ball) {
  level <- paste0(format(100 * ball$level), "%")
  held <- format_percent(ball$probability)
  paste(collapse = " ", c(
    sprintf(
      "The %s credible ball holds the partitions within a distance of %s of the estimate (%s).",
      level, format_figure(ball$radius), distance_name(ball$loss)
    ),
    if (ball$probability > ball$level + 0.005) {
      sprintf("No smaller ball reaches %s, although this one has probability %s.", level, held)
    }
  ))
}
