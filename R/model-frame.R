# The model frame: the formula's variables and the columns with other roles, on the rows to use.
# "(row)" holds each row's number in the user's data.

check_data <- function(data, arg = "data") {
  if (!is.data.frame(data)) abort_argument(arg, "a data frame", data)
  if (nrow(data) == 0) cp_abort(sprintf("`%s` has no rows.", arg))
}

model_frame <- function(terms, data, roles, arg = "data") {
  env <- environment(terms)
  columns <- used_columns(data, terms, arg)
  extras <- list("(row)" = seq_len(nrow(data)))
  for (role in c("weights", "offset")) {
    extras[[sprintf("(%s)", role)]] <- numeric_role(role, roles, data, env)
  }
  extras[["(strata)"]] <- read_strata(roles, data, env)
  rows <- subset_rows(evaluate_role("subset", roles, data, env), data)
  for (name in names(columns)) check_finite(plain_values(columns[[name]]), name, among = rows)

  frame <- evaluate_terms(terms, columns, nrow(data), roles$functions)
  if (nrow(frame) != nrow(data)) {
    cp_abort(sprintf("The formula gives %d rows, but `%s` has %d.", nrow(frame), arg, nrow(data)))
  }
  terms <- attr(frame, "terms")
  frame <- as.list(frame)
  # A labelled column keeps its labels only if it stands alone: those of I(x) are no categories.
  bare <- is_bare(terms)
  frame[!bare] <- lapply(frame[!bare], plain_values)
  for (i in which(bare & names(frame) %in% names(data))) {
    if (is_labelled(data[[names(frame)[i]]])) frame[[i]] <- data[[names(frame)[i]]]
  }
  frame <- new_frame(c(frame, extras), nrow(data))
  if (!is.null(rows)) {
    frame <- take_rows(frame, rows)
    if (any(attr(rows, "unknown"))) frame[["(subset)"]] <- ifelse(attr(rows, "unknown"), NA, TRUE)
  }
  attr(frame, "terms") <- terms
  check_offsets(frame)
  frame
}

# `functions` are found before those of the formula's environment.
evaluate_terms <- function(terms, columns, rows, functions) {
  env <- environment(terms)
  environment(terms) <- list2env(as.list(functions), parent = env)
  frame <- tryCatch(
    stats::model.frame(terms, new_frame(columns, rows), na.action = NULL),
    error = function(error) {
      if (inherits(error, "centpart_error")) stop(error) else abort_formula(error, columns)
    }
  )
  environment(attr(frame, "terms")) <- env
  frame
}

new_frame <- function(columns, rows) {
  attributes(columns) <- list(
    names = names(columns), class = "data.frame", row.names = c(NA_integer_, -rows)
  )
  columns
}

is_bare <- function(terms) {
  vapply(term_variables(terms), is.name, NA)
}

# Unless haven is loaded, `[` would strip a labelled column of its labels.
take_rows <- function(frame, rows) {
  take <- function(x) {
    if (is_labelled(x)) {
      return(`mostattributes<-`(as.vector(unclass(x))[rows], attributes(x)))
    }
    if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]
  }
  new_frame(lapply(frame, take), length(rows))
}

used_columns <- function(data, terms, arg) {
  wanted <- all.vars(terms)
  repeated <- intersect(wanted, names(data)[duplicated(names(data))])
  if (length(repeated) > 0) {
    cp_abort(sprintf("`%s` has more than one column named %s.", arg, quote_labels(repeated)))
  }
  for (name in setdiff(bare_names(term_variables(terms)), names(data))) {
    if (NROW(get0(name, environment(terms))) != nrow(data)) abort_column(name, data, arg)
  }
  lapply(.subset(data, intersect(wanted, names(data))), formula_column)
}

abort_column <- function(name, data, arg = "data") {
  near <- nearest_label(name, names(data))
  cp_abort(c(
    sprintf("`%s` has no column %s.", arg, quote_labels(name)),
    if (!is.na(near)) {
      sprintf("Did you mean %s?", quote_labels(near))
    } else {
      sprintf("Its columns are %s.", quote_labels(names(data), 20))
    }
  ))
}

abort_formula <- function(error, columns) {
  text <- names(columns)[vapply(columns, function(x) is.character(x) || is.factor(x), NA)]
  cp_abort(c(
    paste("The formula could not be evaluated:", conditionMessage(error)),
    if (length(text) > 0) sprintf("These columns hold text, not numbers: %s.", quote_labels(text))
  ))
}

# `rows` are the numbers by which the user knows the rows of `x`; `among` limits the check.
check_finite <- function(x, name, rows = seq_len(NROW(x)), among = NULL) {
  if (!is.double(x) || is.finite(sum(unclass(x), na.rm = TRUE))) {
    return(invisible())
  }
  bad <- unique(rows[(which(is.infinite(x)) - 1) %% NROW(x) + 1])
  if (!is.null(among)) bad <- intersect(bad, among)
  if (length(bad) > 0) {
    cp_abort(c(
      sprintf("`%s` is infinite in %s.", role_name(name), name_rows(bad)),
      "Correct the value, or set it to NA to leave the row out."
    ))
  }
}

role_name <- function(name) {
  sub("^\\((weights|offset|subset|strata)\\)$", "\\1", name)
}

name_rows <- function(rows, most = 5) {
  paste0(
    if (length(rows) == 1) "row " else "rows ", toString(utils::head(rows, most)),
    if (length(rows) > most) sprintf(" and %d more", length(rows) - most)
  )
}
