# The covariates of a model as a reader knows them, and the rows of the model matrix that given
# values of them would make.

# Functions whose columns mean nothing one by one.
basis_pattern <- "(^|[^[:alnum:]._])(ns|bs|nsk|poly|polym|rcs|pspline|[bcimn]Spline)[(]"

# A list with an element for each covariate: its `name`, its `label`, its `positions` among the
# formula's variables, the `terms` that hold it, and its `kind`. That is "levels" for categories,
# "number", "curve" for a column of the data that enters through a spline or several powers, or
# "other". The first of its `values` is the reference, and the rest are compared with it. A column
# of the data that is named in `curved` is a curve also if it enters through one function.
model_variables <- function(fit, curved = NULL) {
  terms <- fit$model[["terms"]]
  positions <- if (!is.null(terms)) covariate_positions(terms)
  if (length(positions) == 0 || length(attr(terms, "term.labels")) == 0) {
    return(list())
  }
  calls <- term_variables(terms)[positions]
  names <- names(fit$model$kinds)
  sources <- vapply(calls, source_column, "", data = fit$model[["data"]])
  widths <- table(column_terms(fit))[rownames(attr(terms, "factors"))[positions]]
  made <- vapply(calls, is.call, NA)
  bent <- grepl(basis_pattern, names) | sources %in% sources[duplicated(sources)] |
    (made & (sources %in% curved | (!is.na(widths) & widths > 1)))
  is_curve <- !is.na(sources) & sources %in% sources[bent & fit$model$kinds == "numbers"]
  members <- split(seq_along(calls), in_order_seen(ifelse(is_curve, sources, names)))
  Map(members, names(members), f = function(at, name) {
    held <- colSums(attr(terms, "factors")[positions[at], , drop = FALSE]) > 0
    variable <- list(
      name = name, positions = positions[at], terms = attr(terms, "term.labels")[held],
      label = variable_label(if (is_curve[at[1]]) as.name(name) else calls[[at]], fit$model$labels)
    )
    if (is_curve[at[1]]) curve_variable(variable, fit) else plain_variable(variable, fit)
  })
}

# The one column of the data from which a variable of the formula is made, or NA.
source_column <- function(call, data) {
  used <- all.vars(call)
  if (!is.null(data)) used <- intersect(used, names(data))
  if (length(used) == 1) used else NA_character_
}

# `labels` are the columns' `label` attributes.
variable_label <- function(call, labels) {
  if (is.name(call)) {
    name <- as_utf8(as.character(call))
    return(if (name %in% names(labels)) labels[[name]] else name)
  }
  if (rlang::is_call(call, c("factor", "as.factor", "ordered", "relevel")) && length(call) > 1) {
    return(variable_label(call[[2]], labels))
  }
  inner <- if (rlang::is_call(call, "I", n = 1)) call[[2]] else call
  if (rlang::is_call(inner, "/") && is.name(inner[[2]]) && is.numeric(inner[[3]])) {
    return(sprintf("%s (per %s)", variable_label(inner[[2]], labels), format_codes(inner[[3]])))
  }
  without_backticks(as_utf8(deparse1(do.call(substitute, list(inner, lapply(labels, as.name))))))
}

plain_variable <- function(variable, fit) {
  kind <- fit$model$kinds[[variable$name]]
  levels <- if (kind == "logical values") c(FALSE, TRUE) else fit$model$xlevels[[variable$name]]
  x <- if (kind == "numbers") variable_column(variable, fit)
  if (!is.null(x) && all(x == 0 | x == 1)) levels <- c(0, 1)
  c(variable, if (length(levels) > 1) {
    list(kind = "levels", values = levels)
  } else if (!is.null(x)) {
    list(kind = "number", values = typical_values(fit, x, 0.5) + 0:1)
  } else {
    list(kind = "other")
  })
}

# A variable's values in the fitted rows, or NULL if the fit does not have them as one column.
variable_column <- function(variable, fit) {
  column <- match(variable$name, all_terms(fit))
  x <- if (is.na(column)) fit$model[["data"]][[variable$name]] else fit$model$x[, column]
  if (is.numeric(x) && is.null(dim(x))) as.double(plain_values(x))
}

# A curve is compared at its 10th and 90th percentiles with its median. It has no `values` if it
# cannot be worked out anew.
curve_variable <- function(variable, fit) {
  variable$kind <- "curve"
  x <- variable_column(variable, fit)
  if (!is.null(x) && can_evaluate(variable, fit, x)) {
    values <- unique(typical_values(fit, x, c(0.5, 0.1, 0.9)))
    variable$values <- if (length(values) > 1) values else unique(c(values, range(x)))
  }
  variable
}

# Quantiles, rounded to about a twentieth of the spread, and never beyond the data.
typical_values <- function(fit, x, probs) {
  counts <- (column_or(fit$model, "weights", 1) * column_or(fit$model, "trials", 1))[order(x)]
  x <- sort(x)
  at <- function(p) x[findInterval(p * sum(counts), cumsum(counts), left.open = TRUE) + 1]
  spread <- diff(at(c(0.1, 0.9)))
  if (spread == 0 || length(unique(x)) <= 10) {
    return(at(probs))
  }
  rounded <- round(at(probs), ceiling(-log10(spread / 10)))
  ifelse(rounded >= x[1] & rounded <= x[length(x)], rounded, signif(at(probs), 3))
}

# Whether a few of the fitted values `x` give their own columns again. They do not in
# `I(age - mean(age))`, or when a function of the formula can no longer be found.
can_evaluate <- function(variable, fit, x) {
  terms <- fit$model$terms
  others <- term_variables(terms)[setdiff(covariate_positions(terms), variable$positions)]
  rows <- order(x)[unique(ceiling(length(x) * c(0.02, 0.1, 0.3)))]
  own <- column_terms(fit) %in% rownames(attr(terms, "factors"))[variable$positions]
  again <- tryCatch(
    do.call(cbind, lapply(variable_frame(variable, fit, x[rows]), unclass)),
    error = function(error) NULL
  )
  fitted <- fit$model$x[rows, own, drop = FALSE]
  !variable$name %in% unlist(lapply(others, all.vars)) && !is.null(again) &&
    (ncol(again) != ncol(fitted) || isTRUE(all.equal(c(again), c(fitted))))
}

# The columns of the model frame that a variable has at `values`.
variable_frame <- function(variable, fit, values) {
  terms <- fit$model$terms
  calls <- as.list(attr(terms, "predvars"))[-1][variable$positions]
  names <- vapply(term_variables(terms)[variable$positions], deparse1, "")
  Map(calls, names, f = function(call, name) {
    data <- stats::setNames(list(values), variable$name)
    x <- if (variable$kind == "curve") eval(call, data, environment(terms)) else values
    levels <- fit$model$xlevels[[name]]
    if (is.null(levels)) x else factor(x, levels)
  })
}

# The rows of the model matrix for `settings`, a data frame of some variables' values, with all the
# other variables at their reference. Columns that were not fitted, being aliased, are kept.
varied_rows <- function(fit, variables, settings) {
  terms <- fit$model$terms
  calls <- term_variables(terms)
  frame <- rep(list(numeric(nrow(settings))), length(calls))
  names(frame) <- vapply(calls, deparse1, "")
  for (variable in Filter(has_values, variables)) {
    values <- settings[[variable$name]]
    if (is.null(values)) values <- rep(variable$values[1], nrow(settings))
    frame[variable$positions] <- variable_frame(variable, fit, values)
  }
  contrasts <- fit$model$contrasts
  design <- design_columns(terms, new_frame(frame, nrow(settings)), fit$model$is_common,
                           contrasts[vapply(frame[names(contrasts)], Negate(is.numeric), NA)])
  structure(design$x, source = attr(terms, "term.labels")[design$term])
}

# The terms of the formula that lost a column because the data could not tell it from the others.
aliased_terms <- function(fit, variables) {
  if (is.null(fit$model[["aliased"]]) || length(variables) == 0) {
    return(character())
  }
  rows <- varied_rows(fit, variables, data.frame(row.names = 1))
  unique(attr(rows, "source")[colnames(rows) %in% fit$model$aliased])
}

has_values <- function(variable) {
  length(variable$values) > 1
}

# Values as a reader sees them. A yes-or-no variable may be logical, or hold 0 and 1.
value_text <- function(variable, values = variable$values) {
  if (is_yes_no(variable)) c("No", "Yes")[values + 1] else as_labels(values)
}

is_yes_no <- function(variable) {
  variable$kind == "levels" && !is.character(variable$values)
}

# The names of the variables that share an interaction with `variable`.
modifier_names <- function(variable, variables) {
  shares <- vapply(variables, function(other) any(other$terms %in% variable$terms), NA)
  setdiff(names(variables)[shares], variable$name)
}

describe_references <- function(variables) {
  settings <- vapply(variables, function(x) paste(x$label, "=", value_text(x)[1]), "")
  in_words(settings)
}

# For each of all_terms(), whether it is one column of a spline or a polynomial.
basis_columns <- function(fit, variables = model_variables(fit)) {
  curves <- Filter(function(variable) variable$kind == "curve", variables)
  sources <- column_terms(fit)
  # The first of a factor's polynomial contrasts is named for the factor, with ".L" added.
  linear <- grepl("[.]L($|:)", all_terms(fit)) & !grepl("[.]L($|:)", sources)
  grepl(basis_pattern, sources) |
    sources %in% c(sources[linear], unlist(lapply(curves, `[[`, "terms")))
}
