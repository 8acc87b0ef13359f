#' A methods paragraph for a paper
#'
#' Describes in words the data, the model, the priors, the sampler and its convergence, all taken
#' from the fit. In R Markdown or Quarto it knits to a paragraph. Use it as a draft: it cannot know
#' how your data were collected, or where the grouping came from.
#'
#' @inheritParams cp_diagnostics
#' @param sensitivity (`cp_sensitivity` or `NULL`) A sensitivity analysis of the fit, to mention.
#' @param level (`numeric(1)`) The probability of the credible intervals that you report.
#' @return A string of class `cp_methods`.
#' @seealso [cp_table()], [cp_report()], and `citation("centpart")`
#' @eval example_fit("cp_methods(fit)")
#' @export
cp_methods <- function(fit, sensitivity = NULL, level = 0.95) {
  check_fit(fit)
  level <- check_level(level)
  sentences <- c(
    methods_model(fit), methods_partition_prior(fit), methods_parameter_priors(fit),
    methods_sampling(fit),
    "The reported partition minimizes the posterior expected variation of information.",
    sprintf(
      "%s are %sposterior means with equal-tailed %s%% credible intervals.",
      if (reports_odds(fit)) "Odds ratios" else "Coefficients",
      if (reports_odds(fit)) "exponentiated " else "", format(100 * level)
    ),
    if (!is.null(sensitivity)) {
      psi <- names(check_own_sensitivity(sensitivity, fit)$fits)
      sprintf("We repeated the analysis with psi = %s.", in_words(sub("Inf", "infinity", psi)))
    }
  )
  structure(paste(sentences, collapse = " "), class = "cp_methods")
}

#' @export
print.cp_methods <- function(x, ...) {
  writeLines(strwrap(x, getOption("width")))
  invisible(x)
}

check_own_sensitivity <- function(sensitivity, fit) {
  other <- check_sensitivity(sensitivity, "sensitivity")$fits[[1]]
  essence <- function(x) {
    list(
      unclass(x)[c("family", "items", "terms", "coef_prior", "intercept_prior")],
      x$model[c("x", "response", "item", "weights")], with_psi(x$prior, 0)
    )
  }
  if (!identical(essence(other), essence(fit))) {
    cp_abort("`sensitivity` was made from another fit: its data, model or priors differ.")
  }
  sensitivity
}

in_words <- function(labels, most = 12) {
  last <- length(labels)
  if (last > most || last == 1) {
    return(list_some(labels, most))
  }
  paste(toString(labels[-last]), "and", labels[last])
}

methods_model <- function(fit) {
  dropped <- sum(fit$model$dropped)
  coefficients <- if (length(fit$terms) > 6) number_of(length(fit$terms), "term") else fit$terms
  shared <- c(
    if (fit$settings$intercept == "cluster") "the intercept",
    if (!has_odds(fit)) "the residual variance",
    if (length(fit$terms) > 0) paste("the coefficients of", in_words(coefficients))
  )
  c(
    sprintf(
      "We analyzed %s%s.", describe_rows(fit),
      if (dropped > 0) sprintf(", after dropping %s", number_of(dropped, "incomplete row")) else ""
    ),
    if (fit$family == "multinomial") {
      "We fitted a Bayesian multinomial logistic regression with the controls as the reference."
    } else {
      sprintf(
        "We fitted a Bayesian %s for each item%s.", model_name(fit),
        if (has_controls(fit)) ", comparing its cases with all the controls" else ""
      )
    },
    sprintf(
      "The items were partitioned into clusters that share %s%s.", in_words(shared),
      if (fit$settings$intercept == "item") "; each item had its own intercept" else ""
    ),
    if (length(fit$common_terms) > 0) {
      common <- in_words(fit$common_terms)
      sprintf("We adjusted for %s, with coefficients common to all items.", common)
    },
    if (any(fit$model$offset != 0)) "The linear predictor included an offset.",
    if (any(fit$model$weights != 1)) "Rows were counted by their frequency weights."
  )
}

methods_partition_prior <- function(fit) {
  prior <- fit$prior
  experts <- length(prior$centers)
  unknown <- sum(Reduce(`&`, lapply(prior$centers, is.na)))
  center <- if (experts > 1) {
    sprintf("%d expert groupings", experts)
  } else {
    paste("an expert grouping into", number_of(nlevels(droplevels(prior$centers[[1]])), "group"))
  }
  distance <- switch(prior$distance,
    vi = "variation of information", binder = "Binder distance", distance_name(prior$distance)
  )
  c(
    sprintf(
      paste(
        "The partition had a Centered Partition process prior (Paganin et al., 2021), with a %s",
        "base and a penalty on the %s%s%s from %s."
      ),
      format(prior$base), if (experts > 1) "mean " else "",
      if (length(unique(prior$weights[prior$weights > 0])) > 1) "item-weighted " else "", distance,
      center
    ),
    if (unknown > 0) {
      sprintf("The distance left out %s of unknown group.", number_of(unknown, "item"))
    },
    methods_psi(fit)
  )
}

methods_psi <- function(fit) {
  psi <- fit$prior$psi
  if (learns_psi(fit$prior)) {
    return(sprintf("The penalty psi had a %s prior.", format(psi)))
  }
  if (psi %in% c(0, Inf)) {
    return(if (psi == 0) {
      "The penalty was psi = 0, so the grouping had no influence."
    } else {
      "The penalty psi was infinite, which allows only partitions at distance 0."
    })
  }
  calibration <- fit[["calibration"]]
  aim <- if (!is.null(calibration)) {
    sprintf(
      ", the least that puts %s of the prior within a distance of %s",
      format_share(calibration$prob), format_figure(calibration$delta)
    )
  }
  paste0("The penalty was psi = ", format_figure(psi), aim, ".")
}

methods_parameter_priors <- function(fit) {
  priors <- c(
    paste(format(fit$intercept_prior), "for the intercepts"),
    if (length(fit$terms) > 0) paste(format(fit$coef_prior), "for the clusters' coefficients"),
    if (length(fit$common_terms) > 0) paste(format(fit$common_prior), "for the common ones"),
    if (!has_odds(fit)) {
      paste(format(fit$variance_prior), "for the residual variance, which multiplies the others")
    }
  )
  c(
    sprintf("The other priors were %s.", in_words(priors)),
    if (fit$settings$standardize) {
      sprintf(
        "They applied to standardized %s; results are in the original units.",
        if (has_odds(fit)) "covariates" else "variables"
      )
    }
  )
}

methods_sampling <- function(fit) {
  settings <- fit$settings
  c(
    sprintf(
      "We ran %s of %s in the R package centpart %s (%s sampler, seed %d).",
      number_of(settings$chains, "Markov chain"), number_of(settings$iter, "iteration"),
      getNamespaceVersion("centpart"), if (settings$sampler == "gibbs") "Gibbs" else "default",
      settings$seed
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
