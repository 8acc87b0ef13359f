# A binary response, as events out of trials, with the value that was taken as the event.

# Alphabetical order would make "control" the event, and a code book often has 1 = yes, 2 = no.
event_words <- c(
  "1", "yes", "y", "true", "t", "case", "event", "positive", "pos", "present", "dead", "died",
  "affected", "success", "ja", "oui", "si", "s\u00ed", "+"
)
non_event_words <- c(
  "0", "no", "n", "false", "f", "control", "none", "no event", "non-case", "negative", "neg",
  "absent", "alive", "survived", "censored", "unaffected", "healthy", "failure", "nein", "non",
  "-"
)

# The response with blank text as NA, before incomplete rows are dropped.
prepare_binary <- function(y, name, rows) {
  refuse_survival_time(y, name)
  if (is_labelled(y) && any(plain_values(y) %in% value_labels(y))) {
    labels <- as_labels(y)
    return(as_words(labels, unique(labels[order(plain_values(y))])))
  } else if (is.character(y) && NCOL(y) == 1) {
    return(as_words(as_utf8(y), sort(unique(as_utf8(y)), method = "radix")))
  } else if (is.factor(y)) {
    return(as_words(as_labels(y), as_utf8(levels(y)), by_meaning = FALSE))
  }
  y <- plain_values(y)
  check_finite(y, name, rows)
  y
}

refuse_survival_time <- function(y, name) {
  if (inherits(y, "Surv")) {
    cp_abort(sprintf("The response `%s` is a survival time. Use `family = \"cox\"`.", name))
  }
}

# A factor whose last level is the event: that of `values`, unless their meaning says otherwise.
as_words <- function(text, values, by_meaning = TRUE) {
  values <- values[!is_blank(values)]
  keys <- label_key(values)
  distinct <- unique(keys)
  if (by_meaning && !all(distinct %in% c("1", "2"))) {
    distinct <- distinct[order((distinct %in% event_words) - (distinct %in% non_event_words))]
  }
  structure(
    match(keys, distinct)[match(text, values)],
    levels = tidy_labels(values)[match(distinct, keys)], class = "factor"
  )
}

# `response`, `trials`, `weights` and `event`, from complete rows. New data may hold only one of the
# two values, or have them in another order, so they go by the `known` event.
binomial_response <- function(y, name, rows, weights, known = NULL) {
  if (NCOL(y) > 1) {
    return(count_response(y, name, rows, weights))
  }
  if (is.numeric(y) && any(y != round(y)) && all(y >= 0 & y <= 1) && any(weights != 1)) {
    return(count_response(cbind(y, 1 - y) * weights, name, rows, rep(1, length(y))))
  }
  values <- if (is.null(known)) binary_values(y, name, rows) else known_values(y, name, known)
  if (is.null(known)) report_event(y, values, name)
  list(
    response = as.double(y %in% values[2]), trials = rep(1, length(y)), weights = weights,
    event = as_labels(values[2])
  )
}

known_values <- function(y, name, event) {
  seen <- unique(if (is.factor(y)) as.character(y) else as.vector(y))
  plain <- function(x) sub("^false$", "0", sub("^true$", "1", label_key(x)))
  keys <- plain(as_labels(seen))
  event <- plain(event)
  others <- keys[keys != event]
  numbered <- event %in% c("1", "2")
  odd <- if (numbered) others != as.numeric(event) - 1 else others %in% c(event_words, "2")
  if (length(others) > 1 || any(odd & (numbered | !event %in% keys))) {
    cp_abort(sprintf(
      "The response `%s` holds %s in `newdata`, but the fit took %s as the event.",
      name, quote_labels(seen), quote_labels(event)
    ))
  }
  c(seen[keys != event][1], seen[keys == event][1])
}

report_event <- function(y, values, name) {
  if (is.logical(y) || (!is.factor(y) && values[2] == 1)) {
    return(invisible())
  }
  said <- sprintf(
    "The event is `%s` = %s%s.", name, quote_labels(values[2]),
    if (is.na(values[1])) "" else paste(", as against", quote_labels(values[1]))
  )
  if (label_key(as_labels(values[2])) %in% non_event_words) {
    cp_warn(c(said, "If that is the wrong way round, make it a factor's first level."), "event")
  } else {
    cp_inform(said, "event")
  }
}

# The value that is no event, and the one that is.
binary_values <- function(y, name, rows) {
  if (is.logical(y)) {
    return(c(FALSE, TRUE))
  }
  seen <- if (is.factor(y)) levels(droplevels(y)) else sort(unique(as.vector(y)))
  if (is.factor(y)) {
    check_no_missing_code(y, seen, name, rows)
    values <- if (nlevels(y) == 2) levels(y) else seen
    if (length(values) == 1 && label_key(values) %in% event_words) values <- c(NA, values)
  } else {
    values <- if (all(seen %in% 0:1)) 0:1 else if (setequal(seen, 1:2)) 1:2
  }
  if (length(values) != 2) abort_not_binary(y, seen, name, rows)
  values
}

# Beside "yes", a "." could be a missing answer or a way to write "no".
check_no_missing_code <- function(y, seen, name, rows) {
  doubtful <- seen[label_key(seen) %in% setdiff(missing_codes, if ("+" %in% seen) "-")]
  if (length(doubtful) > 0) {
    cp_abort(c(
      sprintf(
        "The response `%s` holds %s in %s.",
        name, quote_labels(doubtful[1]), name_rows(rows[y == doubtful[1]])
      ),
      "Set it to NA if it marks a missing answer, or to \"no\" if it means that there was no event."
    ))
  }
}

abort_not_binary <- function(y, seen, name, rows) {
  if (is.numeric(y) && length(seen) > many_levels) {
    cp_abort(c(
      sprintf("The response `%s` is not binary: it has %d values.", name, length(seen)),
      "For measurements, use `family = \"gaussian\"`; for counts, cbind(events, non_events).",
      "If the values name items, give `control`."
    ))
  }
  counts <- tabulate(match(y, seen), length(seen))
  rarest <- seen[which.min(counts)]
  cp_abort(c(
    sprintf(
      "The response `%s` must have two values, such as 0/1, 1/2 or no/yes, but has %s.",
      name, list_counts(quote_each(as_labels(seen)), counts, 8)
    ),
    if (length(seen) > 2) {
      c(
        sprintf("%s is in %s.", quote_labels(as_labels(rarest)), name_rows(rows[y == rarest])),
        "Set codes for missing answers to NA. If the values name items, give `control`;",
        "for counts, write cbind(events, non_events); for measurements, `family = \"gaussian\"`."
      )
    } else {
      sprintf("Say which is the event, as in I(%s == value).", backquote(name))
    }
  ))
}

count_response <- function(y, name, rows, weights) {
  if (!is.numeric(y) || ncol(y) != 2) {
    cp_abort(sprintf("The response `%s` must be cbind(events, non_events), both numbers.", name))
  }
  bad <- rowSums(y < 0 | abs(y - round(y)) > 1e-3) > 0
  if (any(bad)) {
    cp_abort(sprintf(
      "The response `%s` must give whole counts of 0 or more, but does not in %s.",
      name, name_rows(rows[bad])
    ))
  }
  y <- round(unname(y))
  list(response = as.double(y[, 1]), trials = rowSums(y), weights = weights)
}
