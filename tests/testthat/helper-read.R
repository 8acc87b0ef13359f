# Writes the lines to a file, and reads it as a center.
read_lines <- function(lines, ..., as = "UTF-8", end = "\n") {
  file <- withr::local_tempfile(fileext = ".csv")
  text <- enc2utf8(paste0(lines, end, collapse = ""))
  writeBin(iconv(text, "UTF-8", as, toRaw = TRUE)[[1]], file)
  cp_read_center(file, ...)
}
