# The model matrix, in the user's units: the clustered columns, then the common ones, and no
# intercept.

# The positions in a frame of the variables that are neither the response nor an offset.
covariate_positions <- function(terms) {
  setdiff(seq_along(term_variables(terms)), c(attr(terms, "response"), attr(terms, "offset")))
}

# `x`, each column's `term`, the `xlevels` and `contrasts` that new data need, and the `frame`
# without its unused levels.
model_matrix <- function(frame, common) {
  terms <- attr(frame, "terms")
  covariates <- covariate_positions(terms)
  factors <- covariates[vapply(.subset(frame, covariates), is.factor, NA)]
  for (i in factors) frame[[i]] <- drop_unused_levels(frame[[i]], names(frame)[i])
  xlevels <- lapply(.subset(frame, factors), levels)
  check_column_limit(pmax(lengths(xlevels) - 1, 1))
  first <- design_columns(terms, take_rows(frame, 1L), common)
  check_column_limit(table(attr(terms, "term.labels")[first$term]))
  c(design_columns(terms, frame, common), list(xlevels = xlevels, frame = frame))
}

drop_unused_levels <- function(x, name) {
  if (all(tabulate(x, nlevels(x)) > 0) && NROW(attr(x, "contrasts")) %in% c(0, 1, nlevels(x))) {
    return(x)
  }
  if (!is.null(attr(x, "contrasts"))) {
    cp_warn(sprintf("The contrasts set for `%s` were dropped with its unused levels.", name))
  }
  droplevels(x)
}

check_column_limit <- function(widths) {
  if (sum(widths) > model_limits$columns) {
    cp_abort(c(
      sprintf(
        "The model has %.0f columns or more, but at most %d can be fitted.",
        sum(widths), model_limits$columns
      ),
      if (max(widths) > 1) {
        sprintf("`%s` alone makes %.0f of them.", names(which.max(widths)), max(widths))
      }
    ), "limit")
  }
}

# The columns of a fitted model in the rows of another frame, whose factors have the model's levels.
model_columns <- function(model, frame, terms = model$terms) {
  x <- design_columns(terms, frame, model$is_common, model$contrasts)$x
  if (is.null(model[["aliased"]])) x else x[, !colnames(x) %in% model$aliased, drop = FALSE]
}

# `x`, with the `term` that each column came from.
design_columns <- function(terms, frame, common, contrasts = NULL) {
  covariates <- covariate_positions(terms)
  # model.matrix() refuses a factor of one level, which is a constant column.
  for (i in covariates[vapply(.subset(frame, covariates), nlevels, 0L) == 1]) {
    frame[[i]] <- as.double(frame[[i]])
  }
  if (attr(terms, "response") == 1) frame[[1]] <- numeric(nrow(frame))
  # Only the coding of factors needs the intercept, and to take it out again copies the matrix.
  coded <- vapply(.subset(frame, covariates), function(x) is.factor(x) || is.logical(x), NA)
  attr(terms, "intercept") <- as.integer(any(coded))
  attr(frame, "terms") <- terms
  x <- stats::model.matrix(terms, frame, contrasts.arg = contrasts)
  term <- attr(x, "assign")
  contrasts <- attr(x, "contrasts")
  keep <- which(term > 0)
  keep <- keep[order(common[term[keep]])]
  labels <- column_names(colnames(x)[keep], terms)
  if (!identical(keep, seq_along(term))) x <- x[, keep, drop = FALSE]
  attributes(x) <- list(dim = c(nrow(frame), length(keep)), dimnames = list(NULL, labels))
  list(x = x, term = term[keep], contrasts = contrasts)
}

# A name with spaces is shown without the backticks that the formula needs.
column_names <- function(labels, terms) {
  labels <- as_utf8(as.character(labels))
  for (name in bare_names(term_variables(terms))) {
    if (make.names(name) != name) {
      labels <- gsub(as_utf8(backquote(name)), as_utf8(name), labels, fixed = TRUE)
    }
  }
  make.unique(labels)
}

frame_offset <- function(frame) {
  offset <- numeric(nrow(frame))
  for (i in offset_positions(frame)) offset <- offset + as.double(frame[[i]])
  offset
}

offset_positions <- function(frame) {
  c(attr(attr(frame, "terms"), "offset"), which(names(frame) == "(offset)"))
}

# The logarithm of a negative time is NaN, which would otherwise pass for a missing value.
check_offsets <- function(frame) {
  for (i in offset_positions(frame)) {
    offset <- frame[[i]]
    name <- role_name(names(frame)[i])
    rows <- frame[["(row)"]]
    if (!(is.numeric(offset) || all(is.na(offset))) || NCOL(offset) != 1) {
      cp_abort(sprintf("`%s` must be one column of numbers.", name))
    }
    if (any(is.nan(offset))) {
      cp_abort(c(
        sprintf("`%s` is not a number in %s.", name, name_rows(rows[is.nan(offset)])),
        "Is the person-time negative? Correct the value, or set it to NA to leave the row out."
      ))
    }
    if (any(offset == -Inf, na.rm = TRUE)) {
      cp_abort(c(
        sprintf("`%s` is infinite in %s.", name, name_rows(rows[offset %in% -Inf])),
        "A row without person-time holds no information: leave it out with `subset`."
      ))
    }
    check_finite(offset, name, rows)
  }
}
