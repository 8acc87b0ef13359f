# Signs that the estimates given to cp_meta() do not mean what it takes them to mean.

# `table` holds the user's columns, for the rows of `estimates`.
warn_unlogged <- function(estimates, table, items, measure) {
  if (identical(measure, "difference")) {
    return(invisible())
  }
  by_limits <- has_ratio_limits(estimates$estimate, table[["conf.low"]], table[["conf.high"]])
  guessed <- is.na(by_limits) &
    (is_unlogged_item(estimates) | (is.null(measure) && is_unlogged_table(estimates)))
  suspect <- by_limits %in% TRUE | guessed
  if (any(suspect)) {
    cp_warn(c(
      sprintf(
        "The estimates of %s look like ratios, and not like the logarithms of ratios.",
        quote_labels(items[unique(estimates$item[suspect])], 5)
      ),
      "If they are ratios, give `log(estimate)` and the standard error of that logarithm.",
      if (is.null(measure)) "If they are not, say what they are with `measure`."
    ), "ratios")
  }
}

# The limits of a ratio are positive, and lie evenly about it only on the log scale. NA where there
# are no limits, or where they are too close together to tell.
has_ratio_limits <- function(estimate, low, high) {
  if (!is.numeric(low) || !is.numeric(high)) {
    return(rep(NA, length(estimate)))
  }
  arithmetic <- (low + high) / 2
  geometric <- sqrt(pmax(low, 0) * pmax(high, 0))
  # Published limits are rounded, commonly to two decimals.
  clear <- ifelse(arithmetic - geometric > 0.02 * pmax(arithmetic, 1), TRUE, NA)
  low > 0 & ifelse(clear, abs(estimate - geometric) < abs(estimate - arithmetic) / 2, NA)
}

# Ratios are all positive, and their median is seldom far below 1.
is_unlogged_table <- function(estimates) {
  nrow(estimates) >= 3 && all(estimates$estimate > 0) && stats::median(estimates$estimate) > 0.7
}

# An item whose estimates lie far from those of the other items, while their logarithms do not.
is_unlogged_item <- function(estimates) {
  by_term <- function(f) stats::ave(estimates$estimate, estimates$term, FUN = f)
  spread <- sqrt(by_term(stats::mad)^2 + estimates$std.error^2)
  distance <- function(x) {
    squares <- ((x - by_term(stats::median)) / spread)^2
    sqrt(stats::ave(squares, estimates$item))
  }
  by_term(length) >= 5 & distance(estimates$estimate) > 4 &
    distance(log(pmax(estimates$estimate, 0))) < 2
}

# No difference in the numbers of cases explains so large a difference in precision.
has_enormous_error <- function(estimates) {
  estimates$std.error > 200 * stats::ave(estimates$std.error, estimates$term, FUN = lower_median)
}

# Under separation a fitter stops at a huge effect with a larger standard error still. A robust
# standard error hides that by being small, so the model-based one is consulted where it is kept.
is_separated <- function(model, estimate, variance) {
  if (!is.list(model)) {
    return(logical(length(estimate)))
  }
  naive <- if (is.null(model[["naive.var"]])) model[["naive.cov"]] else model[["naive.var"]]
  if (is.matrix(naive)) {
    names <- if (is.null(rownames(naive))) names(stats::coef(model)) else rownames(naive)
    variance <- pmax(variance, diag(naive)[match(names(estimate), names)], na.rm = TRUE)
  }
  suspect <- (abs(estimate) > 8 & sqrt(variance) > 2 * abs(estimate)) %in% TRUE
  # A covariate in a tiny unit has such numbers too.
  x <- if (any(suspect)) tryCatch(stats::model.matrix(model), error = function(error) NULL)
  for (j in which(suspect & names(estimate) %in% colnames(x))) {
    suspect[j] <- abs(estimate[j]) * diff(range(x[, names(estimate)[j]])) > 8
  }
  suspect | isFALSE(model[["converged"]])
}

warn_separation <- function(estimates) {
  if (nrow(estimates) > 0) {
    cp_warn(c(
      sprintf(
        "The estimates for %s seem to come from a model with separation, or that did not converge.",
        list_some(estimates$name, 5)
      ),
      paste(
        "Separation arises when no case, or every case, is exposed. The estimate and its standard",
        "error then mean nothing. Leave that estimate out, or fit the rows with `cp_fit()`."
      )
    ), "separation")
  }
}

# Coefficients are matched by name, but one name means different things in models whose factor has
# different reference levels, or whose spline or scaling was computed from different data.
warn_different_coding <- function(models, items, labels) {
  codings <- lapply(models, variable_codings)
  coding <- unlist(unname(codings))
  owner <- rep(items, lengths(codings))
  first <- match(names(coding), names(coding))
  used <- unlist(strsplit(labels, "(?<!:):(?!:)", perl = TRUE))
  odd <- which(coding != coding[first] & names(coding) %in% used)
  if (length(odd) > 0) {
    cp_warn(c(
      sprintf(
        "`%s` is not coded in the model of %s as it is in that of %s.", names(coding)[odd[1]],
        quote_labels(owner[odd[names(odd) == names(odd)[1]]], 5), quote_labels(owner[first[odd[1]]])
      ),
      paste(
        "Their coefficients have the same names but different meanings. Give all the models the",
        "same reference levels, knots and scaling."
      )
    ), "coding")
  }
}

# For each variable of a model's formula, how it was computed and what its reference level is.
variable_codings <- function(model) {
  terms <- tryCatch(stats::terms(model), error = function(error) NULL)
  computed <- as.list(attr(terms, "predvars"))[-1]
  if (length(computed) == 0) {
    return(character())
  }
  names <- without_backticks(vapply(term_variables(terms), deparse1, ""))
  levels <- if (is.list(model)) model[["xlevels"]]
  reference <- vapply(names, function(name) toString(levels[[name]][1]), "")
  stats::setNames(paste(vapply(computed, deparse1, ""), reference), names)
}
