# The exact conditional likelihood of matched sets in R, for log_lik(), residuals, checks and
# classical fits. See R/likelihood-strata.R for the form of the description.

# Sets without both a case and a control are left out.
describe_clogit_item <- function(model, item) {
  sets <- model$sets
  wanted <- has_contrast(sets) & sets$item == item
  if (!any(wanted)) {
    return(describe_no_cases())
  }
  own <- set_members(model, which(wanted))
  copies <- sets$copies[wanted]
  observed <- own$cases * copies[own$set]
  at <- function(eta, x = NULL) {
    terms <- conditional_terms(cbind(eta), own, moments = TRUE, x = x, copies = copies)
    expected <- drop(terms$expected) * copies[own$set]
    list(
      value = sum(copies * terms$log_lik), expected = expected, residual = observed - expected,
      information = terms$information
    )
  }
  redraw <- function(eta) {
    each <- rep(seq_along(eta), copies[own$set])
    copy <- cumsum(c(0, copies))[own$set[each]] + sequence(copies[own$set])
    members <- list(set = copy, cases = own$cases[each], people = own$people[each])
    group_sums(draw_set_cases(eta[each], members), each)
  }
  cases <- sum((sets$cases * sets$copies)[wanted & sets$varies])
  list(rows = own$rows, observed = observed, cases = cases, at = at, redraw = redraw)
}

has_contrast <- function(sets) {
  sets$cases > 0 & sets$cases < sets$people
}

# The `rows` of some sets, with each one's `set` (a position in `sets`), `cases` and `people`.
set_members <- function(model, sets) {
  rows <- which(model$set %in% sets & model$people > 0)
  list(
    rows = rows, set = match(model$set[rows], sets), cases = model$cases[rows],
    people = model$people[rows]
  )
}

# Applies `f(rows, sets, part, single)` to the sets with one case, and to those with several.
by_number_of_cases <- function(members, f) {
  single <- group_sums(members$cases, members$set) == 1
  lapply(unique(single), function(kind) {
    sets <- which(single == kind)
    rows <- which(single[members$set] == kind)
    part <- list(set = match(members$set[rows], sets), people = members$people[rows])
    part$total <- group_sums(members$cases[rows], part$set)
    c(list(rows = rows, sets = sets), f(rows, sets, part, kind))
  })
}

# `eta` is rows by draws. Gives each set's `log_lik`, with `moments` each row's `expected` cases,
# and with `x` (and one draw) the `information`, to which a set adds as often as its `copies` say.
conditional_terms <- function(eta, members, moments = FALSE, x = NULL, copies = NULL) {
  eta <- center_within(eta, members$set)
  if (!is.null(x)) x <- center_within(x, members$set)
  out <- list(log_lik = group_sums(eta * members$cases, members$set), expected = if (moments) eta)
  parts <- by_number_of_cases(members, function(rows, sets, part, single) {
    terms <- if (single) one_case_terms else several_case_terms
    terms(eta[rows, , drop = FALSE], part, moments, x[rows, , drop = FALSE], copies[sets])
  })
  for (part in parts) {
    out$log_lik[part$sets, ] <- out$log_lik[part$sets, ] - part$log_denominator
    if (moments) out$expected[part$rows, ] <- part$expected
  }
  if (!is.null(x)) out$information <- Reduce(`+`, lapply(parts, `[[`, "information"))
  out
}

one_case_terms <- function(eta, part, moments, x, copies) {
  risks <- part$people * exp(eta)
  totals <- group_sums(risks, part$set)
  out <- list(log_denominator = log(totals))
  if (moments) out$expected <- risks / totals[part$set, ]
  if (!is.null(x)) {
    x <- x - group_sums(x * drop(out$expected), part$set)[part$set, , drop = FALSE]
    out$information <- crossprod(x, x * drop(out$expected) * copies[part$set])
  }
  out
}

# By the characteristic function of the number of cases, as org.centpart.model.CaseCount explains.
several_case_terms <- function(eta, part, moments, x, copies) {
  set <- part$set
  tilt <- balancing_tilt(eta, part)
  logit <- eta + tilt[set, ]
  chance <- stats::plogis(logit)
  variance <- group_sums(part$people * chance * (1 - chance), set)
  farthest <- pmax(part$total, group_sums(part$people, set) - part$total)
  circle <- 2 * ceiling(pmin(14 + sqrt(178 + 80 * variance), farthest) / 2) + 1
  probability <- expected <- weights <- 0
  products <- list()
  for (k in seq(0, max(circle) %/% 2)) {
    angle <- 2 * pi * k / circle
    active <- angle < pi & variance * (1 - cos(angle)) < 40
    if (!any(active)) break
    turned <- chance * exp(1i * angle * active)[set, ]
    logs <- part$people * log(1 - chance + turned)
    term <- active * (1 + (k > 0)) / circle * exp(complex_sums(logs, set) - 1i * part$total * angle)
    probability <- probability + Re(term)
    if (moments) share <- turned / (1 - chance + turned)
    if (moments) expected <- expected + Re(term[set, ] * share)
    if (!is.null(x)) {
      weights <- weights + Re(term[set, ] * share * (1 - share))
      sums <- complex_sums(x * part$people * drop(share), set)
      products[[k + 1]] <- list(term = drop(term), sums = sums)
    }
  }
  normaliser <- -group_sums(part$people * stats::plogis(-logit, log.p = TRUE), set)
  out <- list(log_denominator = log(probability) + normaliser - part$total * tilt)
  if (moments) out$expected <- part$people * expected / probability[set, ]
  if (!is.null(x)) {
    scale <- copies / drop(probability)
    means <- group_sums(x * drop(out$expected), set)
    out$information <- Reduce(`+`, lapply(products, function(product) {
      Re(crossprod(product$sums - means, (product$sums - means) * product$term * scale))
    }), crossprod(x, x * drop(weights) * part$people * scale[set]))
  }
  out
}

complex_sums <- function(x, group) {
  group_sums(Re(x), group) + 1i * group_sums(Im(x), group)
}

# Sets by draws: about the intercept under which a set would be expected to have its cases. Newton's
# method is kept within bounds that close in.
balancing_tilt <- function(eta, part) {
  crude <- stats::qlogis(part$total / group_sums(part$people, part$set))
  tilt <- matrix(crude, length(crude), ncol(eta))
  low <- tilt - max(eta)
  high <- tilt - min(eta)
  for (step in 1:200) {
    chance <- stats::plogis(eta + tilt[part$set, ])
    excess <- group_sums(part$people * chance, part$set) - part$total
    open <- which(abs(excess) > 0.25)
    if (length(open) == 0) break
    low <- ifelse(excess < 0, tilt, low)
    high <- ifelse(excess > 0, tilt, high)
    newton <- tilt - excess / group_sums(part$people * chance * (1 - chance), part$set)
    tilt[open] <- ifelse(newton > low & newton < high, newton, (low + high) / 2)[open]
  }
  tilt
}

# The cases in each row, drawn given each set's number. Where there are several, people become cases
# independently until the number is right.
draw_set_cases <- function(eta, members) {
  eta <- drop(center_within(cbind(eta), members$set))
  parts <- by_number_of_cases(members, function(rows, sets, part, single) {
    if (single) {
      drawn <- draw_within(part$people * exp(eta[rows]), part$set, seq_along(sets))
      return(list(cases = tabulate(drawn, length(rows))))
    }
    chance <- stats::plogis(eta[rows] + balancing_tilt(cbind(eta[rows]), part)[part$set])
    cases <- numeric(length(rows))
    open <- seq_along(rows)
    while (length(open) > 0) {
      cases[open] <- stats::rbinom(length(open), part$people[open], chance[open])
      open <- which((group_sums(cases, part$set) != part$total)[part$set])
    }
    list(cases = cases)
  })
  for (part in parts) eta[part$rows] <- part$cases
  eta
}
