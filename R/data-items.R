# Matches the labels in the data to the items of the center, by name.

# Each row's position in `items`: 0 for a control, NA for a missing label. `source` names the
# column for the user. Unless `complete`, an item may be absent.
match_items <- function(x, items, source, control = NULL, complete = TRUE, hint = NULL) {
  labels <- item_labels(x, items)
  seen <- unique(labels)
  seen <- seen[!is_blank(seen)]
  if (!is.null(control)) control <- control_label(control, x, labels, items, source)
  targets <- c(control, items)
  found <- match_labels(seen, targets, source)
  absent <- if (complete) targets[!seq_along(targets) %in% found]
  if (any(control %in% absent)) abort_control(control, seen, source, sum(!labels %in% seen))
  if (anyNA(found) || length(absent) > 0) {
    abort_mismatch(seen[is.na(found)], absent, items, source, hint, control)
  }
  (found - length(control))[match(labels, seen)]
}

# A center may name the items of a labelled column by their codes or by their labels.
item_labels <- function(x, items) {
  if (!is.atomic(x) || NCOL(x) != 1) {
    cp_abort("The column that names the items must hold one label in each row.")
  }
  if (!is_labelled(x)) {
    return(code_labels(x, items))
  }
  labels <- as_labels(x)
  codes <- code_labels(plain_values(x), items)
  named <- function(text) sum(label_key(items) %in% label_key(unique(text)))
  if (named(codes) > named(labels)) codes else labels
}

# A column of numbers cannot keep the spelling of a code such as "007" or "1e+05", so a code takes
# that of the one item with its value.
code_labels <- function(x, items) {
  labels <- as_labels(x)
  if (!is.numeric(x)) {
    return(labels)
  }
  plain <- format_codes(suppressWarnings(as.numeric(items)))
  plain[plain %in% plain[duplicated(plain)]] <- NA
  found <- match(labels, plain, incomparables = NA)
  replace(labels, !is.na(found), items[found[!is.na(found)]])
}

control_label <- function(control, x, labels, items, source) {
  control <- as_labels(control)
  if (is_labelled(x) && !control %in% labels) {
    row <- match(label_key(control), label_key(c(as_labels(x), as_labels(plain_values(x)))))
    if (!is.na(row)) control <- labels[(row - 1) %% length(labels) + 1]
  }
  if (control %in% items) {
    cp_abort(c(
      sprintf("%s is the `control`, so it cannot be an item of the center.", quote_labels(control)),
      sprintf("Take it out of the center, which groups the other values of %s.", source)
    ))
  }
  control
}

# Exact matches come first, so that "a" and "A" can be two items when both sides spell them so.
match_labels <- function(seen, targets, source) {
  found <- match(seen, targets)
  loose <- which(is.na(found))
  if (length(loose) == 0) {
    return(found)
  }
  for (simplify in list(tidy_labels, label_key)) {
    open <- which(is.na(found))
    keys <- simplify(targets)
    found[open] <- match(simplify(seen[open]), keys)
    clash <- open[keys[found[open]] %in% keys[duplicated(keys)]]
    if (length(clash) > 0) {
      cp_abort(c(
        sprintf(
          "%s in %s could be any of %s, which differ only in case, spaces or encoding.",
          quote_labels(seen[clash[1]]), source,
          quote_labels(targets[keys == keys[found[clash[1]]]])
        ),
        "Give these items names that differ in more than that, or spell each in one way."
      ))
    }
  }
  loose <- loose[!is.na(found[loose])]
  if (length(loose) > 0) {
    pairs <- sprintf("%s as %s", quote_each(seen[loose]), quote_each(targets[found[loose]]))
    cp_inform(sprintf(
      "Labels in %s were matched apart from case, spaces or encoding: %s.",
      source, list_some(pairs, 8)
    ), "labels")
  }
  found
}

quote_each <- function(x) {
  encodeString(x, quote = "\"")
}

abort_control <- function(control, seen, source, blanks) {
  near <- nearest_label(control, seen)
  cp_abort(c(
    sprintf("`control` is %s, but no row of %s has that value.", quote_labels(control), source),
    if (!is.na(near)) sprintf("Did you mean %s?", quote_labels(near)),
    if (length(seen) > 0) sprintf("The values are %s.", quote_labels(seen, 30)),
    if (blanks > 0) {
      sprintf("It is missing in %d rows. If those are the controls, give them that label.", blanks)
    }
  ))
}

abort_mismatch <- function(extra, absent, items, source, hint, control) {
  describe <- function(labels, others) {
    shown <- utils::head(labels, 12)
    near <- vapply(shown, nearest_label, "", others, within = 1)
    near <- ifelse(is.na(near), "", sprintf(" (nearest: %s)", quote_each(near)))
    c(
      paste0("  ", quote_each(shown), near),
      if (length(labels) > 12) sprintf("  and %d more", length(labels) - 12)
    )
  }
  if (identical(items, as.character(seq_along(items))) && is.null(hint)) {
    hint <- "Items are matched by name, never by position: does the center have names?"
  }
  cp_abort(c(
    sprintf("The items of the center do not match %s.", source),
    if (length(extra) > 0) {
      c(sprintf("In %s but not in the center:", source), describe(extra, c(absent, items, control)))
    },
    if (length(absent) > 0) {
      c(sprintf("In the center but not in %s:", source), describe(absent, extra))
    },
    same_number_hint(extra, absent), hint
  ))
}

# 745.1 and 745.10 are different codes of disease, so they are never matched.
same_number_hint <- function(extra, absent) {
  number <- function(x) suppressWarnings(as.numeric(x))
  twin <- match(number(extra), number(absent), incomparables = NA)
  first <- which(!is.na(twin))[1]
  if (!is.na(first)) {
    c(
      sprintf(
        "The codes %s and %s are the same number but different text.",
        quote_each(extra[first]), quote_each(absent[twin[first]])
      ),
      "A spreadsheet or read.csv() drops zeros from codes that it takes for numbers, so store the",
      "codes as text on both sides."
    )
  }
}

# The candidate at the least edit distance, if that is below a share `within` of the longer label.
nearest_label <- function(label, candidates, within = 0.5) {
  if (length(candidates) == 0) {
    return(NA_character_)
  }
  key <- label_key(label)
  keys <- label_key(candidates)
  share <- drop(utils::adist(key, keys)) / pmax(nchar(key), nchar(keys))
  if (isTRUE(min(share, na.rm = TRUE) < within)) candidates[which.min(share)] else NA_character_
}
