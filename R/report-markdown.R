# Tables and text as Markdown in which every character of a label stays itself.

# Character references are safe where a backslash is not: R Markdown reads "\(" and "\[" as maths.
# They also carry any letter through any locale, and serve in XML too.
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

# A table of Markdown has one line of headings, so any other is the first line of its body.
markdown_table <- function(table, page) {
  line <- function(cells) paste("|", do.call(paste, c(unname(cells), sep = " | ")), "|")
  headings <- lapply(table_headings(table), function(text) line(as.list(escape_markdown(text))))
  # Pandoc gives a column the share of the page that its dashes have of their line.
  rules <- paste0(":", strrep("-", round(2 * column_widths(table, page))))
  cells <- lapply(table, function(text) sub("^  ", "&#8195;", escape_markdown(text)))
  c(headings[[1]], line(as.list(rules)), unlist(headings[-1]), line(cells))
}

# The lines of a table's heading. In the journal layout, the first names each item once.
table_headings <- function(table) {
  columns <- attr(table, "columns")[names(table)]
  if (sum(lengths(columns)) == 0) {
    return(list(names(table)))
  }
  columns[lengths(columns) == 0] <- lapply(names(table)[lengths(columns) == 0], c, "")
  units <- vapply(columns, `[`, "", 1, USE.NAMES = FALSE)
  holds <- vapply(columns, `[`, "", 2, USE.NAMES = FALSE)
  list(replace(units, duplicated(units) & holds == "n", ""), holds)
}

# In widths of a digit. No word is broken, and columns of numbers and short labels keep their width,
# so that only long text wraps.
column_widths <- function(table, page) {
  words <- strsplit(do.call(paste, table_headings(table)), " ", fixed = TRUE)
  widths <- 1.6 + unlist(Map(words, table, f = function(heading, cells) {
    max(1.15 * text_width(heading), text_width(cells), 2, na.rm = TRUE)
  }))
  long <- widths > 25
  widths[long] <- pmin(widths[long], max((page - sum(widths[!long])) / sum(long), 21))
  widths
}

# About the width of text in a proportional font, where a digit has width 1.
text_width <- function(text) {
  count <- function(pattern) nchar(text) - nchar(gsub(pattern, "", text))
  nchar(text, "width") - 0.45 * count("[ .,:;()ijltfrI]") + 0.3 * count("[A-Z%<>=]") +
    0.5 * count("[mwMW%]") + 2 * startsWith(text, "  ")
}

# A table in the journal layout, cut between items into parts of at most `page` in width. Each
# part begins with the first column. Any other table is one part.
table_parts <- function(table, page, in_console = FALSE) {
  columns <- attr(table, "columns")
  if (is.null(columns) || !all(names(table)[-1] %in% names(columns))) {
    return(list(table))
  }
  widths <- column_widths(table, page)
  if (in_console) {
    widths <- 1 + mapply(function(...) max(nchar(c(...), "width")), table, names(table))
  }
  units <- in_order_seen(vapply(columns[names(table)[-1]], `[`, "", 1))
  part <- integer(nlevels(units))
  used <- Inf
  for (unit in seq_along(part)) {
    width <- sum(widths[-1][as.integer(units) == unit])
    fresh <- used + width >= page
    part[unit] <- max(part) + fresh
    used <- width + if (fresh) widths[1] else used
  }
  lapply(split(seq_along(units) + 1, part[units]), function(at) {
    structure(table[c(1, at)], columns = columns)
  })
}

as_knitted <- function(lines) {
  knitr::asis_output(paste(c("", "", lines, "", ""), collapse = "\n"))
}

# "Table 3", if the document has asked for numbers, and otherwise nothing.
next_number <- function(kind) {
  if (isTRUE(knitr::opts_knit$get("centpart.numbered"))) paste(kind, count_in_document(kind))
}

count_in_document <- function(kind) {
  counter <- paste0("centpart.count.", kind)
  count <- max(knitr::opts_knit$get(counter), 0) + 1
  knitr::opts_knit$set(stats::setNames(list(count), counter))
  count
}

#' @exportS3Method knitr::knit_print
knit_print.cp_table <- function(x, ...) { # nolint: object_name_linter.
  warn_unused(...)
  caption <- attr(x, "caption")
  if (nrow(x) == 0) {
    return(as_knitted(escape_markdown(caption)))
  }
  word <- knitr::pandoc_to("docx")
  page <- if (word) word_page else if (knitr::is_html_output()) 122 else 72
  parts <- table_parts(x, page)
  number <- next_number("Table")
  captions <- c(
    paste(c(sprintf("%s.", number), caption), collapse = " "),
    rep(paste0(c(number, "The table")[1], ", continued."), length(parts) - 1)
  )
  as_knitted(unlist(Map(parts, escape_markdown(captions), f = function(part, caption) {
    if (word) {
      return(word_table(part, caption))
    }
    c(markdown_table(part, page), if (nzchar(caption)) c("", paste("Table:", caption)), "")
  })))
}

#' @exportS3Method knitr::knit_print
knit_print.cp_methods <- function(x, ...) { # nolint: object_name_linter.
  warn_unused(...)
  as_knitted(escape_markdown(x))
}
