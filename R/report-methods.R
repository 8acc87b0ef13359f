#' A methods paragraph for a paper
#'
#' Describes in words the data, the outcomes and covariates, the model, the priors, the sampler and
#' its convergence, all taken from the fit. Any caution that applies to the fit is included. In R
#' Markdown or Quarto the result knits to a paragraph.
#'
#' Use the paragraph as a draft. It cannot know how your data were collected, or where the grouping
#' came from. It calls a covariate by its column's `label` attribute if there is one, and it uses
#' the word "item" for the outcomes that are clustered; see [cp_glossary].
#'
#' @inheritParams cp_diagnostics
#' @param sensitivity (`cp_sensitivity` or `NULL`) A sensitivity analysis of the fit, to mention.
#' @param level (`numeric(1)`) The probability of the credible intervals that you report.
#' @return A string of class `cp_methods`.
#' @seealso [cp_table()], [cp_report()], and `citation("centpart")`
#' @eval example_fit("cp_methods(fit)")
#' @export
cp_methods <- function(fit, sensitivity = NULL, level = 0.95) {
  first_format <- inherits(fit, "cp_fit") && identical(fit$format_version, 1L)
  fit <- check_fit(fit)
  level <- check_level(level)
  sentences <- c(
    methods_data(fit), methods_model(fit), methods_partition_prior(fit),
    methods_parameter_priors(fit),
    methods_sampling(fit, if (first_format) "0.1.0" else getNamespaceVersion("centpart")),
    methods_estimates(fit, level),
    if (!is.null(sensitivity)) {
      psi <- names(check_own_sensitivity(sensitivity, fit)$fits)
      sprintf("We repeated the analysis with psi = %s.", in_words(sub("Inf", "infinity", psi), 30))
    },
    fit_cautions(fit)
  )
  structure(paste(sentences, collapse = " "), class = "cp_methods")
}

#' @export
print.cp_methods <- function(x, ...) {
  warn_unused(...)
  writeLines(strwrap(x, getOption("width")))
  invisible(x)
}

methods_data <- function(fit) {
  dropped <- sum(fit$model$dropped)
  c(
    sprintf(
      "We analyzed %s%s.", describe_rows(fit),
      if (dropped > 0) sprintf(", after dropping %s", number_of(dropped, "incomplete row")) else ""
    ),
    methods_items(fit),
    if (count_imputations(fit) > 1) {
      sprintf(
        paste(
          "Missing values had been imputed %d times. We fitted the model to each imputed data set,",
          "with the same priors on the same scale, and pooled the posterior draws. The totals",
          "above are those of the first data set."
        ),
        count_imputations(fit)
      )
    }
  )
}

# The outcomes by name, or by their groups if they are too many to list.
methods_items <- function(fit) {
  if (fit$model$layout == "rows") {
    return(NULL)
  }
  if (length(fit$items) <= 40) {
    verb <- if (length(fit$items) == 1) "outcome (item) was" else "outcomes (items) were"
    return(sprintf("The %s %s.", verb, in_words(fit$items, 40)))
  }
  sizes <- table(named_groups(fit))
  sprintf(
    "The outcomes (items) belonged to the groups %s.",
    in_words(sprintf("%s (%s)", names(sizes), format_total(c(sizes))), 40)
  )
}

methods_model <- function(fit) {
  covariates <- describe_terms(fit)
  clustered <- seq_along(covariates) <= length(fit$terms)
  shared <- c(
    if (fit$settings$intercept == "cluster") "the intercept",
    if (has_residual_sd(fit)) "the residual variance",
    if (any(clustered)) "the coefficients of these covariates"
  )
  alike <- is_alike(fit) && fit$coef_prior$within > 0
  own_intercepts <- has_intercepts(fit) && fit$settings$intercept == "item"
  c(
    family_of(fit)$sentence(fit),
    if (any(clustered)) {
      listed <- unique(covariates[clustered])
      verb <- if (length(listed) == 1) "covariate was" else "covariates were"
      sprintf("The %s %s.", verb, in_words(listed, 30))
    },
    sprintf(
      "The items were partitioned into clusters %s%s.",
      if (alike) "with similar coefficients" else paste("that share", in_words(shared)),
      if (own_intercepts) "; each item had its own intercept" else ""
    ),
    if (!all(clustered)) {
      common <- in_words(unique(covariates[!clustered]), 30)
      sprintf("We adjusted for %s, with coefficients common to all items.", common)
    },
    if (any(fit$model$offset != 0)) "The linear predictor included an offset.",
    if (any(fit$model$weights != 1)) "Rows were counted by their frequency weights."
  )
}

# For each of all_terms(), its term of the formula in words.
describe_terms <- function(fit) {
  variables <- model_variables(fit)
  sources <- column_terms(fit)
  words <- vapply(unique(sources), FUN.VALUE = "", function(source) {
    held <- Filter(function(variable) source %in% variable$terms, variables)
    labels <- vapply(held, `[[`, "", "label")
    if (length(held) > 1) {
      paste("the interaction of", paste(labels, collapse = " with "))
    } else if (length(held) == 1) {
      paste0(labels, describe_coding(held[[1]], fit))
    } else {
      source
    }
  })
  unname(words[sources])
}

describe_coding <- function(variable, fit) {
  if (variable$kind == "levels" && !is_yes_no(variable)) {
    return(sprintf(" (%d categories)", length(variable$values)))
  }
  if (variable$kind != "curve") {
    return("")
  }
  calls <- term_variables(fit$model$terms)[variable$positions]
  text <- vapply(calls, deparse1, "")
  shapes <- c(ns = "natural cubic spline", bs = "B-spline", poly = "polynomial")
  shape <- if (length(calls) == 1) shapes[sub("^(.*::)?([[:alpha:]]+)[(].*", "\\2", text)] else NA
  if (is.na(shape)) {
    return(sprintf(" (as %s)", paste(text, collapse = " + ")))
  }
  columns <- sum(without_backticks(column_terms(fit)) == without_backticks(text))
  sprintf(" (%s with %s of freedom)", shape, number_of(columns, "degree"))
}

methods_sampling <- function(fit, version) {
  settings <- fit$settings
  c(
    sprintf(
      "We ran %s of %s%s in the R package centpart %s (%s sampler, seed %d).",
      number_of(settings$chains, "Markov chain"), number_of(settings$iter, "iteration"),
      if (count_imputations(fit) > 1) " for each imputation" else "", version,
      if (settings$sampler == "gibbs") "Gibbs" else "default", settings$seed
    ),
    sprintf(
      "After a warm-up of %s%s, we kept %s in all.", number_of(settings$warmup, "iteration"),
      if (settings$thin > 1) sprintf(" and thinning by %d", settings$thin) else "",
      number_of(count_draws(fit), "draw")
    ),
    sprintf(
      "The diagnostics (Vehtari et al., 2021) were %s.",
      sub(", bulk", " and bulk", describe_convergence(fit))
    ),
    if (length(convergence_problems(fit)) > 0) {
      "The chains did not pass the package's convergence checks, so the results are provisional."
    }
  )
}

methods_estimates <- function(fit, level) {
  c(
    "The reported partition minimizes the posterior expected variation of information.",
    sprintf(
      "%ss are %sposterior means with equal-tailed %s.", capitalize(effect_name(fit)),
      if (reports_ratios(fit)) "exponentiated " else "", describe_intervals(level)
    ),
    grouping_notes(fit, "cluster")
  )
}
