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
