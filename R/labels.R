# Labels as text: one spelling of a number, one encoding, and the keys under which labels that a
# reader would call the same compare equal.

# Any column of labels as UTF-8 text. A haven column gives its value labels, where it has them.
as_labels <- function(x) {
  if (is.factor(x)) {
    return(as_utf8(levels(x))[x])
  }
  codes <- plain_values(x)
  distinct <- unique(codes)
  text <- if (is.numeric(distinct)) format_codes(distinct) else as_utf8(as.character(distinct))
  labels <- value_labels(x)
  named <- match(distinct, labels, incomparables = NA)
  text[!is.na(named)] <- as_utf8(as.character(names(labels)))[named[!is.na(named)]]
  text[match(codes, distinct)]
}

# Early versions of haven used the class "labelled", which Hmisc gives to any column with a title.
is_labelled <- function(x) {
  has_labels <- inherits(x, "labelled") && !is.null(attr(x, "labels", exact = TRUE))
  (inherits(x, "haven_labelled") || has_labels) && !is.factor(x)
}

value_labels <- function(x) {
  if (is_labelled(x)) attr(x, "labels", exact = TRUE)
}

# The codes of a haven column, with the values that SPSS declares missing set to NA.
plain_values <- function(x) {
  if (!is_labelled(x)) {
    if (inherits(x, "labelled")) oldClass(x) <- setdiff(class(x), c("labelled", class(unclass(x))))
    return(x)
  }
  codes <- as.vector(unclass(x))
  codes[codes %in% attr(x, "na_values")] <- NA
  range <- attr(x, "na_range")
  if (!is.null(range)) codes[which(codes >= range[1] & codes <= range[2])] <- NA
  codes
}

# as.character() would write the code 100000 as "1e+05", and follows the OutDec option.
format_codes <- function(x) {
  ifelse(is.na(x), NA_character_, sprintf("%.15g", x + 0))
}

# Text of no declared encoding is UTF-8 if it can be, and Windows-1252 otherwise.
as_utf8 <- function(x) {
  unknown <- Encoding(x) != "latin1"
  valid <- validUTF8(x)
  if (any(unknown & valid)) Encoding(x[unknown & valid]) <- "UTF-8"
  x[unknown & !valid] <- iconv(x[unknown & !valid], "CP1252", "UTF-8", sub = "byte")
  enc2utf8(x)
}

# Takes away what a reader cannot see: outer, non-breaking and zero-width spaces, and Unicode form.
tidy_labels <- function(x) {
  x <- as_utf8(x)
  wide <- which(nchar(x, "bytes") > nchar(x, "chars"))
  if (length(wide) > 0) {
    plain <- gsub("[\u00a0\u2007\u2009\u202f\u3000]", " ", x[wide], perl = TRUE)
    x[wide] <- utf8::utf8_normalize(plain, remove_ignorable = TRUE)
  }
  trimws(x)
}

# In two steps: given both options at once, utf8 leaves accented capitals as they are.
label_key <- function(x) {
  utf8::utf8_normalize(utf8::utf8_normalize(tidy_labels(x), map_compat = TRUE), map_case = TRUE)
}

is_blank <- function(x) {
  is.na(x) | !nzchar(tidy_labels(x))
}
