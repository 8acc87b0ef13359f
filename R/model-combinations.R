# Which families, layouts, priors and options work together. The families declare it.

check_family <- function(family) {
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  families <- lapply(stats::setNames(nm = family_names()), find_family)
  if (inherits(family, "family")) {
    links <- unlist(lapply(families, `[[`, "glm_link"))
    if (!identical(unname(links[family$family]), family$link)) {
      cp_abort(sprintf(
        "`family` cannot be %s with the %s link. It can be %s.", family$family, family$link,
        toString(sprintf("%s with the %s link", names(links), links))
      ))
    }
    family <- family$family
  }
  fitted_by <- vapply(families, `[[`, "", "fitted_by")
  families[[check_choice(family, "family", names(families)[fitted_by == "cp_fit"])]]
}

check_layout <- function(group, control, family) {
  group <- tryCatch(group, error = function(error) {
    cp_abort(c("`group` must be the name of a column, in quotes.", conditionMessage(error)))
  })
  if (!is.null(group) && !is.null(control)) {
    cp_abort("Give `group` for stacked data or `control` for shared controls, not both.")
  }
  if (!is.null(group)) check_string(group, "group")
  if (!is.null(control) && !is_one_label(control)) {
    abort_argument("control", "the one label that marks a control, and not a missing one", control)
  }
  given <- c(stacked = "`group`", shared = "`control`")[c(!is.null(group), !is.null(control))]
  layout <- intersect(if (length(given) > 0) names(given) else c("rows", "causes"), family$layouts)
  if (length(layout) == 0) {
    cp_abort(c(
      sprintf("%s cannot be combined with %s.", given, quote_family(family)), family$layout_help
    ))
  }
  layout
}

is_one_label <- function(x) {
  is.atomic(x) && length(x) == 1 && !is_blank(as_labels(x))
}

quote_family <- function(family) {
  if (family$fitted_by == "cp_fit") {
    sprintf("`family = \"%s\"`", family$name)
  } else {
    sprintf("`%s()`", family$fitted_by)
  }
}

refuse_combination <- function(features, other, hint = NULL) {
  if (length(features) > 0) {
    cp_abort(c(sprintf("%s cannot be combined with %s.", features[1], other), hint))
  }
}

# `used` says, by name, which of `family_options` the call uses.
check_options <- function(family, used) {
  refused <- setdiff(names(which(used)), family$options)
  refuse_combination(family_options[refused], quote_family(family))
}

check_combination <- function(fit, layout) {
  family <- family_of(fit)
  used <- c(
    common = !is.null(fit[["common"]]), gibbs = fit$settings$sampler == "gibbs",
    cluster_intercept = fit$settings$intercept == "cluster"
  )
  check_options(family, used)
  prior <- sprintf("`%s()`", class(fit$coef_prior)[1])
  if (!inherits(fit$coef_prior, family$coef_priors)) refuse_combination(prior, quote_family(family))
  # Only the default sampler, with an intercept for each item, learns a prior's parameters.
  learned <- if (!inherits(fit$coef_prior, "cp_normal")) prior
  if (used[["gibbs"]]) {
    refuse_combination(
      c(learned, if (used[["common"]]) "`common`"), "`sampler = \"gibbs\"`; use the default sampler"
    )
  }
  if (used[["cluster_intercept"]]) {
    refuse_combination(learned, "`intercept = \"cluster\"`", if (layout == "rows") {
      c(
        "That is the default when a call has neither `group` nor `control`, because each row is",
        "then an item. Is one of them missing? If not, use `coef_prior = cp_normal()`."
      )
    })
  }
  check_unused(fit$call, c(
    variance_prior = if (!"variance_prior" %in% family$options) "`family = \"gaussian\"`",
    common_prior = if (!used[["common"]]) "the terms of `common`",
    intercept_prior = if (!family$intercept) "families that have intercepts",
    auxiliary = if (!used[["gibbs"]] || !"auxiliary" %in% family$options) {
      "`sampler = \"gibbs\"` in the binomial family"
    }
  ))
  check_item_limit(length(fit$items), family, layout)
}

check_item_limit <- function(items, family, layout) {
  special <- layout %in% names(family$item_limits)
  most <- if (special) family$item_limits[[layout]] else model_limits$items
  if (items > most) {
    cp_abort(sprintf(
      "The center has %d items, but at most %d %s can be fitted.",
      items, most, if (special && layout == "rows") "rows" else "items"
    ), "limit")
  }
}

check_unused <- function(call, purposes) {
  for (arg in intersect(names(purposes), names(call))) {
    cp_warn(sprintf("`%s` has no effect here: it is for %s.", arg, purposes[[arg]]), "unused")
  }
}

# The table in ?cp_fit, as lines of roxygen.
combination_table <- function() {
  families <- Filter(function(x) x$fitted_by == "cp_fit", lapply(family_names(), find_family))
  has <- function(field, value) {
    vapply(families, function(family) if (value %in% family[[field]]) "yes" else "no", "")
  }
  rows <- c(
    list(
      "Default `coef_prior`" = vapply(families, function(family) {
        sprintf("`%s()`", class(family$coef_prior())[1])
      }, ""),
      "`control`" = has("layouts", "shared"), "`group`" = has("layouts", "stacked"),
      "Each row is an item" = has("layouts", "rows"),
      "Competing causes" = has("layouts", "causes"),
      "`cp_alike()`" = has("coef_priors", "cp_alike"),
      "`cp_hierarchical()`" = has("coef_priors", "cp_hierarchical"),
      "`strata()`" = has("specials", "strata")
    ),
    lapply(
      stats::setNames(names(family_options), family_options)[seq_len(5)], has, field = "options"
    )
  )
  line <- function(...) paste("|", paste(c(...), collapse = " | "), "|")
  c(
    "@section What works with each family:",
    line("Family", sprintf("`\"%s\"`", vapply(families, `[[`, "", "name"))),
    line(rep("---", length(families) + 1)), unlist(Map(line, names(rows), rows), use.names = FALSE),
    "",
    "The Gibbs sampler takes only `cp_normal()` as `coef_prior`, and no `common` terms.",
    "`intercept = \"cluster\"` also needs `cp_normal()`."
  )
}
