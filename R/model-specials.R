# strata(), cluster() and the other specials of the survival package. A family honours or refuses
# each of them, and none becomes a covariate. They are never called, so survival need not be there.

# The special that a call is, or NA. frailty.gamma() and its kin count as frailty().
special_name <- function(call) {
  name <- sub("^frailty[.](gamma|gaussian|t)$", "frailty", called_name(call))
  if (name %in% formula_specials) name else NA_character_
}

# The function that an expression calls, without its package; "" if there is none.
called_name <- function(call) {
  head <- if (is.call(call)) call[[1]]
  if (is.call(head) && deparse1(head[[1]]) %in% c("::", ":::")) head <- head[[3]]
  if (is.name(head)) as.character(head) else ""
}

# Every call of a special, at any depth of a variable.
specials_within <- function(call) {
  if (!is.call(call)) {
    return(list())
  }
  inner <- unlist(lapply(Filter(is.call, as.list(call)[-1]), specials_within), recursive = FALSE)
  c(if (!is.na(special_name(call))) list(call), inner)
}

# Returns the `formula` without its strata() terms, and the expressions of the `strata`.
split_strata <- function(formula, family, arg = "formula") {
  terms <- stats::terms(formula)
  variables <- term_variables(terms)
  covariates <- setdiff(seq_along(variables), attr(terms, "response"))
  found <- unlist(lapply(variables[covariates], specials_within), recursive = FALSE)
  if (length(found) == 0) {
    return(list(formula = formula, strata = list()))
  }
  for (call in found) {
    if (!special_name(call) %in% family$specials) refuse_special(call, family)
  }
  calls <- term_calls(terms)
  alone <- !is.na(vapply(calls, special_name, ""))
  others <- c(calls[!alone], variables[attr(terms, "offset")])
  nested <- Filter(function(call) length(specials_within(call)) > 0, others)
  if (length(nested) > 0) {
    cp_abort(c(
      sprintf("`strata()` must be a term of its own, but is part of `%s`.", deparse1(nested[[1]])),
      "To let an effect differ between strata, write the interaction with the variable itself,",
      "as in `x + x:site + strata(site)`."
    ))
  }
  if (arg != "formula") cp_abort(sprintf("`strata()` belongs in `formula`, not in `%s`.", arg))
  formula[[3]] <- add_terms(others)
  list(formula = formula, strata = unique(unlist(lapply(calls[alone], strata_variables))))
}

strata_variables <- function(call) {
  arguments <- as.list(call)[-1]
  if (!is.null(arguments[["na.group"]]) && !isFALSE(arguments[["na.group"]])) {
    cp_abort("`strata()` does not take `na.group` here. Write `strata(addNA(x))` instead.")
  }
  arguments <- arguments[!rlang::names2(arguments) %in% c("na.group", "shortlabel", "sep")]
  if (length(arguments) == 0) cp_abort("`strata()` must name at least one variable.")
  unname(arguments)
}

refuse_special <- function(call, family) {
  takers <- Filter(function(x) "strata" %in% x$specials, lapply(family_names(), find_family))
  through_meta <- function(example) {
    c(
      sprintf("Fit each item on its own, as with `%s`,", example),
      "and give the named list of models to `cp_meta()`, which uses their standard errors."
    )
  }
  cp_abort(c(
    sprintf("`%s` cannot be used with %s.", deparse1(call), quote_family(family)),
    switch(special_name(call),
      strata = c(
        "To adjust for the variable, write it as a factor, in `formula` or in `common`.",
        if (length(takers) > 0) {
          sprintf("Strata are taken by %s.", toString(vapply(takers, quote_family, "")))
        }
      ),
      cluster = c(
        "`cp_fit()` cannot compute a robust variance, so that must be done beforehand.",
        through_meta("coxph(..., cluster = id)` or `svyglm()")
      ),
      frailty = c("Random effects are not fitted.", through_meta("coxph(... + frailty(id))")),
      pspline = "Its penalty cannot be applied. Use an ordinary spline, as in `splines::ns(x, 4)`.",
      ridge = "Its penalty cannot be applied. Use the plain terms, which `coef_prior` shrinks.",
      tt = c(
        "To let a covariate or its effect change with time, split the follow-up into (start, stop]",
        "rows with `survival::survSplit()`, and compute the covariate in each row."
      )
    )
  ))
}

# A factor with a level for each combination of `values` that occurs, and NA where any is missing.
# Unlike interaction(), it never lists the combinations that do not occur.
combine_strata <- function(values) {
  labels <- lapply(values, function(x) tidy_labels(as_labels(x)))
  code <- rep(1, length(labels[[1]]))
  for (i in seq_along(values)) {
    # Numbers are compared as numbers: long identifiers differ beyond the digits that are shown.
    key <- if (is.numeric(values[[i]])) plain_values(values[[i]]) else labels[[i]]
    pair <- code * (length(code) + 1) + replace(match(key, key), is_blank(labels[[i]]), NA)
    code <- match(pair, unique(pair[!is.na(pair)]))
  }
  first <- which(!duplicated(code) & !is.na(code))
  names <- do.call(paste, c(lapply(labels, `[`, first), sep = ", "))
  structure(code, levels = make.unique(names), class = "factor")
}
