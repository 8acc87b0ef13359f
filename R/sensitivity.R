#' How much do the results depend on psi?
#'
#' Refits a model for several values of the penalty, from 0 (the expert is ignored) to `Inf` (the
#' expert's grouping is fixed). The data are taken from the fit, and every refit has its seed.
#'
#' @section Running in parallel:
#' By default the fits run one after another, each with its chains on `cores` threads of the JVM.
#' When a plan of the \pkg{future} package is set, each fit goes to one of its workers, which needs
#' \pkg{future.apply} here, and Java and the same version of centpart there:
#'
#' ```r
#' future::plan("multisession", workers = 4)            # this computer
#' future::plan("cluster", workers = c("n1", "n2"))     # others, over SSH
#' future::plan(future.batchtools::batchtools_slurm)    # a Slurm cluster
#' ```
#'
#' The draws are the same either way. A worker takes this session's `java.parameters` unless it has
#' its own. Do not use `"multicore"`: a JVM that has started does not survive a fork.
#'
#' @inheritParams cp_diagnostics
#' @param psi (`numeric()` or `NULL`) The penalties, from 0 to `Inf`. By default 0; half, once and
#'   twice the fit's own; and `Inf` where the prior allows it.
#' @param ... Settings of [cp_fit()] to change in every refit: `chains`, `iter`, `warmup`, `thin`,
#'   `init` or `seed`. For the methods, arguments of the method for a fit.
#' @param cores (`integer(1)`) How many chains of a fit run at once.
#' @param progress (`logical(1)`) Whether to show progress. Workers never do.
#' @param x,object (`cp_sensitivity`) The result of `cp_sensitivity()`.
#' @param row.names,optional Not used.
#' @return A list of class `cp_sensitivity` with `psi` in ascending order, the `fits` named by it,
#'   their estimated `partitions` as the rows of a matrix, and a `table`.
#'
#'   `summary()`, `glance()` and `as.data.frame()` return that table. For each `psi` it has the
#'   `clusters` of [cp_partition()], the posterior `mean.clusters` and `mean.distance` from the
#'   center, the probability of distance 0 (`prob.center`), the number of [cp_departures()], the
#'   `change` of the estimated partition from that of `fit` (the variation of information, in
#'   bits), and the worst diagnostics.
#'
#'   `tidy()`, [cp_odds_ratios()] and [cp_effects()] stack the tables of the fits, with `psi` first.
#'   `coef()` gives an array of items by terms by `psi`.
#' @seealso [plot.cp_sensitivity()]
#' @eval example_fit(
#'   "over_psi <- cp_sensitivity(fit, c(0, 2, Inf))", "over_psi",
#'   "cp_odds_ratios(over_psi, terms = \"age\", items = \"Nervous\")"
#' )
#' @export
cp_sensitivity <- function(fit, psi = NULL, ..., cores = getOption("mc.cores", 2),
                           progress = interactive()) {
  check_fit(fit)
  psi <- check_psi_values(if (is.null(psi)) default_psi_values(fit) else psi)
  priors <- stats::setNames(lapply(psi, with_psi, prior = fit$prior), psi_labels(psi))
  changes <- check_refit_changes(list(...))
  fits <- refit_all(fit, priors, changes, check_count(cores, "cores"),
                    check_flag(progress, "progress"))
  partitions <- do.call(rbind, lapply(fits, cp_partition))
  rows <- lapply(fits, sensitivity_row, reference = cp_partition(fit))
  warn_sensitivity(fits)
  structure(
    list(
      format_version = 1L, psi = psi, fits = fits, partitions = partitions,
      table = data.frame(do.call(rbind, rows), row.names = NULL)
    ),
    class = "cp_sensitivity"
  )
}

#' @rdname cp_sensitivity
#' @export
print.cp_sensitivity <- function(x, ...) {
  check_sensitivity(x)
  first <- x$fits[[1]]
  say(sprintf(
    "Sensitivity to psi: %s of %s", model_name(first), number_of(length(first$items), "item")
  ))
  cat("\n")
  print(format_sensitivity(x), row.names = FALSE)
  clusters <- data.frame(
    item = shorten(first$items), group = shorten(group_names(first), 16), t(x$partitions),
    check.names = FALSE
  )
  print_table("Estimated cluster at each psi", clusters, 40)
  unsure <- unconverged(x$fits)
  if (length(unsure) > 0) say(sprintf("Do not rely on the fits at psi = %s yet.", toString(unsure)))
  invisible(x)
}

#' @rdname cp_sensitivity
#' @export
summary.cp_sensitivity <- function(object, ...) {
  check_sensitivity(object, "object")$table
}

#' @rdname cp_sensitivity
#' @export
as.data.frame.cp_sensitivity <- function(x, row.names = NULL, # nolint: object_name_linter.
                                         optional = FALSE, ...) {
  check_sensitivity(x)$table
}

#' @rdname cp_sensitivity
#' @export
glance.cp_sensitivity <- function(x, ...) {
  check_sensitivity(x)$table
}

#' @rdname cp_sensitivity
#' @export
tidy.cp_sensitivity <- function(x, ...) {
  stack_over_psi(x, tidy, ...)
}

#' @rdname cp_sensitivity
#' @export
coef.cp_sensitivity <- function(object, ...) {
  means <- lapply(check_sensitivity(object, "object")$fits, coef, ...)
  first <- means[[1]]
  array(unlist(means), c(dim(first), length(means)), c(dimnames(first), list(names(means))))
}

#' @rdname cp_odds_ratios
#' @export
cp_odds_ratios.cp_sensitivity <- function(fit, ...) { # nolint: object_name_linter.
  stack_over_psi(fit, cp_odds_ratios, ...)
}

#' @rdname cp_odds_ratios
#' @export
cp_effects.cp_sensitivity <- function(fit, ...) { # nolint: object_name_linter.
  stack_over_psi(fit, cp_effects, ...)
}

stack_over_psi <- function(sensitivity, tabulate, ...) {
  tables <- lapply(check_sensitivity(sensitivity)$fits, tabulate, ...)
  psi <- rep(sensitivity$psi, vapply(tables, nrow, integer(1)))
  data.frame(psi, do.call(rbind, tables), row.names = NULL)
}

check_sensitivity <- function(x, arg = "x") {
  if (!inherits(x, "cp_sensitivity")) abort_argument(arg, "made by `cp_sensitivity()`", x)
  if (!identical(x$format_version, 1L)) {
    cp_abort(sprintf("`%s` was made by a newer version of centpart. Update the package.", arg))
  }
  x
}

check_psi_values <- function(psi) {
  if (!is.numeric(psi) || length(psi) == 0 || anyNA(psi) || any(psi < 0)) {
    abort_argument("psi", "one or more numbers from 0 to Inf", psi)
  }
  sort(unique(as.double(psi)))
}

default_psi_values <- function(fit) {
  own <- if (learns_psi(fit$prior)) signif(mean(fit$draws$psi), 2) else fit$prior$psi
  if (own %in% c(0, Inf)) {
    cp_abort(sprintf("Give `psi`: the fit's own is %s, which suggests no values to try.", own))
  }
  fixed <- tryCatch(with_psi(fit$prior, Inf)$psi, centpart_error_input = function(error) NULL)
  c(0, own / 2, own, 2 * own, fixed)
}

# As few digits as tell the values apart.
psi_labels <- function(psi) {
  for (digits in 3:17) {
    labels <- vapply(psi, format, "", digits = digits, scientific = 4, decimal.mark = ".")
    if (!anyDuplicated(labels)) break
  }
  labels
}

sensitivity_row <- function(fit, reference) {
  row <- glance(fit)
  data.frame(
    row[c("psi", "clusters", "mean.clusters", "mean.distance")],
    prob.center = mean(fit$draws$distance < 1e-9), departures = nrow(cp_departures(fit)),
    change = cp_distance(cp_partition(fit), reference), row[c("max.rhat", "min.ess")]
  )
}

format_sensitivity <- function(x) {
  table <- x$table
  data.frame(
    psi = names(x$fits), clusters = table$clusters,
    distance = sprintf("%.2f", table$mean.distance),
    `P(center)` = format_percent(table$prob.center), departures = table$departures,
    change = sprintf("%.2f", table$change), `R-hat` = sprintf("%.3f", table$max.rhat),
    ESS = format_total(floor(table$min.ess)), check.names = FALSE
  )
}

unconverged <- function(fits) {
  names(fits)[lengths(lapply(fits, convergence_problems)) > 0]
}

warn_sensitivity <- function(fits) {
  unsure <- unconverged(fits)
  if (length(unsure) > 0) {
    problems <- vapply(fits[unsure], function(fit) convergence_problems(fit)[1], "")
    cp_warn(c(
      sprintf("At psi = %s: %s", unsure, problems),
      "Raise `iter` before you rely on these fits; see `?cp_diagnostics`."
    ), "convergence")
  }
}
