# From the names that a user gives for items and terms to their positions.

all_terms <- function(fit) {
  c(fit$terms, fit$common_terms)
}

# The positions of the labels `wanted`, or of all when that is NULL.
pick_labels <- function(wanted, labels, arg) {
  if (is.null(wanted)) {
    return(seq_along(labels))
  }
  if (!is.atomic(wanted) || length(wanted) == 0) abort_argument(arg, "one or more names", wanted)
  found <- match(as.character(wanted), labels)
  if (anyNA(found)) {
    unknown <- quote_labels(wanted[is.na(found)])
    cp_abort(c(
      sprintf("`%s` names %s, which the fit does not have.", arg, unknown),
      if (length(labels) > 0) sprintf("It has %s.", quote_labels(labels, 30))
    ))
  }
  unique(found)
}

# The positions in all_terms() of the columns that `wanted` names, or of all when that is NULL. A
# name is that of a column; failing that, of a term of the formula, such as a factor; and failing
# that, of the one variable from which some terms are made, such as `age` in `ns(age, 3)`.
pick_terms <- function(fit, wanted, arg = "terms") {
  columns <- all_terms(fit)
  if (!is.atomic(wanted) || all(wanted %in% columns)) {
    return(pick_labels(wanted, columns, arg))
  }
  labels <- column_terms(fit)
  names <- list(columns, labels, without_backticks(labels), sole_variables(labels))
  known <- unlist(names)
  pick_labels(wanted, unique(known[!is.na(known)]), arg)
  unique(unlist(lapply(as.character(wanted), function(name) {
    Find(length, lapply(names, function(candidates) which(candidates == name)))
  })))
}

# For each of all_terms(), the label of the formula's term that made it.
column_terms <- function(fit) {
  stored <- check_fit(fit)$model[["column_terms"]]
  if (is.null(stored)) all_terms(fit) else stored
}

# A column's name joins the names of its term's variables, each followed by a level or a number.
# Of the terms that could have made a name, the one that spells out most of it did.
terms_from_names <- function(columns, terms) {
  labels <- attr(terms, "term.labels")
  factors <- attr(terms, "factors")
  found <- columns
  for (term in order(as.integer(attr(terms, "order")), nchar(labels))) {
    variables <- without_backticks(rownames(factors)[factors[, term] > 0])
    pattern <- paste0("^", paste0("\\Q", variables, "\\E", collapse = ".*:"))
    found[grepl(pattern, without_backticks(columns), perl = TRUE)] <- labels[term]
  }
  found
}

without_backticks <- function(x) {
  gsub("`", "", x, fixed = TRUE)
}

# NA for a term that is made from several variables.
sole_variables <- function(labels) {
  vapply(labels, USE.NAMES = FALSE, FUN.VALUE = "", function(label) {
    variables <- tryCatch(all.vars(str2lang(label)), error = function(error) label)
    if (length(variables) == 1) variables else NA_character_
  })
}
