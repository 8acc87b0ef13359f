# Which columns are products or powers of others. A change of a variable's origin moves such a
# column by multiples of the lower ones: (year - 2000) * smoke is year * smoke - 2000 * smoke.

# For each term of the model: the `powers` of the quantities in it, by name; its total `degree`;
# whether it holds a `numeric` variable; and whether that is itself a `polynomial`, as I(x^2) is.
term_degrees <- function(frame, data_names) {
  terms <- attr(frame, "terms")
  varies <- function(call) varies_by_row(call, data_names, environment(terms))
  calls <- term_variables(terms)
  numeric <- vapply(.subset(frame, seq_along(calls)), is_quantity, NA)
  variables <- lapply(seq_along(calls), function(i) {
    if (numeric[i]) call_degree(calls[[i]], varies, environment(terms)) else as_category(calls[[i]])
  })
  polynomial <- vapply(variables, `[[`, 0, "degree") > 1
  lapply(seq_along(attr(terms, "term.labels")), function(term) {
    used <- attr(terms, "factors")[, term] > 0
    c(
      combine_degrees(variables[used], sum),
      list(numeric = any(numeric[used]), polynomial = any(polynomial[used]))
    )
  })
}

is_quantity <- function(x) {
  !is.factor(x) && !is.logical(x)
}

is_lower_term <- function(lower, term) {
  lower$degree < term$degree && isTRUE(all(lower$powers <= term$powers[names(lower$powers)]))
}

# The degree of an expression as a polynomial. Any part that is no polynomial, such as log(x), is a
# quantity of its own.
call_degree <- function(call, varies, env) {
  if (!varies(call)) {
    return(list(powers = numeric(), degree = 0))
  }
  arguments <- if (is.call(call)) as.list(call)[-1]
  inner <- function(parts) lapply(parts, call_degree, varies, env)
  constant <- function(part) if (!varies(part)) tryCatch(eval(part, env), error = function(e) NULL)
  found <- switch(called_name(call),
    I = , `(` = , scale = , as.numeric = , as.double = inner(arguments[1])[[1]],
    `+` = , `-` = combine_degrees(inner(arguments), max),
    `*` = combine_degrees(inner(arguments), sum),
    `/` = if (!varies(arguments[[2]])) inner(arguments[1])[[1]],
    `^` = raise_degree(inner(arguments[1])[[1]], constant(arguments[[2]])),
    poly = , polym = if (isTRUE(as.logical(constant(arguments[["raw"]])))) {
      others <- arguments[rlang::names2(arguments) %in% c("", "degree")]
      degree <- c(unlist(lapply(others, constant)), 1)[1]
      raise_degree(combine_degrees(inner(arguments), max), degree)
    },
    `==` = , `!=` = , `%in%` = , `<` = , `>` = , `<=` = , `>=` = as_category(call)
  )
  if (is.null(found)) single_degree(deparse1(call)) else found
}

single_degree <- function(name) {
  list(powers = stats::setNames(1, name), degree = 1)
}

# `sex`, factor(sex) and sex == "m" are the same categories.
as_category <- function(call) {
  single_degree(paste("categories of", toString(all.vars(call))))
}

# `join` is sum() for a product and max() for a sum.
combine_degrees <- function(parts, join) {
  powers <- c(numeric(), unlist(lapply(unname(parts), `[[`, "powers")))
  list(
    powers = vapply(split(powers, as.character(names(powers))), join, 0),
    degree = join(vapply(parts, `[[`, 0, "degree"))
  )
}

raise_degree <- function(base, power) {
  if (is_number(power) && power >= 1 && power == round(power)) lapply(base, `*`, power)
}

# FALSE for a number, for a summary such as mean(age), and for a single value in the workspace.
varies_by_row <- function(call, data_names, env) {
  if (is.name(call)) {
    name <- as.character(call)
    return(nzchar(name) && (name %in% data_names || NROW(get0(name, env)) != 1))
  }
  is.call(call) && !called_name(call) %in% c("mean", "median", "sd", "min", "max") &&
    any(vapply(as.list(call)[-1], varies_by_row, NA, data_names, env))
}
