#' How your data are read
#'
#' [cp_fit()] reads a formula and a data frame as [glm()] does, apart from the points below. If a
#' column could mean two things, it tells you which meaning it took, or stops and names the column.
#'
#' @section Items:
#' The outcomes in your data are matched to those in the expert's grouping by name, never by
#' position. They may be text, a factor, numeric codes, or a labelled column from haven, in which
#' case the grouping can use either the codes or the labels. Names that differ only in case, in
#' spaces at their ends or in their encoding are matched, with a message. It is an error if a name
#' could then be either of two items, or if an item is in only one of the grouping and the data.
#'
#' @section A binary response:
#' The event is the 1 of 0/1, the 2 of 1/2, `TRUE`, or the second level of a factor. Text and value
#' labels go by their meaning where that is plain, as with yes and no, case and control, or dead and
#' alive. Otherwise the later of the two values is the event. The printed fit shows which it was.
#'
#' @section Covariates:
#' * Text, factors and labelled columns with a label for every value are categories, whose first
#'   level is the reference. So are ordered factors, so that each ratio compares two levels.
#'   Contrasts that you set on a factor are kept, and levels that do not occur are dropped.
#' * A column with labels on only some of its values, such as 999 for "refused", is an error, unless
#'   SPSS declares those values to be missing.
#' * Functions in the formula and in `subset` see a labelled column with its labels, so you can
#'   write `subset = haven::as_factor(education) != "high"`.
#' * Dates are counted in days, and date-times in seconds.
#' * Text that looks like measurements (`"1,5"`, `"<0.01"`, `"."`) or like dates is an error. If the
#'   values really are categories, write `factor(x)` in the formula.
#' * An infinite value is an error that names the column and the row.
#'
#' @section Missing values:
#' `NA` and blank text are missing. By default their rows are dropped, and a message and the summary
#' count the dropped rows for each item. A missing response is never taken for a control. To keep
#' those rows, impute the missing values and give [cp_fit()] the imputed data sets.
#'
#' @section Warnings about the data:
#' Each warning has a class, such as `centpart_warning_aliased`, which ends in the word in brackets.
#' * **A column is a linear combination of others** (`aliased`), as age, period and birth cohort
#'   are. The later column is left out, where `glm()` would report `NA` for it. So is a column that
#'   does not vary within any stratum. If you gave a prior for each term, all the columns stay, and
#'   your priors decide how the effect is shared among them.
#' * **The weights do not look like counts** (`weights`). They are always taken as frequencies, so
#'   survey weights would give intervals that are far too narrow. Fit each item with
#'   `survey::svyglm()` and combine the models with [cp_meta()]. If your weights are counts after
#'   all, you can ignore this warning.
#' * **An item has no cases**, or nothing but cases (`no_cases`). It is still fitted, but its
#'   estimates come from the prior and from the other items, and are no finding about that item.
#' * **A prior is in clear conflict with the data** (`conflict`). The data point to a coefficient or
#'   an intercept at least 3.5 standard deviations from what the prior expects, and the prior has
#'   moved the estimate. This most often follows from `standardize = FALSE` with a variable that is
#'   far from 0, such as a calendar year.
#'
#' @seealso [cp_read_center()]
#' @examples
#' cars <- transform(mtcars, engine = paste(cyl, "Cylinders"), manual = c("no", "yes")[am + 1])
#' cars$qsec[1] <- NA
#' center <- list(c("4 cylinders", "6 cylinders"), "8 cylinders")
#' cp_fit(manual ~ qsec, cars, cp_prior(center, psi = 2), group = "engine", seed = 1)
#' @name centpart-data
NULL
