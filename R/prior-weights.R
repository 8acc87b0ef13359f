# The weights of the items in a distance.

check_item_weights <- function(weights, center, distance) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (!is.numeric(weights) || !all(is.finite(weights)) || any(weights < 0)) {
    abort_argument("weights", "finite numbers of at least 0, one for each item", weights)
  }
  weights <- as.double(weights)[item_order(names(weights), length(weights), center, "weights")]
  if (distance %in% c("count", "sizes") && length(unique(weights[weights > 0])) > 1) {
    cp_abort(sprintf(
      "Unequal `weights` need the distance \"vi\" or \"binder\", because \"%s\" only counts items.",
      distance
    ))
  }
  stats::setNames(weights, names(center))
}

drop_weightless <- function(center, weights) {
  if (any(weights == 0)) {
    center[weights == 0] <- NA
    center <- structure(droplevels(center), unnamed = attr(center, "unnamed"))
  }
  center
}
