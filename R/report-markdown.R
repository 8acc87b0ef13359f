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
  # Pandoc gives a column the share of the page that its dashes have of this line.
  widths <- unlist(Map(names(table), table, f = function(name, cells) {
    word <- max(nchar(strsplit(name, " ")[[1]], "width"), 0)
    min(max(nchar(as.character(cells), "width"), word, na.rm = TRUE), 45) + 4
  }))
  c(
    line(as.list(escape_markdown(names(table)))), line(as.list(paste0(":", strrep("-", widths)))),
    line(lapply(table, escape_markdown))
  )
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
