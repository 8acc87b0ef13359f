# Checks of the arguments that the methods of a fit share.

check_level <- function(level, arg = "level") {
  check_number(level, arg, 0, 1, open = TRUE)
}

# A misspelt argument would otherwise change a published number without a word.
check_no_dots <- function(...) {
  if (...length() > 0) {
    given <- c(...names(), character(...length()))[seq_len(...length())]
    given <- ifelse(is.na(given) | given == "", "one without a name", paste0("`", given, "`"))
    cp_abort(sprintf("Unknown argument: %s.", toString(given)))
  }
}

# The dots must name arguments of `.target`, after its first. `.what` begins the error's sentence.
check_known_arguments <- function(.what, .target, ...) {
  known <- setdiff(names(formals(.target))[-1], "...")
  unknown <- setdiff(rlang::names2(list(...)), known)
  if (length(unknown) > 0) {
    cp_abort(sprintf(
      "%s has no argument %s. It takes %s.", .what,
      if (unknown[1] == "") "without a name" else paste0("`", unknown[1], "`"),
      if (length(known) == 0) "none" else toString(paste0("`", known, "`"))
    ))
  }
}
