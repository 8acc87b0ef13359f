# A calibration's law is the base's mass at each distance from the center. Weighting its rows by
# exp(-psi * distance) gives the distribution of the distance at any psi.

# The law's rows are sorted by distance. Each run of the tempered sampler is a whole estimate on a
# scale of its own; under the other methods all rows form one part.
law_parts <- function(calibration) {
  if (calibration$method == "mcmc") calibration$law$replicate else rep(1L, nrow(calibration$law))
}

# Each row's probability at one psi.
law_masses <- function(calibration, psi) {
  law <- calibration$law
  mass <- numeric(nrow(law))
  parts <- split(which(law$log_mass > -Inf), law_parts(calibration)[law$log_mass > -Inf])
  for (rows in parts) {
    excess <- law$distance[rows] - law$distance[rows[1]]
    log_mass <- law$log_mass[rows] - replace(psi * excess, excess <= distance_tolerance, 0)
    weight <- exp(log_mass - max(log_mass))
    mass[rows] <- weight / sum(weight) / length(parts)
  }
  mass
}

# The standard error comes from how much each replicate pulls the estimate.
law_cdf <- function(calibration, delta, psi, doubt = 0) {
  pulls <- mix_over_psi(psi, doubt, function(one) law_pulls(calibration, delta, one))
  probability <- pmin(pulls[, 1], 1)
  pulls <- pulls[, -1, drop = FALSE]
  error <- if (ncol(pulls) == 1) NA_real_ else 0
  if (ncol(pulls) > 1) {
    error <- sqrt(rowSums((pulls - rowMeans(pulls))^2) * ncol(pulls) / (ncol(pulls) - 1))
  }
  data.frame(probability = probability, std.error = error)
}

# A row for each `delta`: its probability at one psi, and then each replicate's pull on it.
law_pulls <- function(calibration, delta, psi) {
  law <- calibration$law
  mass <- law_masses(calibration, psi)
  within <- function(rows) {
    c(0, cumsum(mass[rows]))[findInterval(delta + distance_tolerance, law$distance[rows]) + 1]
  }
  probability <- pmin(within(seq_along(mass)) / sum(mass), 1)
  replicates <- split(which(law$replicate > 0), law$replicate[law$replicate > 0])
  pulls <- lapply(replicates, function(rows) within(rows) - probability * sum(mass[rows]))
  unname(do.call(cbind, c(list(probability), pulls)))
}

law_quantile <- function(calibration, probs, psi, doubt = 0) {
  mass <- mix_over_psi(psi, doubt, function(one) law_masses(calibration, one))
  # At a finite psi a far distance stays possible, though its mass may round to 0.
  possible <- if (is.finite(psi)) calibration$law$log_mass > -Inf else mass > 0
  distances <- calibration$law$distance[possible]
  index <- findInterval(probs * (1 - 1e-12), cumsum(mass[possible]), left.open = TRUE) + 1
  distances[ifelse(probs == 1, length(distances), pmin(index, length(distances)))]
}

# The error of psi is that of the probability, over the probability's slope in psi.
with_errors <- function(calibration) {
  law <- calibration$law
  at <- law_cdf(calibration, calibration$delta, calibration$psi)
  mass <- law_masses(calibration, calibration$psi)
  part <- law_parts(calibration)
  means <- rowsum(mass * law$distance, part) / rowsum(mass, part)
  within <- law$distance <= calibration$delta + distance_tolerance
  slope <- sum((mass * (means[part] - law$distance))[within])
  calibration$probability <- at$probability
  calibration$probability_se <- at$std.error
  overall <- law_cdf(calibration, calibration$delta, calibration$psi, calibration$doubt)
  calibration$overall_probability <- overall$probability
  calibration$overall_probability_se <- overall$std.error
  # psi stays at 0 unless the error could take the probability below `prob`.
  settled <- calibration$psi == 0 && at$probability - 2 * at$std.error >= calibration$prob
  calibration$psi_se <- if (isTRUE(settled || at$std.error == 0)) 0 else at$std.error / slope
  calibration
}
