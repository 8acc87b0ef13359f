#' Does the model reproduce the data?
#'
#' A posterior predictive check. It simulates new outcomes from the fitted model, for the people in
#' your data, and shows what was observed for each item beside what the model predicts. By default
#' it compares the percentage of each item's cases who were exposed, and for a continuous covariate
#' its mean among the cases.
#'
#' @details
#' An observed value far outside its interval means that the model does not describe that item well.
#' The usual reason is that the item was given the effects of its cluster although its own are
#' different, which [cp_alike()] allows for. With 90% intervals, up to one value in ten lies outside
#' by chance. The same data are used to fit the model and to check it, so the check is lenient. It
#' cannot show that a confounder is missing, or that a covariate's effect is not linear.
#'
#' In a Cox or conditional logistic model, the cases are drawn again from those who were at risk at
#' the same time, or who were in the same matched set. A Gaussian model has no cases, so each item's
#' crude slope on each covariate is compared. For [cp_meta()], the estimates themselves are
#' compared. A model without covariates compares each item's number of cases or mean response. A fit
#' to imputed data is checked on its first imputation.
#'
#' The simulation uses R's random numbers, so call [set.seed()] for a picture that you can repeat.
#' For other checks, pass the result of [posterior_predict()] to the \pkg{bayesplot} package.
#'
#' @param object (`cp_fit`) A fit made by [cp_fit()]. Any other object is passed to
#'   `bayesplot::pp_check()`.
#' @param terms,items (`character()` or `NULL`) The terms and items to show, named as in
#'   [cp_ratios()]. By default, as many are shown as can be read: the 30 items and the 8 terms that
#'   fit worst, or 5 terms if there are more than 12 items.
#' @param level (`numeric(1)`) The probability of the predictive intervals.
#' @param ndraws (`integer(1)` or `NULL`) How many data sets to simulate. By default there are
#'   between 100 and 1,000, with fewer for larger data.
#' @param ... Not used.
#' @return A [ggplot2::ggplot()]. Its element `data` has a row for each item and term shown, with
#'   the `observed` value, the `predicted` median, the limits `conf.low` and `conf.high`, and
#'   `p.value`, the two-sided probability of a simulated value at least as extreme as the observed.
#' @eval example_fit("pp_check(fit, ndraws = 100)")
#' @export
pp_check <- function(object, ...) {
  if (!inherits(object, "cp_fit")) {
    if (!isNamespaceLoaded("bayesplot")) check_fit(object, "object")
    return(bayesplot::pp_check(object, ...))
  }
  UseMethod("pp_check")
}

#' @rdname pp_check
#' @rawNamespace S3method(bayesplot::pp_check, cp_fit)
#' @export
pp_check.cp_fit <- function(object, terms = NULL, items = NULL, level = 0.9, ndraws = NULL, ...) {
  fit <- imputation_fit(check_fit(object, "object"), 1)
  check_no_dots(...)
  level <- check_level(level)
  table <- predictive_table(
    fit, pick_terms(fit, terms), pick_labels(items, fit$items, "items"), level, ndraws
  )
  notes <- c(
    sprintf(
      "Of %s, %d %s outside the %s%% predictive interval.",
      number_of(nrow(table), "observed value"), sum(table$outside),
      if (sum(table$outside) == 1) "lies" else "lie", format(100 * level)
    ),
    if (count_imputations(object) > 1) "This is the first imputation."
  )
  most <- c(term = if (length(unique(table$item)) > 12) 5 else 8, item = 30)
  most[c(!is.null(terms), !is.null(items))] <- Inf
  for (key in names(most)) {
    misfit <- tapply(-log(table$p.value), in_order_seen(table[[key]]), sum)
    if (length(misfit) > most[[key]]) {
      table <- table[table[[key]] %in% names(sort(-misfit))[seq_len(most[[key]])], ]
      notes <- c(notes, sprintf(
        "Shown are the %d of %s that fit worst.", most[[key]], number_of(length(misfit), key)
      ))
    }
  }
  plot_predictive(table, readable_terms(fit, table$term), notes)
}

# The labels that the other plots use, without a reference level, which plays no part here. The
# columns of splines and interactions keep their names.
readable_terms <- function(fit, terms) {
  known <- fit_comparisons(fit)
  known <- known[nzchar(known$variable), ]
  labels <- ifelse(nzchar(known$level), paste0(known$heading, ": ", known$level), known$heading)
  c(labels, terms)[match(terms, c(known$term, terms))]
}

plot_predictive <- function(table, labels, notes) {
  table$item <- factor(table$item, rev(unique(table$item)))
  panels <- length(unique(table$term))
  rows <- if (panels > 5) 2 else 1
  titles <- wrap_labels(labels, 70 %/% ceiling(panels / rows))
  # The term itself keeps the panels apart when two long names are shortened alike.
  titles <- stats::setNames(paste(titles, table$statistic, sep = "\n"), table$term)
  table$panel <- in_order_seen(table$term)
  kinds <- c("Predicted", "Observed", "Observed, outside the interval")
  colours <- stats::setNames(safe_colours[c("black", "red")], kinds[-1])
  ggplot2::ggplot(table, ggplot2::aes(y = .data$item)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high, linetype = kinds[1]),
      colour = safe_colours[["sky"]], linewidth = 3 / rows, alpha = 0.6
    ) +
    ggplot2::geom_point(
      ggplot2::aes(
        .data$observed, colour = kinds[2 + .data$outside], shape = kinds[2 + .data$outside]
      ),
      size = 2.4 - 0.4 * rows
    ) +
    ggplot2::scale_colour_manual(values = colours) +
    ggplot2::scale_shape_manual(values = stats::setNames(c(16, 17), kinds[-1])) +
    ggplot2::scale_x_continuous(n.breaks = 4, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::facet_wrap(~panel, rows, scales = "free_x", labeller = ggplot2::as_labeller(titles)) +
    ggplot2::labs(
      x = NULL, y = NULL, colour = NULL, shape = NULL, linetype = NULL,
      caption = plot_caption(notes)
    ) +
    panel_theme(
      legend.margin = ggplot2::margin(), panel.spacing = ggplot2::unit(10, "pt"),
      axis.text.y = ggplot2::element_text(size = label_size(rows * nlevels(table$item)) - 1)
    )
}
