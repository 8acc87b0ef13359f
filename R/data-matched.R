# The matched sets of the conditional logistic family.

# Adds each row's `set`, and the `cases` and `people` that it stands for in one copy of that set.
# `sets` has each set's `item` (0 if it has no case to name one), its `cases` and `people`, how many
# `copies` of it there are, and whether any covariate `varies` within it.
add_matched_sets <- function(model, fit) {
  if (is.null(model$strata)) {
    cp_abort(c(
      "`family = \"clogit\"` needs the matched sets, as in `case ~ exposure + strata(set)`.",
      "If the study was not matched, use `family = \"multinomial\"` or `\"binomial\"`."
    ))
  }
  key <- as.integer(model$strata)
  if (model$layout == "stacked") key <- key * (length(fit$items) + 1) + model$item
  model$set <- match(key, unique(key))
  copies <- set_copies(model)
  members <- model$weights / pmax(copies, 1)[model$set]
  model$cases <- model$response * members
  model$people <- model$trials * members
  first <- first_members(model$people > 0, model$set)[model$set]
  differs <- logical(length(first))
  for (j in seq_len(ncol(model$x))) differs <- differs | model$x[, j] != model$x[first, j]
  model$sets <- data.frame(
    item = set_items(model, fit$items), cases = group_sums(model$cases, model$set),
    people = group_sums(model$people, model$set), copies,
    varies = tabulate(model$set[differs & model$people > 0], length(copies)) > 0
  )
  model
}

# For each set, its first row that is `wanted`, or else its first row.
first_members <- function(wanted, set) {
  rows <- order(!wanted)
  rows[match(seq_len(max(set)), set[rows])]
}

# One weight for all the rows of every set is a table of sets, not a set with everyone repeated.
set_copies <- function(model) {
  weights <- model$weights
  broken <- weights != round(weights)
  if (any(broken)) {
    cp_abort(c(
      sprintf("`weights` is not a whole number in %s.", name_rows(model$rows[broken])),
      "The conditional likelihood counts people. For sampling weights, fit each item with a robust",
      "variance and give the models to `cp_meta()`."
    ))
  }
  copies <- weights[first_members(weights > 0, model$set)]
  if (all(weights %in% 0:1) || any(weights > 0 & weights != copies[model$set])) {
    return(pmin(copies, 1))
  }
  cp_inform(c(
    "The rows of each matched set share one weight, which was read as the number of such sets.",
    "If it is a number of people within one set, repeat each row that many times instead."
  ), "set_weights")
  copies
}

set_items <- function(model, items) {
  case <- model$cases > 0
  item <- model$item[first_members(case, model$set)]
  mixed <- unique(model$set[case & model$item != item[model$set]])
  if (length(mixed) > 0) {
    cp_abort(c(
      sprintf(
        "The cases are of more than one item in %s: %s. The first has cases of %s.",
        number_of(length(mixed), "matched set"),
        quote_labels(model$strata[match(mixed, model$set)], 5),
        quote_labels(items[unique(model$item[case & model$set == mixed[1]])])
      ),
      "With `control`, a set belongs to the item of its cases. Divide its controls at random among",
      "the items, and give each part a set of its own. If the sets are a few large strata, adjust",
      "for them with `family = \"multinomial\"` instead."
    ))
  }
  item
}

count_silent_sets <- function(sets) {
  c(
    "no case" = sum(sets$copies[sets$cases == 0]),
    "no control" = sum(sets$copies[sets$cases > 0 & sets$cases == sets$people]),
    "the same covariates in all members" = sum(sets$copies[has_contrast(sets) & !sets$varies])
  )
}

check_matched_sets <- function(fit) {
  sets <- fit$model$sets
  silent <- count_silent_sets(sets)
  reasons <- toString(paste(format_total(silent), "with", names(silent))[silent > 0])
  empty <- tabulate(sets$item[has_contrast(sets)], length(fit$items)) == 0
  if (any(empty)) {
    cp_abort(c(
      sprintf("No set of %s has both a case and a control.", quote_labels(fit$items[empty])),
      "Check that `strata()` names the matched sets, and that each control has the set of its case",
      "and, with `group`, its item."
    ))
  }
  members <- set_members(fit$model, which(has_contrast(sets)))
  check_terms_vary(fit, members$rows, members$set, "matched set with a case and a control")
  if (sum(silent) > 0) {
    cp_inform(sprintf(
      "There is no information in %s of %s: %s.", format_total(sum(silent)),
      number_of(sum(sets$copies), "matched set"), reasons
    ), "sets")
  }
}
