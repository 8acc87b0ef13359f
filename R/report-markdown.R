# Tables and text as Markdown in which every character of a label stays itself.

# Character references are safe where a backslash is not: R Markdown reads "\(" and "\[" as maths.
# They also carry any letter through any locale.
escape_markdown <- function(text) {
  text <- gsub("[[:cntrl:]]", " ", as_utf8(as.character(text)))
  plain <- utf8ToInt(paste(c(letters, LETTERS, 0:9, " ,;"), collapse = ""))
  distinct <- unique(text)
  escaped <- vapply(distinct, USE.NAMES = FALSE, "", FUN = function(one) {
    codes <- utf8ToInt(one)
    shown <- ifelse(codes %in% plain, intToUtf8(codes, multiple = TRUE), sprintf("&#%d;", codes))
    paste(shown, collapse = "")
  })
  escaped[match(text, distinct)]
}

markdown_table <- function(table) {
  line <- function(cells) paste("|", do.call(paste, c(unname(cells), sep = " | ")), "|")
  # Pandoc gives a column the share of the page that its dashes have of their line.
  rules <- paste0(":", strrep("-", column_widths(table)))
  c(
    line(as.list(escape_markdown(names(table)))), line(as.list(rules)),
    line(lapply(table, escape_markdown))
  )
}

# In characters. Columns of numbers and short labels keep their width, so that only long text wraps.
column_widths <- function(table) {
  page <- if (knitr::is_html_output()) 110 else 68
  widths <- 3 + unlist(Map(names(table), table, f = function(name, cells) {
    max(nchar(c(as.character(cells), strsplit(name, " ")[[1]]), "width"), 4, na.rm = TRUE)
  }))
  long <- widths > 30
  widths[long] <- pmin(widths[long], max((page - sum(widths[!long])) %/% sum(long), 20))
  widths
}

as_knitted <- function(lines) {
  knitr::asis_output(paste(c("", "", lines, "", ""), collapse = "\n"))
}

#' @exportS3Method knitr::knit_print
knit_print.cp_table <- function(x, ...) { # nolint: object_name_linter.
  caption <- escape_markdown(attr(x, "caption"))
  if (nrow(x) == 0) {
    return(as_knitted(caption))
  }
  as_knitted(c(if (length(caption) > 0) c(paste("Table:", caption), ""), markdown_table(x)))
}

#' @exportS3Method knitr::knit_print
knit_print.cp_methods <- function(x, ...) { # nolint: object_name_linter.
  as_knitted(escape_markdown(x))
}
