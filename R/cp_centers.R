#' Combine the groupings of several experts
#'
#' When several experts have each grouped the items, `cp_centers()` lets the prior use all their
#' groupings. The penalty then applies to the mean of the distances to them. The prior favours most
#' strongly what the experts agree on, and lets the data settle their disagreements.
#'
#' If one expert leaves an item out, that expert is taken to have no opinion about it. Unless the
#' experts agree completely, no partition lies at distance 0 from all of them. In that case `psi =
#' Inf` is refused, and the `delta` of [cp_calibrate()] must be at least the smallest mean distance
#' that any partition has.
#'
#' @param ... (centers) The groupings, each in any form that [cp_prior()] accepts as a center. If
#'   you name these arguments, the names identify the experts in printed results.
#' @return An object of class `cp_centers`, to be given as the `center` of [cp_prior()] or
#'   [cp_calibrate()].
#' @examples
#' experts <- cp_centers(
#'   anatomy = list(c("a", "b", "c"), c("d", "e")),
#'   embryology = list(c("a", "b"), c("c", "d", "e"))
#' )
#' cp_prior(experts, psi = 5)
#' @export
cp_centers <- function(...) {
  given <- list(...)
  if (length(given) == 0) cp_abort("`cp_centers()` needs at least one center.")
  labels <- if (is.null(names(given))) character(length(given)) else names(given)
  labels[labels == ""] <- paste("center", which(labels == ""))
  centers <- Map(as_center, given, labels)
  unnamed <- vapply(centers, is_unnamed, NA)
  if (any(unnamed) && (!all(unnamed) || length(unique(lengths(centers))) > 1)) {
    cp_abort("Either name the items of every center, or give unnamed centers of one length.")
  }
  items <- character()
  for (k in seq_along(centers)) {
    names(centers[[k]]) <- respell_items(names(centers[[k]]), items)
    items <- union(items, names(centers[[k]]))
  }
  centers <- Map(widen_center, centers, labels, MoreArgs = list(items = items))
  structure(stats::setNames(centers, make.unique(labels)), class = "cp_centers")
}

#' @export
print.cp_centers <- function(x, ...) {
  warn_unused(...)
  cat(format_centers(x), sep = "\n")
  invisible(x)
}

widen_center <- function(center, label, items) {
  absent <- setdiff(items, names(center))
  if (length(absent) > 0) {
    cp_inform(sprintf(
      "`%s` leaves out %s. That expert is taken to have no opinion about what is left out.",
      label, quote_labels(absent)
    ), "labels")
  }
  wide <- stats::setNames(center[match(items, names(center))], items)
  attr(wide, "unnamed") <- attr(center, "unnamed")
  wide
}

as_centers <- function(center) {
  if (inherits(center, "cp_centers")) unclass(center) else list(as_center(center))
}
