# Reads the fitted models of cp_meta(). See estimates_model() for what a reader returns.

# Without its package loaded, such a model would silently get the vcov() of glm(), or none.
model_packages <- c(
  svyglm = "survey", svycoxph = "survey", coxph = "survival", survreg = "survival",
  geeglm = "geepack", negbin = "MASS", gam = "mgcv", rms = "rms"
)

read_fitted_models <- function(models, covariance, items, terms, measure) {
  check_model_list(models, covariance)
  item <- match_items(names(models), items, "the names of `data`")
  if (anyDuplicated(item)) {
    repeated <- items[unique(item[duplicated(item)])]
    cp_abort(sprintf("`data` has more than one model for %s.", quote_labels(repeated)))
  }
  read <- unname(Map(read_fitted_model, models, items[item]))
  field <- function(name) unlist(lapply(read, `[[`, name), use.names = FALSE)
  sizes <- lengths(lapply(read, `[[`, "term"))
  estimates <- data.frame(
    item = rep(item, sizes), block = rep(seq_along(read), sizes), position = sequence(sizes),
    term = field("term"), label = field("label"), estimate = field("estimate"),
    variance = field("variance"), separated = field("separated")
  )
  estimates <- estimates[is_picked_term(estimates, terms, "terms"), ]
  estimates$name <- estimate_names(estimates, items)
  estimates <- drop_aliased_estimates(estimates)
  check_every_item_estimated(estimates$item, items)
  estimates$row <- seq_len(nrow(estimates))
  estimates$std.error <- sqrt(estimates$variance)
  warn_separation(estimates[estimates$separated | has_enormous_error(estimates), ])
  warn_different_coding(models, items[item], unique(estimates$label))
  covariances <- Map(function(model, rows) {
    kept <- estimates$position[rows]
    covariance <- model$covariance[kept, kept, drop = FALSE]
    check_covariance(covariance, estimates$name[rows], "The covariance of a model's estimates")
  }, read, split(estimates$row, estimates$block))
  if (is.null(measure)) measure <- shared_measure(field("measure"), items[item])
  list(
    estimates = estimates, covariances = covariances, measure = measure,
    row_names = paste(items[estimates$item], estimates$term, sep = ":")
  )
}

check_model_list <- function(models, covariance) {
  if (!is.list(models) || length(models) == 0 || "coefficients" %in% names(models)) {
    rule <- "a data frame of estimates, or a named list with a fitted model for each item"
    abort_argument("data", rule, models)
  }
  if (any(is_blank(rlang::names2(models)))) {
    cp_abort("Every model in `data` must be named after its item, as in `list(lung = fit)`.")
  }
  if (!is.null(covariance)) {
    cp_abort(c(
      "`covariance` goes with a data frame of estimates, not with a list of models.",
      "Put the models' estimates in a data frame with the columns `item`, `term` and `estimate`."
    ))
  }
}

read_fitted_model <- function(model, item) {
  for (package in model_packages[intersect(class(model), names(model_packages))]) {
    rlang::check_installed(package, sprintf("to read the model of %s.", quote_labels(item)))
  }
  refuse <- function(problem) {
    cp_abort(c(
      sprintf("The model of %s (class \"%s\") cannot be read: %s", quote_labels(item),
              class(model)[1], problem),
      "Give its estimates and standard errors in a data frame instead."
    ))
  }
  ask <- function(method, name) {
    tryCatch(method(model), error = function(error) {
      refuse(sprintf("`%s()` failed with: %s", name, conditionMessage(error)))
    })
  }
  estimate <- ask(stats::coef, "coef")
  if (!is.numeric(estimate) || is.null(names(estimate)) || anyDuplicated(names(estimate))) {
    refuse("`coef()` does not give one number for each term, under the term's name.")
  }
  covariance <- ask(function(model) as.matrix(stats::vcov(model)), "vcov")
  position <- match(names(estimate), rownames(covariance))
  if (is.null(rownames(covariance)) && all(dim(covariance) == length(estimate))) {
    position <- seq_along(estimate)
  }
  if (anyNA(position[!is.na(estimate)])) refuse("`vcov()` does not cover the terms of `coef()`.")
  slopes <- !is_intercept(names(estimate))
  if (!any(slopes)) {
    cp_abort(sprintf("The model of %s has no term but its intercept.", quote_labels(item)))
  }
  estimate <- estimate[slopes]
  covariance <- covariance[position[slopes], position[slopes], drop = FALSE]
  formula <- tryCatch(stats::terms(model), error = function(error) NULL)
  measure <- model_measure(model)
  term <- as_utf8(names(estimate))
  list(
    term = without_backticks(term), label = without_backticks(terms_from_names(term, formula)),
    estimate = estimate, covariance = covariance, variance = diag(covariance), measure = measure,
    separated = measure != "difference" & is_separated(model, estimate, diag(covariance))
  )
}

drop_aliased_estimates <- function(estimates) {
  absent <- is.na(estimates$estimate)
  if (any(absent)) {
    cp_inform(sprintf(
      "The models have no estimate for %s. An item is taken to lack such a term.",
      list_some(estimates$name[absent], 5)
    ), "dropped")
  }
  unusable <- !absent & !(is.finite(estimates$estimate + estimates$variance) &
    estimates$variance > 0)
  if (any(unusable)) {
    cp_abort(sprintf(
      "The standard error is zero, missing or infinite for %s. Refit or leave out that model.",
      list_some(estimates$name[unusable], 5)
    ))
  }
  estimates[!absent, ]
}

# One of `effect_measures`, or "unknown".
model_measure <- function(model) {
  if (inherits(model, "coxph")) {
    return(if (inherits(model, "clogit")) "log odds ratio" else "log hazard ratio")
  }
  family <- tryCatch(stats::family(model), error = function(error) NULL)
  if (!inherits(family, "family")) {
    return("unknown")
  }
  logged <- if (grepl("poisson|negative binomial", family$family, ignore.case = TRUE)) {
    "log rate ratio"
  } else if (grepl("binomial", family$family)) {
    "log risk ratio"
  } else {
    "log ratio"
  }
  switch(family$link, logit = "log odds ratio", log = logged, identity = "difference", "unknown")
}

shared_measure <- function(measures, items) {
  kinds <- unique(measures)
  if (length(kinds) == 1) {
    return(if (kinds != "unknown") kinds)
  }
  examples <- sprintf("%s for %s", kinds, quote_each(items[match(kinds, measures)]))
  cp_warn(c(
    sprintf("The models estimate different measures of effect: %s.", toString(examples)),
    "They are compared as if they were on one scale. If that is intended, give `measure`."
  ), "measure")
  if (all(startsWith(kinds, "log"))) "log ratio"
}
