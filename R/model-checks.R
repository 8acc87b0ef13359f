# The checks of cp_fit()'s arguments that need no data.

model_limits <- list(items = 1000L, mixture_rows = 5000L, columns = 500L, chains = 1000L)

check_call <- function(call, dots) {
  absent <- setdiff(c("formula", "data", "prior"), names(call))
  if (length(dots) > 0) {
    name <- c(names(dots), "")[1]
    if (!nzchar(name)) cp_abort("The arguments of `cp_fit()` after `progress` must be named.")
    near <- nearest_label(name, setdiff(names(formals(cp_fit)), "..."), within = 0.4)
    cp_abort(c(
      sprintf("`cp_fit()` has no argument `%s`.", name),
      if (name %in% c("center", "psi", "base", "distance")) {
        "It belongs to the prior: `prior = cp_prior(center, psi)`."
      } else if (!is.na(near)) {
        sprintf("Did you mean `%s`?", near)
      }
    ))
  }
  if (length(absent) > 0) cp_abort(sprintf("`%s` is missing, with no default.", absent[1]))
}

check_layout <- function(group, control) {
  group <- tryCatch(group, error = function(error) {
    cp_abort(c("`group` must be the name of a column, in quotes.", conditionMessage(error)))
  })
  if (!is.null(group) && !is.null(control)) {
    cp_abort("Give `group` for stacked data or `control` for shared controls, not both.")
  }
  if (!is.null(group)) {
    check_string(group, "group")
    return("stacked")
  }
  if (is.null(control)) {
    return("rows")
  }
  if (!is.atomic(control) || length(control) != 1 || is_blank(as_labels(control))) {
    abort_argument("control", "the one label that marks a control, and not a missing one", control)
  }
  "shared"
}

check_family <- function(family) {
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  if (inherits(family, "family")) {
    if (!paste(family$family, family$link) %in% c("binomial logit", "gaussian identity")) {
      cp_abort(sprintf(
        "`family` must be binomial with the logit link or gaussian with the identity, not %s.",
        paste(family$family, "with the", family$link, "link")
      ))
    }
    family <- family$family
  }
  check_choice(family, "family", c("binomial", "multinomial", "gaussian"))
}

check_intercept_prior <- function(prior) {
  check_parameter_prior(prior, "intercept_prior", "cp_normal")
  if (length(prior$mean) > 1 || length(prior$variance) > 1) {
    cp_abort("`intercept_prior` must have one mean and one variance, which serve every item.")
  }
  prior
}

run_settings <- function(chains, iter, warmup, thin, cores, seed, progress, init, checkpoint) {
  iter <- check_count(iter, "iter")
  warmup <- check_count(warmup, "warmup", min = 0, max = iter - 1)
  list(
    chains = check_count(chains, "chains", max = model_limits$chains), iter = iter, warmup = warmup,
    thin = check_count(thin, "thin", max = iter - warmup), cores = check_count(cores, "cores"),
    seed = resolve_seed(seed), seed_given = !is.null(seed),
    progress = check_flag(progress, "progress"), init = init,
    checkpoint = if (!is.null(checkpoint)) check_string(checkpoint, "checkpoint")
  )
}

check_combination <- function(fit, layout) {
  gaussian <- fit$family == "gaussian"
  gibbs <- fit$settings$sampler == "gibbs"
  extensions <- c(
    "`family = \"multinomial\"`" = fit$family == "multinomial",
    "`cp_hierarchical()`" = inherits(fit$coef_prior, "cp_hierarchical"),
    "`common`" = !is.null(fit$common)
  )
  refuse <- function(features, other) {
    if (any(features)) {
      message <- sprintf("%s cannot be combined with %s.", names(which(features))[1], other)
      cp_abort(message)
    }
  }
  refuse(c(extensions, "`control`" = layout == "shared") & gaussian, "`family = \"gaussian\"`")
  refuse(extensions & gibbs, "`sampler = \"gibbs\"`; use the default sampler")
  if (extensions[1] && layout != "shared") {
    cp_abort(c(
      "`family = \"multinomial\"` needs `control`, the label of the reference outcome.",
      "Its data have one row a person, and the response names that person's outcome."
    ))
  }
  refuse(extensions[1:2] & fit$settings$intercept == "cluster", "`intercept = \"cluster\"`")
  check_unused(fit$call, c(
    variance_prior = if (!gaussian) "`family = \"gaussian\"`",
    common_prior = if (is.null(fit$common)) "the terms of `common`",
    auxiliary = if (gaussian || !gibbs) "`sampler = \"gibbs\"` in the binomial family"
  ))
  check_item_limit(length(fit$items), mixture = gaussian && layout == "rows")
}

check_item_limit <- function(items, mixture) {
  if (items > model_limits[[if (mixture) "mixture_rows" else "items"]]) {
    cp_abort(sprintf(
      "The center has %d items, but at most %d can be fitted (%d rows in a Gaussian mixture).",
      items, model_limits$items, model_limits$mixture_rows
    ), "limit")
  }
}

check_unused <- function(call, purposes) {
  for (arg in intersect(names(purposes), names(call))) {
    cp_warn(sprintf("`%s` has no effect here: it is for %s.", arg, purposes[[arg]]), "unused")
  }
}
