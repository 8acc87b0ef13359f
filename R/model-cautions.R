# Data that can be fitted, but cannot mean what the fit will seem to say.

# All the cautions about a fit's data and priors, as named sentences for its summary and report.
model_cautions <- function(fit) {
  c(
    character(), fit$model[["cautions"]], conflict = fit$diagnostics[["conflict"]],
    family_of(fit)$cautions(imputation_fit(fit, 1))
  )
}

# The cautions about the data, by the class of their warning.
data_cautions <- function(fit) {
  c(weights = weights_caution(fit$model), no_cases = empty_items_caution(fit))
}

caution_advice <- list(
  weights = c(
    "For survey or inverse-probability weights, fit each item with `survey::svyglm()`, and give",
    "the named list of models to `cp_meta()`."
  ),
  no_cases = "Do not report these estimates as findings about such an item."
)

warn_data_cautions <- function(cautions) {
  for (kind in names(cautions)) cp_warn(c(cautions[[kind]], caution_advice[[kind]]), kind)
}

weights_caution <- function(model) {
  weights <- model$weights[model$weights > 0]
  why <- if (any(abs(weights - round(weights)) > 1e-6)) {
    "are not whole numbers"
  } else if (looks_like_survey(model)) {
    "look like survey weights"
  }
  if (!is.null(why)) {
    sprintf(
      paste(
        "The weights %s, but were taken as frequencies, so that %s count as %s observations.",
        "The intervals and the clusters can be trusted only if each weight is a count."
      ),
      why, number_of(length(weights), "row"), format_total(round(sum(weights)))
    )
  }
}

# A table of counts has one row for each pattern, and if it is long it has small cells. A survey
# has a row for each person, and nearly all its weights are large.
looks_like_survey <- function(model) {
  used <- model$weights > 0
  if (sum(used) < 50 || stats::quantile(model$weights[used], 0.05) < 20) {
    return(FALSE)
  }
  if (sum(used) >= 1000) {
    return(TRUE)
  }
  rows <- cbind(model$x, model$item, model$response, model$offset)[used, ]
  distinct <- apply(model$x[used, , drop = FALSE], 2, function(x) length(unique(x)))
  mean(duplicated(rows)) > 0.5 || any(distinct > sum(used) / 2)
}

empty_items_caution <- function(fit) {
  family <- family_of(fit)
  model <- fit$model
  total <- function(x) tapply(x, factor(model$item, seq_along(fit$items)), sum, default = 0)
  # With one row an item, a row without an event is an ordinary observation.
  lacks <- if (is.null(family$events) || model$layout == "rows") {
    list("no observations" = total(model$weights * model$trials) == 0)
  } else {
    cases <- total(family$events(fit))
    others <- if (!is.null(family$non_events) && !has_controls(fit)) total(family$non_events(fit))
    list("no cases" = cases == 0, "only cases" = others == 0 & cases > 0)
  }
  lacks <- Filter(any, lacks)
  sentences <- vapply(names(lacks), function(what) {
    one <- sum(lacks[[what]]) == 1
    sprintf(
      "%s %s %s %s, so %s estimates come from the prior and from the other items.",
      if (one) "The item" else "The items", quote_labels(fit$items[lacks[[what]]], 20),
      if (one) "has" else "have", what, if (one) "its" else "their"
    )
  }, "")
  if (length(sentences) > 0) paste(sentences, collapse = " ")
}
