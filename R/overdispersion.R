# Whether counts vary more about each item's own Poisson regression than that model allows.

# Below this ratio of variances, intervals are too narrow by less than a fifth.
clear_dispersion <- 1.5

# The chance of a false alarm, shared between the test of all items and those of single items.
dispersion_false_alarms <- 0.002

# The ratio of the observed to the Poisson variance, by name, for the items that show it clearly.
# Items that show it only when taken together count too.
overdispersed_items <- function(model, items) {
  rows <- which(model$weights > 0)
  rows <- split(rows, factor(model$item[rows], seq_along(items)))
  found <- vapply(rows, item_dispersion, c(ratio = 0, df = 0), model = model)
  ratio <- stats::setNames(found["ratio", ], items)
  df <- found["df", ]
  clear <- function(ratio, df, level) {
    df > 0 & ratio > clear_dispersion & stats::pchisq(ratio * df, df, lower.tail = FALSE) < level
  }
  level <- dispersion_false_alarms / 2
  together <- clear(sum(ratio * df) / sum(df), sum(df), level)
  ratio[clear(ratio, df, level / length(items)) | (together & ratio > clear_dispersion)]
}

# The sum of squared residuals over its expectation, with Satterthwaite's degrees of freedom.
# Pearson's statistic would raise false alarms on one row a person, where an early event has a tiny
# expected count.
item_dispersion <- function(rows, model) {
  weights <- model$weights[rows]
  counts <- model$response[rows]
  none <- c(1, 0)
  if (sum(weights) < 2 || !any(counts > 0)) {
    return(none)
  }
  own <- tryCatch(
    suppressWarnings(stats::glm.fit(
      cbind(1, model$x[rows, , drop = FALSE]), counts, weights,
      offset = model$offset[rows], family = stats::poisson()
    )),
    error = function(error) NULL
  )
  if (!isTRUE(own$converged)) {
    return(none)
  }
  mean <- own$fitted.values
  left <- mean * pmax(weights - stats::hat(own$qr), 0)
  if (sum(left) < 1e-6 * sum(mean)) {
    return(none)
  }
  c(sum(weights * (counts - mean)^2) / sum(left), sum(left)^2 / sum(left * (mean + 0.5)))
}

describe_overdispersion <- function(ratios) {
  if (length(ratios) > 0) {
    ratios <- sort(ratios, decreasing = TRUE)
    sprintf(paste(
      "The counts vary more than the Poisson model allows, so the intervals are too narrow and the",
      "items may seem more different than they are. The ratio of the observed to the expected",
      "variance is %s."
    ), list_some(paste(format_figure(ratios, 2), "for", quote_each(names(ratios))), 5))
  }
}

warn_overdispersion <- function(fit) {
  if (length(fit$model$overdispersed) > 0) {
    cp_warn(c(
      describe_overdispersion(fit$model$overdispersed),
      paste(
        "Add the covariates that explain this overdispersion, or fit each item with",
        "`glm(family = quasipoisson)` and give the list of those models to `cp_meta()`."
      )
    ), "overdispersion")
  }
}
