# Classed conditions and argument checks. Messages are plain text, never templates, so a label
# that holds braces or a percent sign is shown as it is.

cp_condition <- function(message, kind, class) {
  family <- paste0("centpart_", kind)
  structure(
    class = c(sprintf("%s_%s", family, class), family, kind, "condition"),
    list(message = paste(message, collapse = "\n"), call = NULL)
  )
}

cp_abort <- function(message, class = "input") {
  stop(cp_condition(message, "error", class))
}

cp_warn <- function(message, class = NULL) {
  warning(cp_condition(message, "warning", class))
}

cp_inform <- function(message, class = NULL) {
  message(cp_condition(c(message, ""), "message", class))
}

# Labels in quotes, with a long list cut.
quote_labels <- function(x, most = 8) {
  shown <- toString(encodeString(as.character(utils::head(x, most)), quote = "\""))
  if (length(x) > most) sprintf("%s and %d more", shown, length(x) - most) else shown
}

describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.character(x) && length(x) == 1) {
    quote_labels(x)
  } else if (is.atomic(x) && !is.object(x) && length(x) == 1) {
    format(x)
  } else {
    sprintf("an object of class \"%s\" and length %d", class(x)[1], length(x))
  }
}

abort_argument <- function(arg, rule, x) {
  cp_abort(sprintf("`%s` must be %s, not %s.", arg, rule, describe_value(x)))
}

is_number <- function(x) {
  is.numeric(x) && length(x) == 1 && !is.na(x)
}

# `open` excludes the bounds themselves.
check_number <- function(x, arg, min = -Inf, max = Inf, open = FALSE, finite = TRUE) {
  inside <- is_number(x) && if (open) x > min && x < max else x >= min && x <= max
  if (!inside || (finite && !is.finite(x))) {
    bounds <- c(
      if (min > -Inf) paste(if (open) "above" else "at least", min),
      if (max < Inf) paste(if (open) "below" else "at most", max)
    )
    kind <- if (finite) "a single finite number" else "a single number"
    abort_argument(arg, trimws(paste(kind, paste(bounds, collapse = " and "))), x)
  }
  as.double(x)
}

check_count <- function(x, arg, min = 1, max = .Machine$integer.max) {
  if (!is_number(x) || x != round(x) || x < min || x > max) {
    bounds <- format(c(min, max), scientific = FALSE, trim = TRUE)
    abort_argument(arg, sprintf("a whole number from %s to %s", bounds[1], bounds[2]), x)
  }
  as.integer(x)
}

check_flag <- function(x, arg) {
  if (!isTRUE(x) && !isFALSE(x)) abort_argument(arg, "TRUE or FALSE", x)
  isTRUE(x)
}

check_string <- function(x, arg) {
  if (!is.character(x) || length(x) != 1 || is.na(x)) abort_argument(arg, "a single string", x)
  x
}

# The whole of `choices`, as in a default argument, means its first element.
check_choice <- function(x, arg, choices) {
  if (identical(x, choices)) {
    return(choices[1])
  }
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    abort_argument(arg, paste("one of", quote_labels(choices, Inf)), x)
  }
  x
}

# Without a seed, one comes from R's generator, so that set.seed() governs the JVM's draws.
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1))
  }
  check_count(seed, "seed", min = -.Machine$integer.max)
}
