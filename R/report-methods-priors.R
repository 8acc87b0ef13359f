# The sentences of the methods paragraph that describe the priors.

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
  if (has_gamma_psi(fit$prior)) {
    sentence <- sprintf("The penalty psi had a %s prior.", format(psi))
    return(c(sentence, methods_estimated_components(fit$prior)))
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
      ", the least that puts %s of the prior within a distance of %s%s",
      format_share(calibration$prob), describe_delta(calibration), when_trusted(fit$prior)
    )
  }
  c(
    paste0("The penalty was psi = ", format_figure(psi), aim, "."),
    methods_doubt(fit$prior, calibration)
  )
}

describe_delta <- function(calibration) {
  unit <- if (calibration$prior$distance == "vi") if (calibration$delta == 1) "bit" else "bits"
  paste(c(format_figure(calibration$delta), unit), collapse = " ")
}

when_trusted <- function(prior) {
  if (has_doubt(prior)) " when the expert is trusted" else ""
}

methods_parameter_priors <- function(fit) {
  priors <- c(
    if (has_intercepts(fit)) paste(format(fit$intercept_prior), "for the intercepts"),
    if (length(fit$common_terms) > 0) paste(format(fit$common_prior), "for the common terms"),
    if (has_residual_sd(fit)) {
      paste(format(fit$variance_prior), "for the residual variance, which multiplies the others")
    }
  )
  c(
    if (length(fit$terms) > 0) coef_prior_sentences(fit$coef_prior),
    if (length(priors) > 0) {
      verb <- if (length(priors) == 1) "prior was" else "priors were"
      sprintf("The remaining %s %s.", verb, paste(priors, collapse = ", and "))
    },
    if (fit$settings$standardize && has_covariate_data(fit)) {
      sprintf(
        "The priors applied to standardized %s%s; results are in the original units.",
        if (has_residual_sd(fit)) "variables" else "covariates",
        if (is.null(fit$model$scaling$mixing)) "" else ", which then formed any products and powers"
      )
    }
  )
}
