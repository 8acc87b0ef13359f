#' Two cautions about the paper's model
#'
#' The model of Paganin et al. (2021), which is the default of [cp_fit()] for the binomial family,
#' makes two assumptions that can leave its intervals too narrow. A fit says when either applies.
#' Its printout, its summary, the paragraph of [cp_methods()] and the report repeat the caution.
#'
#' @section The items of a cluster may not be identical:
#' Under [cp_normal()] and [cp_hierarchical()], the items of a cluster have exactly the same
#' coefficients. After sampling, a score test compares each item with the rest of its cluster in
#' [cp_partition()]. If its p-value is below 0.05, you get a warning of class
#' `centpart_warning_identical`. The remedy is to fit the model with `coef_prior = cp_alike()`.
#'
#' The test has two parts, with a Bonferroni correction. One looks for small differences in many
#' items and terms, and the other for a large difference in one. Both allow for rare items and rare
#' exposures. With unmatched shared controls the test compares the cases with each other, so the
#' controls play no part. With imputed data it uses the median p-value of the imputations.
#'
#' **The absence of a warning does not show that the items are identical.** The test has little
#' power for rare items, whose intervals are the most affected, and the clusters were chosen from
#' the same data because their items looked alike. No test is made when each row is an item, or for
#' estimates in [cp_meta()] that are correlated between items.
#'
#' @section Shared controls are counted more than once:
#' With `control`, the binomial family compares each item with all the controls, as if every item
#' had its own control group. When items are pooled, the controls therefore count several times.
#' This matters most when there are few controls. The first such fit in an R session gives a message
#' of class `centpart_message_shared_controls`. The remedy is `family = "multinomial"`, which
#' estimates the same odds ratios and counts each control once.
#'
#' @seealso [cp_alike()], and [cp_glossary] for the terms used here.
#' @name cp_cautions
NULL

# What a reader of the results must be told about the model, as named sentences.
fit_cautions <- function(fit) {
  c(
    character(), identical = identical_caution(fit),
    shared_controls = if (recounts_controls(fit)) {
      paste(
        "The binomial family counts the shared controls again for each item, which can make the",
        "intervals too narrow; the multinomial family counts them only once."
      )
    },
    model_cautions(fit)
  )
}

# Controls that are neither matched to a case nor one outcome of a joint likelihood.
recounts_controls <- function(fit) {
  has_controls(fit) && has_intercepts(fit) && !family_of(fit)$competing && length(fit$items) > 1
}

identical_caution <- function(fit) {
  test <- identical_test(fit)
  if (is.null(test) || test$p_value >= 0.05) {
    return(NULL)
  }
  sprintf(
    paste(
      "The data contradict the model's assumption that the items of a cluster have identical",
      "effects (score test, p %s; the largest difference is in the effect of %s on %s). The",
      "intervals, above all those of rare items, are therefore likely to be too narrow. %s"
    ),
    if (test$p_value < 0.001) "< 0.001" else paste("=", format_figure(test$p_value, 2)),
    test$term, test$item, identical_remedy(fit)
  )
}

identical_remedy <- function(fit) {
  if (inherits(fit$coef_prior, "cp_alike")) {
    "The prior cp_alike() lets the items of a cluster differ when `within` is above 0."
  } else if ("cp_alike" %in% family_of(fit)$coef_priors) {
    "The prior cp_alike() lets the items of a cluster differ."
  } else {
    "Separate regressions, pooled by cp_meta() with the prior cp_alike(), let the items differ."
  }
}

# A fit of format 1 has no stored test. Its families need no Java for one.
identical_test <- function(fit) {
  found <- fit$diagnostics
  if ("identical" %in% names(found)) found$identical else test_identical_items(fit, found$estimate)
}

said_in_session <- new.env()

signal_cautions <- function(fit) {
  cautions <- fit_cautions(fit)
  if ("shared_controls" %in% names(cautions) && is.null(said_in_session$shared_controls)) {
    said_in_session$shared_controls <- TRUE
    cp_inform(c(
      cautions[["shared_controls"]],
      "To use it, add `family = \"multinomial\"`. This is said once a session; see `?cp_cautions`."
    ), "shared_controls")
  }
  if ("identical" %in% names(cautions)) {
    advice <- if ("cp_alike" %in% family_of(fit)$coef_priors) {
      "Fit again with `coef_prior = cp_alike()`; see `?cp_cautions`."
    } else {
      "See `?cp_cautions`."
    }
    cp_warn(c(cautions[["identical"]], advice), "identical")
  }
}
