# Covariates as users have them, read as numbers or as categories. Where a column could be either,
# the user is told.

missing_codes <- c(".", "na", "n/a", "#n/a", "nan", "null", "?", "-", "#value!", "#div/0!")

# Text with more values than this is unlikely to be meant as categories.
many_levels <- 20L

# A column as the functions in a formula or in `subset` see it. One from haven keeps its labels, for
# as_factor(), and needs haven's methods for arithmetic and comparison.
formula_column <- function(x) {
  if (inherits(x, "haven_labelled") && requireNamespace("haven", quietly = TRUE)) {
    `attributes<-`(plain_values(x), attributes(x))
  } else {
    plain_column(x)
  }
}

# A column as base R can use it.
plain_column <- function(x) {
  if (inherits(x, "integer64")) {
    # Without its package, as.double() would read the bits of the integers as doubles.
    rlang::check_installed("bit64", "to read 64-bit integers.")
    return(as.double(x))
  }
  if (inherits(x, "POSIXlt")) as.POSIXct(x) else plain_values(x)
}

# A numeric vector or matrix, a logical or a factor. A column that is not `bare` came from a call
# such as factor(x), which says what the user wants.
read_covariate <- function(x, name, rows, bare) {
  if (is_labelled(x)) {
    return(read_labelled(x, name))
  }
  if (is.character(x) || is.factor(x)) {
    categories <- read_categories(x, name)
    if (bare) check_categories(categories, name, rows, text = is.character(x))
    return(categories)
  }
  if (!typeof(x) %in% c("double", "integer", "logical")) {
    cp_abort(sprintf("`%s` must hold numbers or categories, not %s values.", name, typeof(x)))
  }
  check_finite(x, name, rows)
  x
}

read_labelled <- function(x, name) {
  codes <- plain_values(x)
  seen <- sort(unique(codes))
  labelled <- seen %in% value_labels(x)
  if (is.numeric(codes) && !any(labelled)) {
    return(codes)
  }
  if (is.numeric(codes) && !all(labelled)) {
    shown <- sprintf("%s = %s", seen[labelled], as_labels(x)[match(seen[labelled], codes)])
    cp_abort(c(
      sprintf("`%s` has labels for some of its values only: %s.", name, list_some(shown, 5)),
      "If these mark missing answers, set them to NA. Otherwise say how to read the column:",
      sprintf("write as.numeric(%1$s) or factor(%1$s) in the formula.", backquote(name))
    ))
  }
  text <- as_labels(x)
  read_categories(factor(text, unique(text[match(seen, codes)])), name)
}

backquote <- function(name) {
  deparse(as.name(name), backtick = TRUE)
}

# An unordered factor, with blank text as NA. Case is kept, for genotypes such as "Aa" and "aa".
read_categories <- function(x, name) {
  spellings <- if (is.factor(x)) levels(x) else unique(x)
  codes <- if (is.factor(x)) as.integer(x) else match(x, spellings)
  tidy <- tidy_labels(spellings)
  # addNA() makes a category of NA on purpose.
  if (is.factor(x)) tidy[is.na(tidy)] <- "<NA>"
  levels <- unique(tidy[!is_blank(tidy)])
  if (!is.factor(x)) levels <- sort(levels)
  alike <- tidy %in% intersect(levels, tidy[duplicated(tidy)])
  if (any(alike)) {
    cp_inform(sprintf(
      "Values of `%s` that differ only in spaces or encoding were joined: %s.",
      name, quote_labels(as_utf8(spellings[alike]))
    ), "labels")
  }
  structure(
    match(tidy, levels)[codes],
    levels = levels, class = "factor", contrasts = attr(x, "contrasts")
  )
}

check_categories <- function(x, name, rows, text) {
  values <- levels(x)[tabulate(x, nlevels(x)) > 0]
  key <- label_key(values)
  where <- function(odd) {
    first <- utils::head(values[odd], 4)
    toString(sprintf("%s in row %d", encodeString(first, quote = "\""), rows[match(first, x)]))
  }
  if (text) check_text_dates(values, name)
  numbers <- check_text_numbers(values, name, text, where)
  keep <- sprintf("If they are categories, write factor(%s) in the formula.", backquote(name))
  if (any(key %in% missing_codes)) {
    cp_warn(c(
      sprintf("`%s` holds %s, which was taken as a category.", name, where(key %in% missing_codes)),
      "If it marks a missing value, set it to NA."
    ), "categories")
  }
  stem <- gsub("[ _]|[.,;]$", "", key)
  if (anyDuplicated(stem)) {
    cp_warn(c(sprintf(
      "Values of `%s` that differ only in case or punctuation were kept apart: %s.",
      name, quote_labels(values[stem %in% stem[duplicated(stem)]])
    ), keep), "categories")
  }
  taken <- sprintf(
    "The values of `%s` were taken as %d categories: %s.", name, length(values),
    quote_labels(values, 5)
  )
  if (length(values) > many_levels && (text || numbers)) {
    cp_warn(c(taken, keep), "categories")
  } else if (text && numbers) {
    cp_inform(c(taken, keep), "categories")
  }
}

check_text_dates <- function(values, name) {
  dates <- grepl("^([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4})", values)
  if (sum(dates) > length(values) / 2) {
    cp_abort(c(
      sprintf(
        "`%s` looks like dates, such as %s, but is stored as text.",
        name, quote_labels(values[dates][1])
      ),
      sprintf("Convert it with as.Date(), or write factor(%s) in the formula.", backquote(name))
    ))
  }
}

# Stops if the values look like measurements. Returns whether they are mostly numbers even so,
# which codes such as "1", "2", "3a" are.
check_text_numbers <- function(values, name, text, where) {
  values_key <- label_key(values)
  absent <- values_key %in% missing_codes
  like <- grepl(
    "^[<>\u2264\u2265~]?=? *[-+\u2212$\u20ac\u00a3]? *[.,]?[0-9][0-9.,' ]*(e[-+]?[0-9]+)? *%?$",
    values_key
  )
  if (!any(like) || sum(like) <= sum(!like & !absent)) {
    return(FALSE)
  }
  whole <- grepl("^[0-9]+$", values)
  fractions <- any(like & grepl("[.,]", values))
  measured <- if (text) {
    fractions || any(absent) || sum(like) > many_levels / 2
  } else {
    !all(whole) && sum(like) > many_levels / 2
  }
  if (measured) {
    odd <- is.na(suppressWarnings(as.numeric(values)))
    cp_abort(c(
      sprintf("`%s` looks like numbers, but is stored as text.", name),
      if (any(odd)) sprintf("R cannot read these as numbers: %s.", where(odd)),
      "Convert the column to numbers; `dec` and `na.strings` do so when you read the file.",
      sprintf("If the values are categories, write factor(%s) in the formula.", backquote(name))
    ))
  }
  TRUE
}
