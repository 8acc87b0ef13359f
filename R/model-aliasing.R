# Columns that are linear combinations of others. The data cannot tell their effects apart, and the
# priors would share one effect out among them. As in glm(), the later ones get no coefficient.

# The share of a column that may be left after a regression on others, by rounding alone.
aliasing_tolerance <- 1e-10

# `model` without its aliased columns, whose names it keeps in `aliased`.
drop_aliased <- function(model, fit) {
  found <- find_aliased(model, fit)
  columns <- colnames(model$x)
  # A prior for each term says how the user wants an effect shared out.
  keep <- isTRUE(found$too_few) || has_prior_by_term(fit)
  constant <- columns[found$constant]
  if (family_of(fit)$intercept) {
    warn_constant_in_items(constant, model)
    constant <- NULL
  }
  aliased <- intersect(columns, c(constant, columns[found$aliased]))
  if (length(aliased) == 0) {
    return(model)
  }
  problems <- c(describe_constant(constant, model), describe_aliased(found, model))
  if (length(aliased) == length(columns)) cp_abort(c(problems, "No term is left to estimate."))
  cp_warn(c(problems, if (keep) {
    "The data cannot estimate these effects separately, so the priors decide them."
  } else {
    sprintf("As glm() and coxph() do, the model leaves out %s.", quote_labels(aliased, 20))
  }), "aliased")
  if (keep) model else without_columns(model, aliased)
}

without_columns <- function(model, aliased) {
  if (length(aliased) > 0) {
    kept <- !colnames(model$x) %in% aliased
    model$x <- model$x[, kept, drop = FALSE]
    model$column_terms <- model$column_terms[kept]
    model$aliased <- aliased
  }
  model
}

describe_constant <- function(columns, model) {
  if (length(columns) > 0) {
    several <- length(columns) > 1
    sprintf(
      "%s %s not vary%s, so the data say nothing of %s.", quote_labels(columns),
      if (several) "do" else "does",
      if (!is.null(model[["strata"]])) {
        " within any stratum or matched set"
      } else if (model$layout == "stacked") {
        " within any item"
      } else {
        ""
      },
      if (several) "their effects" else "its effect"
    )
  }
}

describe_aliased <- function(found, model) {
  if (found$too_few) {
    return("The model has more columns than its rows can tell apart.")
  }
  columns <- colnames(model$x)
  vapply(utils::head(seq_along(found$aliased), 5), function(i) {
    sprintf(
      "The column %s is a linear combination of %s%s, so their effects cannot be told apart.",
      quote_labels(columns[found$aliased[i]]), quote_labels(columns[found$partners[[i]]]),
      if (!is.null(model[["strata"]])) " within the strata" else ""
    )
  }, "")
}

has_prior_by_term <- function(fit) {
  sizes <- rapply(list(fit$coef_prior, fit$common_prior), function(x) {
    length(x) + length(names(x))
  })
  any(sizes > 1)
}

# Only differences within an item's rows, or within a stratum, bear on the coefficients.
comparison_groups <- function(model, fit) {
  by_item <- model$layout == "stacked" && fit$settings$intercept == "item"
  groups <- if (by_item) model$item else rep(1, nrow(model$x))
  strata <- model[["strata"]]
  if (is.null(strata)) groups else groups * (nlevels(strata) + 1) + as.integer(strata)
}

# The positions of the `aliased` columns, with the `partners` of each, and of those that are
# `constant` in every group. `too_few` says that there are too few rows for so many columns.
find_aliased <- function(model, fit) {
  columns <- ncol(model$x)
  used <- counted_rows(model)$used
  groups <- comparison_groups(model, fit)[used]
  first <- used[match(groups, groups)]
  # Pieces that each spread over all the rows: the first usually shows that nothing is aliased.
  pieces <- ceiling(length(used) / (1000 + 4 * columns))
  triangle <- model$x[0, , drop = FALSE]
  varies <- logical(columns)
  for (piece in seq_len(if (columns > 0) pieces else 0)) {
    at <- seq(piece, length(used), by = pieces)
    x <- model$x[used[at], , drop = FALSE]
    differences <- x - model$x[first[at], , drop = FALSE]
    varies <- varies | colSums(abs(differences) > 1e-14 * abs(x)) > 0
    # The scaling refuses numbers that are too large, by name.
    if (!all(is.finite(differences^2))) return(list())
    triangle <- qr.R(qr(rbind(triangle, differences), tol = 0))
    if (all(varies) && qr(triangle, tol = 1e-7)$rank == columns) return(list())
  }
  c(
    aliased_among(triangle, which(varies)),
    list(constant = which(!varies), too_few = sum(first != used) < sum(varies))
  )
}

aliased_among <- function(triangle, candidates) {
  triangle <- triangle[, candidates, drop = FALSE]
  decomposition <- qr(triangle, tol = aliasing_tolerance)
  aliased <- sort(decomposition$pivot[seq_along(candidates) > decomposition$rank])
  sizes <- sqrt(colSums(triangle^2))
  partners <- lapply(aliased, function(j) {
    candidates[which(abs(qr.coef(decomposition, triangle[, j])) * sizes > 1e-6 * sizes[j])]
  })
  list(aliased = candidates[aliased], partners = partners)
}

# Beside intercepts such a column stays. The scaling reports one that is the same in all rows.
warn_constant_in_items <- function(columns, model) {
  rows <- counted_rows(model)
  varies <- !scaling_of_columns(model$x[, columns, drop = FALSE], rows$counts, rows$used)$constant
  if (any(varies)) {
    cp_warn(c(
      describe_constant(columns[varies], model),
      "Each item's own intercept already accounts for such a column, so leave it out of the model."
    ), "aliased")
  }
}
