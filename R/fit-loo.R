#' Pointwise log-likelihood and leave-one-out cross-validation
#'
#' `log_lik()` gives the log-likelihood of each person in each draw. `loo()` estimates from it how
#' well the model predicts a person who was left out, by [loo::loo()]. Compare fits to the same
#' data, such as those of [cp_sensitivity()], with [loo::loo_compare()].
#'
#' @details
#' There is **one term per person**. In the binomial family a shared control enters the comparison
#' with every item, so its term is the sum over the items, and it is left out of all at once. That
#' likelihood is not the multinomial family's: do not compare the two by `loo()`.
#'
#' A row with a frequency weight, or with several trials, stands for several people and gives a
#' term for each, its events first. So counts give the same result as one row per person. With
#' `unit = "row"`, or when the counts are not whole numbers, a row gives one term: its weight times
#' its log-likelihood, as in [glm()].
#'
#' When each row is an item, leaving it out also frees its cluster and intercept. Importance
#' sampling often fails at that, and `loo()` then warns of high Pareto k values.
#'
#' @param object,x (`cp_fit`) A fit made by [cp_fit()].
#' @param unit (`character(1)`) What a term stands for: a `"person"` or a `"row"`.
#' @param ndraws (`integer(1)` or `NULL`) How many evenly spaced draws to use; all by default.
#' @param ... Not used.
#' @param cores (`integer(1)`) Accepted as by other methods of `loo()`, but one core is used.
#' @return `log_lik()`: a matrix of draws by terms, whose columns are named for the data's rows.
#'   `loo()`: a `psis_loo` object. It works on a few people at a time, and never holds that matrix.
#' @eval example_fit("dim(log_lik(fit, ndraws = 100))")
#' @export
log_lik <- function(object, ...) {
  if (!inherits(object, "cp_fit")) {
    return(rstantools_generic("log_lik", object)(object, ...))
  }
  UseMethod("log_lik")
}

#' @rdname log_lik
#' @rawNamespace S3method(rstantools::log_lik, cp_fit)
#' @export
log_lik.cp_fit <- function(object, unit = c("person", "row"), ndraws = NULL, ...) {
  check_fit(object, "object")
  check_no_dots(...)
  units <- likelihood_units(object, unit)
  draws <- pick_draws(object, ndraws)
  check_result_size(draws, sum(units$copies))
  rows <- prediction_rows(object)
  out <- matrix(0, length(draws), nrow(units), dimnames = list(NULL, rows$names[units$row]))
  for (at in row_pieces(object, seq_len(nrow(units)), draws)) {
    out[, at] <- unit_log_lik(object, rows, units[at, ], draws)
  }
  if (all(units$copies == 1)) out else out[, rep(seq_len(nrow(units)), units$copies), drop = FALSE]
}

#' @rdname log_lik
#' @exportS3Method loo::loo
loo.cp_fit <- function(x, unit = c("person", "row"), ..., # nolint: object_name_linter.
                       cores = 1) {
  check_fit(x, "x")
  if (inherits(unit, "cp_fit")) {
    cp_abort("`loo()` takes one fit. Compare two with `loo::loo_compare(loo(a), loo(b))`.")
  }
  check_no_dots(...)
  check_count(cores, "cores")
  if (count_draws(x) < 4 * x$settings$chains) {
    cp_abort("`loo()` needs at least 4 draws a chain. Fit with a larger `iter`.")
  }
  units <- likelihood_units(x, unit)
  rows <- prediction_rows(x)
  draws <- pick_draws(x, NULL)
  twin <- first_equal_unit(rows, units)
  distinct <- unique(twin)
  pieces <- lapply(row_pieces(x, distinct, draws), function(at) {
    loo_piece(unit_log_lik(x, rows, units[at, ], draws), x$settings$chains)
  })
  result <- join_loo(pieces, rep(match(twin, distinct), units$copies))
  attr(result, "model_name") <- deparse1(substitute(x), nlines = 1)
  unreliable <- sum(result$diagnostics$pareto_k > 0.7)
  if (unreliable > 0) {
    cp_warn(sprintf(
      "Pareto k is above 0.7 for %s, so this estimate is unreliable; see `?log_lik.cp_fit`.",
      number_of(unreliable, "term")
    ), "pareto")
  }
  result
}

# One line per distinct term of a row: its `response` out of `trials`, the `weight` that multiplies
# it, and how many `copies` of it there are.
likelihood_units <- function(fit, unit) {
  unit <- check_choice(unit, "unit", c("person", "row"))
  model <- fit$model
  rows <- data.frame(
    row = seq_len(nrow(model$x)), response = model$response, trials = column_or(model, "trials", 1),
    weight = column_or(model, "weights", 1), copies = 1
  )
  rows <- rows[rows$weight * rows$trials > 0, ]
  people <- transform(rows, trials = 1, weight = 1, copies = rows$weight)
  if (has_odds(fit)) {
    people <- people[rep(seq_len(nrow(rows)), each = 2), ]
    people$response <- c(1, 0)
    people$copies <- people$copies * c(rbind(rows$response, rows$trials - rows$response))
  }
  whole <- round(people$copies)
  if (unit == "row" || any(abs(people$copies - whole) > 1e-8)) {
    return(rows)
  }
  people$copies <- whole
  people[whole > 0, ]
}

# People with the same covariates and outcome have the same term, which is smoothed only once.
first_equal_unit <- function(rows, units) {
  columns <- cbind(
    rows$x[units$row, , drop = FALSE], rows$item[units$row], rows$offset[units$row],
    units$response, units$trials, units$weight
  )
  first <- numeric(nrow(units))
  for (j in seq_len(ncol(columns))) {
    key <- first * (nrow(units) + 1) + match(columns[, j], columns[, j])
    first <- match(key, key)
  }
  first
}

loo_piece <- function(log_lik, chains) {
  chain <- rep(seq_len(chains), each = nrow(log_lik) / chains)
  # Scaling leaves the relative efficiency as it is, and keeps a tiny likelihood from underflowing.
  likelihood <- exp(sweep(log_lik, 2, apply(log_lik, 2, max)))
  efficiency <- loo::relative_eff(likelihood, chain, cores = 1)
  efficiency[!is.finite(efficiency)] <- 1
  # loo would warn of high Pareto k once per piece; loo.cp_fit() does so once for all.
  suppressWarnings(loo::loo(log_lik, r_eff = efficiency, cores = 1))
}

# One result from those of the pieces, with the terms at `index`.
join_loo <- function(pieces, index) {
  result <- unclass(pieces[[1]])
  pointwise <- do.call(rbind, lapply(pieces, `[[`, "pointwise"))[index, , drop = FALSE]
  result$pointwise <- pointwise
  for (name in names(result$diagnostics)) {
    result$diagnostics[[name]] <- unlist(lapply(pieces, function(p) p$diagnostics[[name]]))[index]
  }
  for (name in rownames(result$estimates)) {
    total <- c(sum(pointwise[, name]), sqrt(length(index)) * stats::sd(pointwise[, name]))
    result$estimates[name, ] <- total
    result[paste0(c("", "se_"), name)] <- as.list(total)
  }
  attr(result, "dims")[2] <- length(index)
  structure(result, class = class(pieces[[1]]))
}
