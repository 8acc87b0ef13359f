#' How your data are read
#'
#' [cp_fit()] reads ordinary data as it would read clean data. Where a column could mean two things,
#' it says which it took, or stops and names the column.
#'
#' @section Items:
#' Items are matched to the center by name. They may be text, a factor, numeric codes, or a labelled
#' column from haven, whose codes or labels the center can use. Labels that differ only in case,
#' outer or non-breaking spaces, or Unicode form are matched, with a message; a label that could
#' then be either of two items is an error. So is an item that is in only one of the center and the
#' data.
#'
#' @section A binary response:
#' The event is 1 of 0/1, 2 of 1/2, `TRUE`, or the second level of a factor, as in [glm()]. Text and
#' value labels go by their meaning where it is plain (yes/no, case/control, dead/alive), and
#' otherwise the later value is the event. The printed fit shows which it was.
#'
#' @section Covariates:
#' * Text, factors and fully labelled columns are categories, with the first level as the reference.
#'   So are ordered factors, so that each odds ratio compares two levels; contrasts that you set on
#'   a factor are kept. Unused levels are dropped.
#' * Dates count in days, and date-times in seconds.
#' * Text that looks like measurements (`"1,5"`, `"<0.01"`, `"."`) or dates is an error. If the
#'   values are categories, write `factor(x)` in the formula.
#' * A column with labels on only some of its values, such as 999 = refused, is an error, unless
#'   SPSS declares those values missing.
#' * `Inf` is an error that names the column and the row.
#'
#' @section Missing values:
#' `NA` and blank text are missing. By default their rows are dropped, and counted by item in a
#' message and in the summary. A missing response is never taken for a control.
#'
#' @seealso [cp_read_center()]
#' @examples
#' cars <- transform(mtcars, engine = paste(cyl, "Cylinders"), manual = c("no", "yes")[am + 1])
#' cars$qsec[1] <- NA
#' center <- list(c("4 cylinders", "6 cylinders"), "8 cylinders")
#' cp_fit(manual ~ qsec, cars, cp_prior(center, psi = 2), group = "engine", seed = 1)
#' @name centpart-data
NULL
