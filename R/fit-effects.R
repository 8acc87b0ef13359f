# The effects on the scale of the linear predictor, which share a help page with the ratios.

#' @rdname cp_odds_ratios
#' @export
cp_effects <- function(fit, ...) {
  UseMethod("cp_effects")
}

#' @export
cp_effects.default <- function(fit, ...) {
  check_fit(fit)
}

#' @rdname cp_odds_ratios
#' @export
cp_effects.cp_fit <- function(fit, by = "item", level = 0.95, terms = NULL, items = NULL,
                              partition = NULL, intercept = FALSE, ...) {
  fit <- check_fit(fit)
  check_no_dots(...)
  level <- check_level(level)
  if (any(terms %in% extra_terms)) {
    cp_abort("`terms` picks covariates. `cp_effects(fit, intercept = TRUE)` adds the intercepts.")
  }
  extra <- if (check_flag(intercept, "intercept")) names(extra_terms)
  if (check_choice(by, "by", c("item", "cluster")) == "item") {
    if (!is.null(partition)) cp_abort("`partition` is used only with `by = \"cluster\"`.")
    return(coefficient_table(fit, fit_coefficients(fit, items, terms, extra), level))
  }
  labels <- if (is.null(partition)) cp_partition(fit) else given_partition(fit, partition)
  clusters <- unique(labels[pick_labels(items, fit$items, "items")])
  rows <- fit_coefficients(fit, fit$items[1], terms, intersect(extra, clustered_kinds(fit)))
  cluster_table(fit, rows, labels, clusters, level)
}

# A partition in any form, numbered as cp_partition() numbers its own.
given_partition <- function(fit, partition) {
  labels <- as_partitions(as_partition(partition, "partition"), "partition", fit$prior$centers[[1]])
  as_first_seen(as.vector(labels))
}

coefficient_table <- function(fit, rows, level) {
  summaries <- summarise_parameters(fit, rows, function(draws) summarise_effects(draws, level))
  data.frame(item = rows$item_name, term = rows$term_name, summaries, row.names = NULL)
}

summarise_effects <- function(draws, level) {
  probs <- c(1 - level, 1 + level) / 2
  one <- function(x) {
    c(mean(x), stats::quantile(x, probs, names = FALSE), stats::sd(x), mean(x > 0))
  }
  shape <- c(estimate = 0, conf.low = 0, conf.high = 0, std.error = 0, prob.positive = 0)
  t(vapply(draws, one, shape))
}

exponentiate_table <- function(table) {
  columns <- intersect(c("estimate", "conf.low", "conf.high"), names(table))
  table[columns] <- lapply(table[columns], exp)
  table
}
