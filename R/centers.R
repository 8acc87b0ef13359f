#' Several experts' groupings as one center
#'
#' With several centers the prior penalises the mean of the distances to them. It holds most firmly
#' what the experts agree on, and leaves their disagreements to the data.
#'
#' An item that one expert leaves out counts as `NA` in that expert's grouping. Unless the experts
#' agree, no partition lies at distance 0: `psi = Inf` is then refused, and the `delta` of
#' [cp_calibrate()] must be at least the least mean distance.
#'
#' @param ... (centers) Groupings, each in any form that [cp_prior()] takes. Names, if given,
#'   label the experts.
#' @return An object of class `cp_centers`, to be used as the `center` of [cp_prior()] or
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

is_unnamed <- function(center) {
  isTRUE(attr(center, "unnamed"))
}

# Gives each label the spelling of the one item that differs from it only in case, spaces or
# encoding. Labels that would collide keep their own.
respell_items <- function(labels, items) {
  loose <- !labels %in% items
  free <- setdiff(items, labels)
  keys <- label_key(labels[loose])
  free_keys <- label_key(free)
  found <- match(keys, free_keys)
  found[keys %in% c(keys[duplicated(keys)], free_keys[duplicated(free_keys)])] <- NA
  if (any(!is.na(found))) {
    cp_inform(sprintf(
      "Items that differ only in case, spaces or encoding were matched: %s.",
      quote_labels(labels[loose][!is.na(found)])
    ), "labels")
    labels[loose][!is.na(found)] <- free[found[!is.na(found)]]
  }
  labels
}

widen_center <- function(center, label, items) {
  absent <- setdiff(items, names(center))
  if (length(absent) > 0) {
    cp_inform(sprintf(
      "`%s` leaves out %s: it is taken to have no opinion there.", label, quote_labels(absent)
    ), "labels")
  }
  wide <- stats::setNames(center[match(items, names(center))], items)
  attr(wide, "unnamed") <- attr(center, "unnamed")
  wide
}

as_centers <- function(center) {
  if (inherits(center, "cp_centers")) unclass(center) else list(as_center(center))
}

format_centers <- function(centers) {
  titles <- if (length(centers) == 1) "Center" else names(centers)
  unlist(Map(function(title, center) c(paste0(title, ":"), format_center(center)), titles, centers),
    use.names = FALSE
  )
}

format_center <- function(center, most = 12) {
  blocks <- split(names(center), center, drop = TRUE)
  lines <- sprintf("  %s: %s", names(blocks), vapply(blocks, list_items, ""))
  if (length(lines) > most) {
    lines <- c(lines[seq_len(most)], sprintf("  and %d more groups", length(lines) - most))
  }
  c(lines, if (anyNA(center)) paste("  (unknown):", list_items(names(center)[is.na(center)])))
}

list_items <- function(items, most = 8) {
  shown <- toString(utils::head(items, most))
  if (length(items) > most) sprintf("%s and %d more", shown, length(items) - most) else shown
}
