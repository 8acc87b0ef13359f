#' Print and summarise a fit
#'
#' `print()` shows the model, the estimated clusters, whether the chains converged, and any
#' [cautions][cp_cautions] about the model. If the prior has `doubt`, it also gives the probability
#' that the data overruled the expert. `summary()` adds how much data each item has, which items
#' left their expert group, and the odds, hazard or rate ratios. Neither needs Java, so a saved fit
#' can be read on any computer.
#'
#' Under [cp_alike()], the summary also shows how much each term's effect differs between the items
#' of a cluster, and between clusters. These are standard deviations of the coefficient, per unit of
#' the covariate. [cp_heterogeneity()] says more about these differences.
#'
#' @param x,object (`cp_fit`) A fit made by [cp_fit()], or for the last method its summary.
#' @param level (`numeric(1)`) The probability of the credible intervals.
#' @param max_rows (`integer(1)`) The largest number of rows that a table prints. If the table of
#'   effects by item is longer, the effects are printed by cluster. If that table is too long as
#'   well, only the effects that lie farthest from zero, relative to their intervals, are printed.
#' @param ... Not used.
#' @return `summary()` returns a list of class `summary.cp_fit`. It holds the data frames `items`,
#'   `cluster_count`, `departures`, `effects`, `cluster_effects`, `variation` and `hyperparameters`,
#'   the estimated `partition`, the counts of `dropped` rows, and the `cautions`. The effects are
#'   those of [cp_ratios()], or of [cp_effects()] if the model has no ratios or no covariates.
#' @eval example_fit("fit", "summary(fit)")
#' @export
summary.cp_fit <- function(object, level = 0.95, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  level <- check_level(level)
  partition <- cp_partition(object)
  structure(
    list(
      format_version = 1L, overview = fit_overview(object), level = level, partition = partition,
      items = data.frame(
        item = object$items, group = as.character(expert_groups(object)),
        cluster = unname(partition), item_data(object)
      ),
      dropped = object$model$dropped[object$model$dropped > 0],
      cluster_count = cp_cluster_count(object), departures = cp_departures(object),
      effects = reported_effects(object, level = level),
      cluster_effects = reported_effects(object, by = "cluster", level = level),
      ratio = if (known_ratios(object)) family_of(object)$ratio(object),
      variation = variation_table(object, level),
      basis_terms = unique(column_terms(object)[basis_columns(object)]),
      hyperparameters = hyperparameter_table(object, level), cautions = fit_cautions(object),
      problems = convergence_problems(object)
    ),
    class = "summary.cp_fit"
  )
}

#' @rdname summary.cp_fit
#' @export
print.cp_fit <- function(x, ...) {
  warn_unused(...)
  fit <- check_fit(x, "x")
  print_overview(fit_overview(fit))
  print_clusters(cp_partition(fit), cp_cluster_count(fit))
  print_cautions(fit_cautions(fit))
  print_problems(convergence_problems(fit))
  invisible(x)
}

#' @rdname summary.cp_fit
#' @export
print.summary.cp_fit <- function(x, max_rows = 100, ...) {
  warn_unused(...)
  max_rows <- check_count(max_rows, "max_rows")
  print_overview(x$overview)
  if (length(x$dropped) > 0) {
    say(paste("Dropped rows by item:", list_some(paste(names(x$dropped), x$dropped), max_rows)))
  }
  print_clusters(x$partition, x$cluster_count)
  if (nrow(x$items) <= max_rows) print_table("Items", x$items, max_rows)
  print_table("Items that left their expert group", format_departures(x$departures), max_rows)
  print_effects(x, max_rows)
  if (length(x$basis_terms) > 0) {
    say(sprintf(
      "The coefficients of %s have no meaning one by one; `plot(fit, \"curve\")` draws a curve.",
      toString(x$basis_terms)
    ))
  }
  if (NROW(x$variation) > 0) print_variation(x, max_rows)
  hyperparameters <- data.frame(
    variable = x$hyperparameters$variable, estimate = format_interval(x$hyperparameters)
  )
  print_table("Parameters of the prior that were estimated", hyperparameters, max_rows)
  print_cautions(x$cautions)
  print_problems(x$problems)
  invisible(x)
}

# Ratios where there are any; otherwise the coefficients with the intercept.
reported_effects <- function(fit, ...) {
  if (reports_ratios(fit)) cp_ratios(fit, ...) else cp_effects(fit, intercept = TRUE, ...)
}

hyperparameter_table <- function(fit, level) {
  parameters <- fit_parameters(fit)
  parameters <- parameters[parameters$kind %in% c("psi", "coef_scale"), ]
  summaries <- summarise_effects(parameter_draws(fit, parameters), level)
  data.frame(variable = parameters$variable, summaries[, 1:4, drop = FALSE])
}

# The standard deviations of cp_alike(), a row for each term and `source`; no rows otherwise.
variation_table <- function(fit, level) {
  parameters <- fit_parameters(fit)
  parameters <- parameters[parameters$kind %in% c("within", "between"), ]
  summaries <- summarise_effects(parameter_draws(fit, parameters), level)
  data.frame(
    term = fit$terms[parameters$term], source = parameters$kind, summaries[, 1:4, drop = FALSE]
  )
}

fit_overview <- function(fit) {
  dropped <- sum(fit$model$dropped)
  imputations <- count_imputations(fit)
  formula <- deparse1(fit$formula)
  if (nchar(formula) > 150) formula <- paste(substr(formula, 1, 146), "...")
  c(
    Model = paste("Centered partition", model_name(fit)),
    Formula = if (!is.null(fit$formula)) gsub(" +", " ", formula),
    Common = if (length(fit$common_terms) > 0) list_some(fit$common_terms, 12),
    Data = describe_rows(fit),
    Control = if (has_controls(fit)) quote_labels(fit$model$control),
    Event = if (!has_controls(fit) && !is.null(fit$model$event)) quote_labels(fit$model$event),
    Missing = if (dropped > 0) paste(number_of(dropped, "row"), "dropped"),
    Imputed = if (imputations > 1) paste(imputations, "data sets, whose draws are pooled"),
    Effects = if (is_alike(fit) && fit$coef_prior$within > 0) {
      "Alike within a cluster: each item's effects vary about the cluster's mean"
    },
    Prior = format(fit$prior),
    Doubt = if (has_doubt(fit$prior)) format(cp_doubt(fit)),
    Draws = paste(
      c(
        paste(format_total(count_draws(fit)), "from", number_of(count_chains(fit), "chain")),
        describe_convergence(fit)
      ),
      collapse = "; "
    )
  )
}
