# The bridge sampling behind cp_bayes_factor().

# A rung is a posterior's draws of the distance, with the log of its prior over the base. The
# constants of the rungs in between cancel, so only the fit's own tilt must be normalised.
fit_rung <- function(fit) {
  prior <- fit$prior
  if (learns_psi(prior)) {
    rung <- new_rung(fit, mean(fit$draws$psi), function(distance) log_tilts(prior, distance))
    table <- prior[["components"]]
    errors <- 0
    if (components_error(prior) > 0) {
      errors <- stats::approx(table$psi, table$std.error, fit$draws$psi, rule = 2)$y
    }
    return(c(rung, normalizer_se = mean(errors)))
  }
  normalizer <- if (is.finite(prior$psi)) {
    log_normalizers(prior, prior$psi, fit[["calibration"]])
  } else {
    list(log_normalizer = -log_tilts(prior, 0), std.error = 0)
  }
  rung <- new_rung(fit, prior$psi, function(distance) {
    -normalizer$log_normalizer - replace(prior$psi * distance, distance == 0, 0)
  })
  c(rung, normalizer_se = normalizer$std.error)
}

# Each refit has a seed of its own, so that the rungs' errors are independent.
refit_rung <- function(fit, psi, index, ...) {
  settings <- list(...)
  seed <- if (is.null(settings$seed)) fit$settings$seed else resolve_seed(settings$seed)
  settings$seed <- (as.double(seed) + index) %% .Machine$integer.max
  # The bridge needs only the distance, whose mixing bayes_factor_problem() judges.
  other <- suppressWarnings(
    do.call(refit, c(list(fit, with_psi(fit$prior, psi, doubt = 0)), settings)),
    classes = "centpart_warning"
  )
  new_rung(other, psi, function(distance) -psi * distance)
}

new_rung <- function(fit, psi, tilt) {
  force(tilt)
  list(psi = psi, tilt = tilt, distance = fit$draws$distance, chains = fit$settings$chains)
}

# The log ratio of two rungs' evidences, their overlap from 0 to 1, and each draw's pull on it.
bridge_rungs <- function(lower, upper) {
  distance <- c(lower$distance, upper$distance)
  log_odds <- upper$tilt(distance) - lower$tilt(distance)
  is_lower <- seq_along(distance) <= length(lower$distance)
  # The chance that a draw would be credited to the other rung.
  strays <- function(ratio) stats::plogis(ifelse(is_lower, 1, -1) * (log_odds - ratio))
  balance <- function(ratio) sum(c(-1, 1) * tapply(strays(ratio), is_lower, mean))
  limits <- range(log_odds[is.finite(log_odds)]) + c(-30, 30)
  ratio <- -Inf
  if (balance(limits[1]) > 0) ratio <- stats::uniroot(balance, limits, tol = 1e-10)$root
  share <- if (is.finite(ratio)) strays(ratio) else 0 * distance
  pull <- share / max(mean(share), 1e-300)
  list(
    log_ratio = ratio, overlap = 2 * mean(share), lower = pull[is_lower], upper = -pull[!is_lower]
  )
}

# Each rung's share of the variance, and its effective number of draws. Batch means give them,
# unless whole chains disagree by more.
rung_errors <- function(rungs, bridges) {
  vapply(seq_along(rungs), function(k) {
    pull <- (if (k > 1) bridges[[k - 1]]$upper else 0) +
      (if (k < length(rungs)) bridges[[k]]$lower else 0)
    variance <- variance_of_mean(pull, rungs[[k]]$chains)
    effective <- if (variance > 1e-4) stats::var(pull) / variance else Inf
    c(variance = variance, effective = min(effective, length(pull)))
  }, c(variance = 0, effective = 0))
}

# The squared Monte Carlo error of the mean of draws that come chain after chain. Batch means give
# it, unless whole chains disagree by more.
variance_of_mean <- function(draws, chains) {
  spread <- function(batches) {
    means <- tapply(draws, ceiling(seq_along(draws) * batches / length(draws)), mean)
    if (length(means) > 1) stats::var(means) / length(means) else 0
  }
  max(spread(chains * ceiling(32 / chains)), spread(chains))
}
