# From `formula` and `common` to one set of terms, so that factors are coded across both as glm()
# would code them.

# Returns the `formula` with its dot written out, the `terms` of the whole model, which of them are
# `common`, and the expressions that make the `strata`.
model_terms <- function(formula, common, data, roles, family) {
  formula <- written_formula(formula, common, data, roles)
  written <- rownames(attr(stats::terms(formula), "factors"))
  formula <- drop_removed_terms(formula, family)
  parts <- split_strata(formula, family)
  whole <- parts$formula
  if (called_name(whole[[2]]) %in% names(family$formula_functions)) {
    whole[[2]][[1]] <- as.name(called_name(whole[[2]]))
  }
  if (!is.null(common)) {
    common <- split_strata(drop_removed_terms(common, family, "common"), family, "common")$formula
    whole[[3]] <- call("+", whole[[3]], call("(", common[[2]]))
  }
  terms <- terms_in_order(whole, written)
  if (any(roles$group %in% bare_names(term_calls(terms)))) {
    cp_abort(sprintf(
      "`%s` is the `group`, so it cannot be a term too: each item has its own regression.",
      roles$group
    ))
  }
  shared <- if (!is.null(common)) term_keys(stats::terms(common))
  if (!is.null(common) && length(shared) == 0) cp_abort("`common` has no terms.")
  list(
    formula = formula, terms = terms, common = term_keys(terms) %in% shared, strata = parts$strata
  )
}

# The checked formula, with its dot written out.
written_formula <- function(formula, common, data, roles) {
  if (is.character(formula) && length(formula) == 1) {
    formula <- tryCatch(stats::as.formula(formula, roles$caller), error = function(error) formula)
  }
  if (!inherits(formula, "formula") || length(formula) != 3) {
    abort_argument("formula", "a formula with a response, such as `cause ~ age + sex`", formula)
  }
  if (!is.null(common) && (!inherits(common, "formula") || length(common) != 2)) {
    abort_argument("common", "a formula with no response, such as `~ age + site`", common)
  }
  formula <- stats::formula(formula)
  if ("." %in% all.vars(common)) cp_abort("`common` must name its terms; it cannot use `.`.")
  if ("." %in% all.vars(formula[[3]])) {
    listed <- term_variables(stats::terms(formula, allowDotAsName = TRUE))
    taken <- c(
      all.vars(formula[[2]]), all.vars(common), roles$group,
      bare_names(roles[c("weights", "offset")]),
      unlist(lapply(listed[!is.na(vapply(listed, special_name, ""))], all.vars))
    )
    free <- lapply(setdiff(names(data), c(taken, "")), as.name)
    formula[[3]] <- do.call(substitute, list(formula[[3]], list(. = call("(", add_terms(free)))))
  }
  formula
}

# R names an interaction in the order in which its variables first appear, which rewriting a formula
# can change. Adding and removing them at the start restores the order that was `written`.
terms_in_order <- function(formula, written) {
  terms <- stats::terms(formula)
  covariates <- covariate_positions(terms)
  position <- match(rownames(attr(terms, "factors"))[covariates], written)
  if (all(attr(terms, "order") == 1) || !is.unsorted(position, na.rm = TRUE)) {
    return(terms)
  }
  listed <- call("(", add_terms(term_variables(terms)[covariates[order(position)]]))
  formula[[3]] <- call("+", call("-", listed, listed), formula[[3]])
  stats::terms(formula)
}

# After `- id`, R would still read `id`, and drop the rows where it is missing.
drop_removed_terms <- function(formula, family, arg = "formula") {
  right <- formula[[length(formula)]]
  if (any(c("|", "||") %in% outer_operators(right))) {
    cp_abort(sprintf("`%s` cannot hold random effects. Name the items with `group`.", arg))
  }
  terms <- stats::terms(formula)
  # Without intercepts, `- 1` changes nothing, as in coxph().
  removed <- attr(terms, "intercept") == 0
  if (removed && family$intercept) {
    cp_abort(c(
      sprintf("`%s` cannot remove the intercept.", arg),
      "To hold it near 0, use `intercept_prior = cp_normal(0, 1e-6), standardize = FALSE`."
    ))
  }
  if (removed || any(c("-", "(") %in% outer_operators(right))) {
    offsets <- term_variables(terms)[attr(terms, "offset")]
    formula[[length(formula)]] <- add_terms(c(term_calls(terms), offsets))
  }
  formula
}

# The operators of a formula, short of those inside its variables. A loop, since a sum of hundreds
# of terms nests too deeply for recursion.
outer_operators <- function(right) {
  found <- character()
  waiting <- list(right)
  while (length(waiting) > 0) {
    part <- waiting[[1]]
    waiting <- waiting[-1]
    if (is.call(part) && is.name(part[[1]])) {
      operator <- as.character(part[[1]])
      found <- c(found, operator)
      if (operator %in% c("+", "-", "(", "*", ":")) waiting <- c(as.list(part)[-1], waiting)
    }
  }
  found
}

add_terms <- function(calls) {
  if (length(calls) == 0) 1 else Reduce(function(a, b) call("+", a, b), calls)
}

term_variables <- function(terms) {
  as.list(attr(terms, "variables"))[-1]
}

# The names among some expressions, without backticks.
bare_names <- function(expressions) {
  vapply(Filter(is.name, expressions), as.character, "", USE.NAMES = FALSE)
}

term_calls <- function(terms) {
  variables <- term_variables(terms)
  lapply(seq_along(attr(terms, "term.labels")), function(term) {
    Reduce(function(a, b) call(":", a, b), variables[attr(terms, "factors")[, term] > 0])
  })
}

# Equal for a:b and b:a.
term_keys <- function(terms) {
  factors <- attr(terms, "factors")
  keys <- attr(terms, "term.labels")
  for (term in which(attr(terms, "order") > 1)) {
    keys[term] <- paste(sort(rownames(factors)[factors[, term] > 0]), collapse = ":")
  }
  keys
}
