# A table as Word's own XML. Through Markdown it would be set in the type of the running text, with
# no say in its rules or in where a page may break.

# How many digits of the tables' type, 8-point Arial, fit across a page with the usual margins.
word_page <- 105

# A raw block for pandoc. `caption` is escaped already.
word_table <- function(table, caption) {
  widths <- column_widths(table, word_page)
  # In twentieths of a point.
  widths <- round(widths * 9360 / max(sum(widths), word_page))
  headings <- do.call(rbind, table_headings(table))
  text <- rbind(headings, as.matrix(table))
  heading <- row(text) <= nrow(headings)
  # A short table stays on one page, and in a long one a covariate stays with its levels.
  following <- c(text[-1, 1], "")
  kept <- heading | (row(text) < nrow(text) & (nrow(text) <= 10 | startsWith(following, "  ")))
  cells <- paste0(
    "<w:tc><w:tcPr><w:tcW w:w=\"", widths[col(text)], "\" w:type=\"dxa\"/>",
    ifelse(row(text) == nrow(headings), word_rules("tcBorders", "bottom"), ""), "</w:tcPr>",
    "<w:p><w:pPr>", ifelse(kept, "<w:keepNext/>", ""),
    "<w:spacing w:before=\"20\" w:after=\"20\"/>",
    ifelse(startsWith(text, "  "), "<w:ind w:left=\"160\"/>", ""),
    "<w:rPr><w:sz w:val=\"16\"/></w:rPr></w:pPr>",
    word_run(escape_markdown(trimws(text)), 16, bold = row(text) == 1), "</w:p></w:tc>"
  )
  rows <- paste0(
    "<w:tr><w:trPr><w:cantSplit/>", ifelse(heading[, 1], "<w:tblHeader/>", ""), "</w:trPr>",
    apply(matrix(cells, nrow(text)), 1, paste, collapse = ""), "</w:tr>"
  )
  c(
    "```{=openxml}",
    "<w:p><w:pPr><w:pStyle w:val=\"TableCaption\"/><w:keepNext/><w:keepLines/>",
    "<w:spacing w:before=\"200\"/></w:pPr>",
    word_run(caption, 18), "</w:p>",
    sprintf("<w:tbl><w:tblPr><w:tblW w:w=\"%d\" w:type=\"dxa\"/>", sum(widths)),
    word_rules("tblBorders", c("top", "bottom")), "<w:tblLayout w:type=\"fixed\"/><w:tblCellMar>",
    sprintf("<w:%s w:w=\"50\" w:type=\"dxa\"/>", c("left", "right")), "</w:tblCellMar></w:tblPr>",
    "<w:tblGrid>", sprintf("<w:gridCol w:w=\"%d\"/>", widths), "</w:tblGrid>", rows, "</w:tbl>",
    "<w:p><w:pPr><w:spacing w:before=\"0\" w:after=\"0\"/></w:pPr></w:p>", "```", ""
  )
}

# `size` is in half points.
word_run <- function(text, size, bold = FALSE) {
  paste0(
    "<w:r><w:rPr><w:rFonts w:ascii=\"Arial\" w:hAnsi=\"Arial\"/>", ifelse(bold, "<w:b/>", ""),
    "<w:sz w:val=\"", size, "\"/></w:rPr>",
    "<w:t xml:space=\"preserve\">", text, "</w:t></w:r>"
  )
}

word_rules <- function(element, sides) {
  rules <- sprintf("<w:%s w:val=\"single\" w:sz=\"6\" w:space=\"0\" w:color=\"000000\"/>", sides)
  sprintf("<w:%1$s>%2$s</w:%1$s>", element, paste(rules, collapse = ""))
}
