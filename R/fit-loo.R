#' Pointwise log-likelihood and leave-one-out cross-validation
#'
#' `log_lik()` gives the log-likelihood of each person in each posterior draw. From it, `loo()`
#' estimates how well the model would predict a person who had been left out of the data, by the
#' method of [loo::loo()]. Use [loo::loo_compare()] to compare fits to the same people, such as
#' those of [cp_sensitivity()]. It warns if the fits are to different people or outcomes.
#'
#' @section What is left out:
#' One person is left out at a time. A row with a frequency weight, or with counts, stands for
#' several people and gives a value for each of them, so that a table of counts gives the same
#' result as one row for each person. With `unit = "row"`, or when the counts are not whole numbers,
#' each row gives one value, which is its weight times its log-likelihood, as in [glm()].
#'
#' In the binomial family a shared control is compared with the cases of every item, and is left out
#' of all those comparisons at once. This likelihood cannot be compared with that of the multinomial
#' family. In a conditional logistic model a whole matched set is left out at a time. The partial
#' likelihood of a Cox model does not divide into people, so neither function is available for it.
#'
#' @section When the estimate is unreliable:
#' `loo()` warns if its diagnostic, the Pareto k, is too high for some people. The limit is 0.7, or
#' lower if the fit has fewer than about 2,200 draws. A high value means that the fit depends
#' heavily on that person. This is common when each row of the data is an item of its own.
#'
#' @param object,x (`cp_fit`) A fit made by [cp_fit()] or [cp_meta()].
#' @param unit (`character(1)`) Whether each value belongs to a `"person"` or to a `"row"`.
#' @param ndraws (`integer(1)` or `NULL`) How many evenly spaced draws to use; all by default.
#' @param newdata (`data.frame` or `NULL`) Other people for whom to compute the log-likelihood, such
#'   as a validation sample. It needs the response and all other columns that the model uses, with
#'   no missing values. By default the fitted data are used.
#' @param ... Must be empty.
#' @param cores (`integer(1)`) Accepted as by other methods of `loo()`, but one core is used.
#' @return `log_lik()` gives a matrix with a row for each draw and a column for each person, named
#'   for the row of the data. `loo()` gives a `psis_loo` object. It needs far less memory than that
#'   matrix, because it works on a few people at a time.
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
log_lik.cp_fit <- function(object, unit = c("person", "row"), ndraws = NULL, newdata = NULL, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  if (is.data.frame(unit)) cp_abort("Give new data by name, as in `log_lik(fit, newdata = )`.")
  if (!is.null(newdata)) object <- with_new_rows(object, newdata)
  units <- likelihood_units(check_supported(object, "log_lik"), unit)
  draws <- pick_draws(object, ndraws)
  check_result_size(draws, sum(units$copies))
  rows <- prediction_rows(object)
  names <- if (is.null(units$name)) rows$names[units$row] else units$name
  out <- matrix(0, length(draws), nrow(units), dimnames = list(NULL, names))
  for (at in row_pieces(object, seq_len(nrow(units)), draws)) {
    out[, at] <- unit_log_lik(object, rows, units[at, ], draws)
  }
  if (all(units$copies == 1)) out else out[, rep(seq_len(nrow(units)), units$copies), drop = FALSE]
}

#' @rdname log_lik
#' @method loo cp_fit
#' @rawNamespace S3method(loo::loo,cp_fit)
loo.cp_fit <- function(x, unit = c("person", "row"), ..., # nolint: object_name_linter.
                       cores = 1) {
  label <- model_label(substitute(x), sys.function(sys.parent()))
  x <- check_supported(check_fit(x, "x"), "log_lik")
  if (inherits(unit, "cp_fit")) {
    cp_abort("`loo()` takes one fit. Compare two with `loo::loo_compare(loo(a), loo(b))`.")
  }
  check_no_dots(...)
  check_count(cores, "cores")
  if (count_draws(x) < 4 * count_chains(x)) {
    cp_abort("`loo()` needs at least 4 draws a chain. Fit with a larger `iter`.")
  }
  units <- likelihood_units(x, unit)
  rows <- prediction_rows(x)
  draws <- pick_draws(x, NULL)
  twin <- if (is.null(family_of(x)$unit)) first_equal_unit(rows, units) else seq_len(nrow(units))
  distinct <- unique(twin)
  pieces <- lapply(row_pieces(x, distinct, draws), function(at) {
    loo_piece(unit_log_lik(x, rows, units[at, ], draws), count_chains(x))
  })
  result <- join_loo(pieces, rep(match(twin, distinct), units$copies))
  warn_pareto(result$diagnostics$pareto_k, length(draws))
  structure(result, model_name = label, yhash = observations(x, units))
}

# The fit as if it had been made from `newdata`.
with_new_rows <- function(fit, newdata) {
  check_supported(fit, "newdata")
  family <- family_of(check_supported(imputation_fit(fit, 1), "log_lik"))
  if (!is.null(family$unit)) {
    cp_abort(sprintf(
      "The log-likelihood of a %s is computed only for each %s that was fitted, not for `newdata`.",
      family$title, family$unit
    ), c("unsupported", "input"))
  }
  rows <- new_model_rows(fit, newdata, response = TRUE)
  fit$model[c(names(rows), "row_names")] <- c(rows, list(rownames(newdata)))
  fit$imputed <- NULL
  fit
}

# One line per distinct term of a row: its `response` out of `trials`, the `weight` that multiplies
# it, and how many `copies` of it there are.
likelihood_units <- function(fit, unit) {
  unit <- check_choice(unit, "unit", c("person", "row"))
  model <- fit$model
  family <- family_of(fit)
  rows <- data.frame(
    row = seq_len(nrow(model$x)), response = model$response, trials = column_or(model, "trials", 1),
    weight = column_or(model, "weights", 1), copies = 1
  )
  rows <- rows[rows$weight * rows$trials > 0, ]
  people <- family$units(fit, rows)
  if (!is.null(family$unit)) {
    return(people)
  }
  whole <- round(people$copies)
  if (unit == "row" || any(abs(people$copies - whole) > 1e-8)) {
    return(rows)
  }
  people$copies <- whole
  people[whole > 0, ]
}
