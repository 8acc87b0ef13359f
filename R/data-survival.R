# The response of the Cox family: when each row's follow-up starts and stops, and how it ends.

# Stands in for survival::Surv() while the formula is evaluated. That function turns an interval of
# no length, or a numeric cause, into a missing value, so its arguments are read afterwards instead.
surv_placeholder <- function(time, ...) {
  numeric(NROW(list(time, ...)[[1]]))
}

read_survival_response <- function(y, context) {
  parts <- if (called_name(context$call) == "Surv") surv_arguments(context) else surv_columns(y)
  if (is.null(parts)) {
    cp_abort(c(
      sprintf("The Cox family needs a survival time as its response, not `%s`.", context$name),
      "Write `Surv(time, cause)`, or `Surv(start, stop, cause)` if people enter late."
    ))
  }
  times <- read_times(parts[names(parts) != "event"], context$rows)
  event <- parts$event
  if (context$layout == "stacked") {
    return(c(list(response = read_status(event$value, event$name, context$rows)), times))
  }
  item <- read_causes(event$value, event$name, context)
  c(list(response = item > 0, item = item), times)
}

# `start` (if any), `stop` and `event`, each with its `value` and the `name` that the user gave it.
surv_arguments <- function(context) {
  arguments <- tryCatch(
    as.list(match.call(function(time, time2, event, type) NULL, context$call))[-1],
    error = function(error) list()
  )
  type <- if (is.null(arguments$type)) "right" else context$evaluate(arguments$type)
  arguments$type <- NULL
  if (length(arguments) < 2 || !isTRUE(type %in% c("right", "counting", "mstate"))) {
    cp_abort(c(
      sprintf("`%s` cannot be fitted.", context$name),
      "Write `Surv(time, cause)` or `Surv(start, stop, cause)`. Times that are censored on the",
      "left or within an interval have no partial likelihood."
    ))
  }
  names(arguments) <- utils::tail(c("start", "stop", "event"), length(arguments))
  lapply(arguments, function(call) {
    value <- context$evaluate(call)
    if (NROW(value) != length(context$rows) || NCOL(value) != 1) {
      cp_abort(sprintf("`%s` in `Surv()` must have one value for each row.", deparse1(call)))
    }
    list(value = value, name = deparse1(call))
  })
}

# The same from an object that survival::Surv() made earlier; NULL for anything else.
surv_columns <- function(y) {
  if (!inherits(y, "Surv") || !attr(y, "type") %in% c("right", "counting", "mright", "mcounting")) {
    return(NULL)
  }
  parts <- lapply(colnames(y), function(name) list(value = unclass(y)[, name], name = name))
  names(parts) <- utils::tail(c("start", "stop", "event"), length(parts))
  states <- attr(y, "states")
  if (!is.null(states)) {
    censored <- c(attr(y, "inputAttributes")$event$levels, "(censored)")[1]
    parts$event$value <- factor(parts$event$value, seq(0, length(states)), c(censored, states))
  }
  parts
}

read_times <- function(parts, rows) {
  if (inherits(parts$start$value, "difftime") && inherits(parts$stop$value, "difftime")) {
    units(parts$start$value) <- units(parts$stop$value)
  }
  times <- lapply(parts, function(part) read_time(part$value, part$name, rows))
  empty <- times$stop <= times$start
  if (any(empty)) {
    cp_abort(c(
      sprintf(
        "`%s` must be after `%s`, but is not in %s.",
        parts$stop$name, parts$start$name, name_rows(rows[empty])
      ),
      "If follow-up ended on the day that it began, add a fraction of a day to its end, or leave",
      "the row out with `subset`."
    ))
  }
  times
}

read_time <- function(time, name, rows) {
  if (!is.numeric(time) && !inherits(time, "difftime")) {
    cp_abort(c(
      sprintf("The time `%s` must hold numbers, not values of class %s.", name, class(time)[1]),
      "For dates, subtract the date on which the time scale starts, such as that of entry or birth."
    ))
  }
  time <- as.double(time)
  refuse <- function(bad, what, advice) {
    if (any(bad)) {
      cp_abort(c(sprintf("The time `%s` is %s in %s.", name, what, name_rows(rows[bad])), advice))
    }
  }
  refuse(is.na(time), "missing", c(
    "A person without an event needs the time at which follow-up ended. If that is unknown, leave",
    "the row out with `subset`."
  ))
  refuse(is.infinite(time), "infinite", "Give the time at which follow-up ended.")
  refuse(time < 0, "negative", "Correct it, or count all times from an earlier origin.")
  time
}

read_status <- function(status, name, rows) {
  status <- prepare_binary(status, name, rows)
  seen <- sort(unique(status))
  if (length(seen) > 2 || (is.numeric(status) && !all(seen %in% 0:1) && !setequal(seen, 1:2))) {
    cp_abort(c(
      sprintf(
        "With `group`, `%s` must say whether the event occurred, as 0/1 or no/yes, but it has %s.",
        name, quote_labels(seen)
      ),
      "If its values are competing causes, make it a factor whose first level is censoring, and",
      "leave out `group`."
    ))
  }
  status
}

# Each row's position among the items, or 0 if it is censored.
read_causes <- function(cause, name, context) {
  check_cause_factor(cause, name, context)
  censored <- as.integer(cause) %in% 1L
  labels <- replace(as_labels(cause), censored, NA)
  seen <- unique(labels[!is_blank(labels)])
  extra <- seen[!label_key(seen) %in% label_key(context$items)]
  hint <- if (length(extra) > 0) {
    c(
      "To leave a cause out, keep its rows and censor them by giving them the first level:",
      sprintf(
        "  levels(%1$s)[levels(%1$s) %%in%% c(%2$s)] <- %3$s", name, quote_labels(extra, Inf),
        quote_labels(levels(cause)[1])
      )
    )
  }
  item <- match_items(
    labels, context$items, sprintf("`%s`", name),
    complete = context$complete, hint = c(hint, context$hint)
  )
  replace(item, censored, 0L)
}

check_cause_factor <- function(cause, name, context) {
  if (!is.factor(cause)) {
    cp_abort(c(
      sprintf(
        "The cause `%s` must be a factor whose first level is censoring, but it holds %s.",
        name, switch(typeof(cause), character = "text", logical = "TRUE and FALSE", "numbers")
      ),
      "Write, for example, `factor(code, 0:2, c(\"censored\", \"cancer\", \"stroke\"))`.",
      "If each outcome has rows of its own with a 0/1 status, name their column with `group`."
    ))
  }
  first <- levels(cause)[1]
  if (label_key(as_utf8(first)) %in% label_key(context$items)) {
    cp_abort(c(
      sprintf(
        "The first level of `%s` stands for censoring, but %s is an item of the center.",
        name, quote_labels(first)
      ),
      if (anyNA(cause)) "If a missing cause means that there was no event, label those rows.",
      "Put the label of the censored rows first, as in `relevel(cause, \"censored\")`."
    ))
  }
}

read_survival_outcome <- function(frame, weights, context) {
  read <- if (context$layout == "causes") single_trials else read_binary_outcome
  outcome <- read(frame, weights, context)
  entry <- frame[["(start)"]]
  merge <- merge_near_ties(c(entry, frame[["(stop)"]]))
  outcome$stop <- merge(frame[["(stop)"]])
  if (!is.null(entry)) outcome$start <- merge(entry)
  empty <- outcome$stop <= outcome$start
  if (any(empty)) {
    cp_abort(c(
      sprintf("Start and stop differ only by rounding in %s.", name_rows(context$rows[empty])),
      "Lengthen those intervals, or leave the rows out with `subset`."
    ))
  }
  outcome
}

# A function that makes times equal if they differ only by rounding, by the rule of coxph(): the gap
# is below 1.5e-8, in itself or relative to the mean of the distinct times.
merge_near_ties <- function(times) {
  distinct <- sort(unique(times))
  tolerance <- sqrt(.Machine$double.eps) * max(1, mean(distinct))
  kept <- distinct[c(TRUE, diff(distinct) > tolerance)]
  function(x) kept[findInterval(x, kept)]
}
