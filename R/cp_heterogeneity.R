#' Does a term act differently across outcomes?
#'
#' For each term, `cp_heterogeneity()` says how much its effect varies from item to item, and sets
#' the classical test of one common effect beside that. Terms in `common` have one effect by
#' assumption, and are not shown.
#'
#' @section How much the effects vary:
#' In each posterior draw, the standard deviation of the items' effects is taken, with every item
#' counting equally. It describes the items of this fit, and not a wider population of items. For a
#' model of ratios it is on the log scale: with a standard deviation of 0.18, an item's ratio is
#' typically 1.2 times, or 1/1.2 times, the items' average. Like the effects, it is for one unit of
#' the term, so choose `ratio` with that unit in mind. For a term that is also in an interaction, it
#' describes the effect where the other variable is 0.
#'
#' The variation is split by the clusters of each draw, so that in every draw the square of the
#' standard deviation is the sum of the squares of its two parts. Unless the fit used [cp_alike()],
#' the items of a cluster are identical, and the part within clusters is 0 by assumption.
#'
#' @section The classical test:
#' The likelihood-ratio test compares the model of [cp_unpooled()], in which every item has its own
#' coefficients, with the model in which this one term has the same coefficient in all items. It
#' uses neither the prior nor the clusters. Each level of a factor is tested on its own.
#'
#' * With shared controls the test is that of the multinomial model, also for the binomial family,
#'   so that the controls count once.
#' * For stacked data the test takes the items to be independent. If one person can have several of
#'   the outcomes, use [cp_meta()] with their covariance.
#' * For [cp_meta()] the statistic is Cochran's Q, generalized to correlated estimates.
#' * For multiply imputed data, the statistics are pooled by the rule of Li, Meng, Raghunathan and
#'   Rubin (1991). The p-value then comes from the F distribution of `statistic / df`.
#'
#' The p-value is a large-sample approximation. A warning names the items that are too rare for it,
#' which are those with fewer than 10 cases, fewer than 5 cases for each term, or an infinite
#' estimate of the term. In a model with more than 20 terms, items with fewer than 2 cases for each
#' term are left out of the test, and the warning says so. Each term's test refits the model, so in
#' a large model it saves time to pick `terms`.
#'
#' @inheritParams cp_unpooled
#' @param level (`numeric(1)`) The probability of the credible interval, which has equal tails.
#' @param terms (`character()` or `NULL`) The terms to show; all by default. The name of a factor
#'   picks all of its levels.
#' @param ratio (`numeric`) The ratio, above 1, from which variation matters to you: one for all
#'   terms, or one for each term that is shown. `prob.exceeds` is the posterior probability that the
#'   standard deviation exceeds `log(ratio)`.
#' @param difference (`numeric` or `NULL`) That threshold on the scale of the coefficients, in place
#'   of `ratio`. A fit whose effects are not ratios has a `prob.exceeds` only if this is given.
#' @return A data frame with one row for each term.
#'
#'   * `sd`, `conf.low` and `conf.high` are the posterior mean and interval of the standard
#'     deviation, and `prob.exceeds` is the probability that it exceeds the threshold.
#'   * `sd.within` and `sd.between` are the posterior means of its parts within and between
#'     clusters.
#'   * `statistic`, `df` and `p.value` are the classical test, and `rare.items` counts the items in
#'     it that are too rare. The text of any warning is kept in the attribute `"caution"`.
#' @references Li, Meng, Raghunathan and Rubin (1991). Significance levels from repeated p-values
#'   with multiply-imputed data. *Statistica Sinica* 1(1), 65-92.
#' @seealso [cp_contrast()] to compare two items.
#' @eval example_fit("cp_heterogeneity(fit, ratio = c(age = 1.02, sexM = 1.2))")
#' @export
cp_heterogeneity <- function(fit, level = 0.95, terms = NULL, ratio = 1.2, difference = NULL) {
  fit <- check_fit(fit)
  level <- check_level(level)
  picked <- varying_terms(fit, terms)
  threshold <- sd_thresholds(fit, fit$terms[picked], ratio, difference, !missing(ratio))
  spread <- Map(function(term, least) summarise_spread(fit, term, level, least), picked, threshold)
  tests <- heterogeneity_tests(fit, picked)
  table <- data.frame(term = fit$terms[picked], do.call(rbind, spread), tests$table)
  if (length(tests$caution) > 0) {
    attr(table, "caution") <- paste(tests$caution, collapse = " ")
    cp_warn(tests$caution, "heterogeneity")
  }
  table
}

varying_terms <- function(fit, terms) {
  if (length(fit$items) < 2 || length(fit$terms) == 0) {
    reason <- "Effects can differ only in a fit with two or more items and a term in `formula`."
    cp_abort(reason, c("unsupported", "input"))
  }
  picked <- if (is.null(terms)) seq_along(fit$terms) else pick_terms(fit, terms)
  if (any(picked > length(fit$terms))) {
    cp_abort(sprintf(
      "%s is in `common`, so it has one effect in all items. Take it out of `common` and refit.",
      quote_labels(all_terms(fit)[max(picked)])
    ))
  }
  picked
}

sd_thresholds <- function(fit, terms, ratio, difference, ratio_given) {
  by_term <- function(x, arg, above) {
    if (!all_finite(x) || any(x <= above)) {
      abort_argument(arg, sprintf("a number above %d, or one for each term", above), x)
    }
    unname(x[term_positions(names(x), length(x), terms, arg)])
  }
  if (!is.null(difference)) {
    if (ratio_given) cp_abort("Give `ratio` or `difference`, not both.")
    return(by_term(difference, "difference", 0))
  }
  if (ratio_given && !has_ratios(fit)) {
    cp_abort("The effects of this fit are not ratios. Give the threshold as `difference`.")
  }
  if (ratio_given || reports_ratios(fit)) log(by_term(ratio, "ratio", 1)) else NA_real_
}

summarise_spread <- function(fit, term, level, threshold) {
  draws <- seq_len(count_draws(fit))
  items <- length(fit$items)
  effects <- function(item) item_coefficients(fit, item, terms = term)[, 1]
  # Sums are taken about the first item, so that equal effects give exactly 0.
  origin <- effects(1)
  squares <- numeric(length(draws))
  sums <- sizes <- numeric(sum(fit$draws$clusters))
  for (item in seq_len(items)) {
    effect <- effects(item) - origin
    cluster <- cluster_rows(fit, item)
    squares <- squares + effect^2
    sums[cluster] <- sums[cluster] + effect
    sizes[cluster] <- sizes[cluster] + 1
  }
  per_draw <- function(x) rowsum(x, rep(draws, fit$draws$clusters))[, 1]
  as_sd <- function(squares) sqrt(pmax(squares, 0) / (items - 1))
  overall <- per_draw(sums)^2 / items
  explained <- if (is_alike(fit)) per_draw(sums^2 / sizes) else squares
  total <- as_sd(squares - overall)
  limits <- stats::quantile(total, c(1 - level, 1 + level) / 2, names = FALSE)
  c(
    sd = mean(total), conf.low = limits[1], conf.high = limits[2],
    prob.exceeds = mean(total > threshold), sd.within = mean(as_sd(squares - explained)),
    sd.between = mean(as_sd(explained - overall))
  )
}

# The `table` of the classical tests, and the sentences of a `caution` about them.
heterogeneity_tests <- function(fit, terms) {
  refusal <- classical_refusal(fit)
  if (!is.null(refusal)) {
    table <- data.frame(statistic = NA_real_, df = 0L, p.value = NA_real_, rare.items = 0L)
    return(list(table = table, caution = c("There is no classical test.", refusal)))
  }
  own <- classical_estimates(fit)
  tests <- lapply(seq_along(own), function(i) classical_fit(fit, i)$tests(terms, own[[i]]))
  across <- function(name) matrix(unlist(lapply(tests, lapply, `[[`, name)), length(terms))
  table <- pool_chi_squares(across("statistic"), across("df"))
  rare <- Reduce(`|`, lapply(own, function(items) {
    do.call(cbind, lapply(items, function(item) is_too_rare(item)[terms]))
  }))
  table$rare.items <- as.integer(rowSums(rare))
  untested <- vapply(own[[1]], is_left_untested, NA)
  list(table = table, caution = c(
    describe_untested(fit$items[untested], fit$terms[terms][is.na(table$statistic)]),
    describe_too_rare(fit$items[colSums(rare) > 0], fit$terms[terms][rowSums(rare) > 0]),
    family_of(fit)$cautions(fit)
  ))
}
