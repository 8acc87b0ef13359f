# The checks of cp_fit()'s arguments that need no data.

model_limits <- list(items = 2000L, columns = 500L, chains = 1000L)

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
