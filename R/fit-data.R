# What the methods of a fit ask about its data.

has_controls <- function(fit) {
  fit$model$layout == "shared"
}

# Whether a row belongs to every item's model, as a shared control or a member of a cohort does.
shares_rows <- function(fit) {
  fit$model$layout %in% c("shared", "causes")
}

# How much data each item has, with the family's main measure first.
item_data <- function(fit) {
  family_of(fit)$count_items(fit)
}

fitted_row_names <- function(fit) {
  as.character(if (is.null(fit$model$row_names)) fit$model$rows else fit$model$row_names)
}

# A model leaves out its weights, trials or offset when it has none.
column_or <- function(model, name, default) {
  if (is.null(model[[name]])) rep(default, nrow(model$x)) else model[[name]]
}
