# A method must take `...` because its generic does, so a misspelt argument would vanish into it.

# What other packages pass to every method of a generic, whether it has a use for them or not.
passed_by_others <- list(
  tidy = c("effects", "parametric", "dfcom"), # mice
  format = c(
    "trim", "digits", "nsmall", "justify", "width", "na.encode", "scientific", "big.mark",
    "big.interval", "small.mark", "small.interval", "decimal.mark", "zero.print", "drop0trailing"
  ),
  knit_print = c("options", "inline"),
  as.data.frame = c("row.names", "optional", "stringsAsFactors", "check.names", "validRN")
)

# Call this as `warn_unused(...)` from a method that has no use for its dots. `.accept` names other
# arguments to let pass. The arguments are not evaluated.
warn_unused <- function(..., .accept = NULL) {
  if (...length() == 0) {
    return(invisible())
  }
  generic <- get0(".Generic", parent.frame(), inherits = FALSE)
  if (is.null(generic)) generic <- sub("\\.(summary\\.)?cp_.*", "", caller_name(sys.call(-1)))
  given <- c(...names(), character(...length()))[seq_len(...length())]
  given <- setdiff(replace(given, is.na(given), ""), c(.accept, passed_by_others[[generic]]))
  if (length(given) == 0) {
    return(invisible())
  }
  known <- setdiff(names(formals(sys.function(sys.parent())))[-1], "...")
  near <- vapply(given[nzchar(given)], nearest_label, "", candidates = known)
  near <- unique(near[!is.na(near)])
  code <- function(x) toString(sprintf("`%s`", x))
  ignored <- c(sprintf("`%s`", given[nzchar(given)]), if ("" %in% given) "an unnamed argument")
  cp_warn(c(
    sprintf("`%s()` ignored %s, for which it has no use.", generic, toString(ignored)),
    if (length(near) > 0) {
      sprintf("Did you mean %s?", code(near))
    } else if (length(known) > 0) {
      sprintf("Its arguments are %s.", code(known))
    }
  ), "argument")
}

caller_name <- function(call) {
  if (is.name(call[[1]])) as.character(call[[1]]) else "method"
}
