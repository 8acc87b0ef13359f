# How loo() puts its result together, and what loo::loo_compare() reads from it.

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
  # It warns for each person whose draws are anticorrelated, which does no harm.
  efficiency <- suppressWarnings(loo::relative_eff(likelihood, chain, cores = 1))
  efficiency[!is.finite(efficiency)] <- 1
  # loo would warn of high Pareto k once per piece; loo.cp_fit() does so once for all.
  piece <- suppressWarnings(loo::loo(log_lik, r_eff = efficiency, cores = 1))
  # A term that is the same in every draw, as that of a concordant matched set, has no tail to fit.
  constant <- apply(likelihood, 2, min) > 1 - 1e-10
  piece$diagnostics$pareto_k[constant] <- 0
  piece$pointwise[constant, colnames(piece$pointwise) == "influence_pareto_k"] <- 0
  piece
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

# The limit of Vehtari et al. (2024), Pareto smoothed importance sampling, JMLR 25(72).
warn_pareto <- function(k, draws) {
  limit <- min(1 - 1 / log10(draws), 0.7)
  if (any(k > limit)) {
    cp_warn(c(
      sprintf(
        "Pareto k is above %.2g for %s, so this estimate is unreliable; see `?log_lik.cp_fit`.",
        limit, number_of(sum(k > limit), "observation")
      ),
      if (all(k <= 0.7)) "The limit is this low because there are few draws. Use a larger `iter`."
    ), "pareto")
  }
}

# The expression that the user wrote for a fit. NULL, which makes loo number the models, where it
# would be the same for each of several: `X[[i]]`, or an argument of the `caller`.
model_label <- function(expression, caller) {
  picks <- is.call(expression) && deparse1(expression[[1]]) %in% c("$", "[[") &&
    (identical(expression[[1]], quote(`$`)) || is.atomic(expression[[3]]))
  if ((is.name(expression) || picks) && !all.vars(expression)[1] %in% names(formals(caller))) {
    deparse1(expression)
  }
}

# What was predicted, for loo_compare(), which warns unless all.equal() holds between these.
observations <- function(fit, units) {
  family <- family_of(fit)
  model <- fit$model
  at <- rep(seq_len(nrow(units)), units$copies)
  row <- units$row[at]
  hash <- function(x) rlang::hash(as_labels(x))
  outcomes <- c(
    list(c("", fit$items)[model$item[row] + 1], c(family$competing, has_residual_sd(fit))),
    list(c(family$unit, "")), units[at, intersect(c("response", "trials", "weight"), names(units))]
  )
  data <- as.list(model[["data"]])
  covariates <- intersect(all.vars(model[["terms"]][[3]]), names(data))
  structure(class = "cp_observations", list(
    outcomes = vapply(outcomes, hash, ""), rows = hash(fitted_row_names(fit)[row]),
    covariates = vapply(Filter(is.atomic, take_rows(data[covariates], row)), hash, "")
  ))
}

# Filtering a table can renumber its rows. Then the covariates show that the people are the same.
#' @export
all.equal.cp_observations <- function(target, current, ...) {
  if (!inherits(current, "cp_observations") || !identical(target$outcomes, current$outcomes)) {
    return("The outcomes or their likelihoods differ.")
  }
  both <- intersect(names(target$covariates), names(current$covariates))
  alike <- length(both) > 0 && identical(target$covariates[both], current$covariates[both])
  if (alike || target$rows == current$rows) TRUE else "The rows differ."
}
