# The list of families that drives the shared tests. Each family has a function
# example_<name>_family(), here or in helper-family-<name>.R, which gives a list of arguments for
# each of its layouts.

example_binomial_family <- function() {
  list(
    stacked = clean_example(y ~ age + sex, group = "item"),
    shared = clean_example(cause ~ age + sex, control = "well")
  )
}

example_multinomial_family <- function() {
  list(shared = clean_example(cause ~ age, control = "well", common = ~sex))
}

example_gaussian_family <- function() {
  list(stacked = clean_example(age ~ y + sex, group = "item"))
}

clean_example <- function(formula, ...) {
  list(formula = formula, data = clean_data(), prior = cp_prior(clean_center, 2), ...)
}

# For each family, layout and class of `coef_prior` that it takes, the function (`fitted_by`) and
# its `arguments`. The default prior is left to the family.
family_cases <- function(priors = c("cp_normal", "cp_alike")) {
  cases <- list()
  for (family in lapply(family_names(), find_family)) {
    examples <- get(sprintf("example_%s_family", family$name))()
    default <- class(family$coef_prior())[1]
    for (layout in names(examples)) {
      for (prior in union(default, intersect(priors, family$coef_priors))) {
        arguments <- c(
          examples[[layout]], if (family$fitted_by == "cp_fit") list(family = family$name),
          if (prior != default) list(coef_prior = do.call(prior, list())), list(seed = 1)
        )
        cases[[paste(family$name, layout, prior)]] <-
          list(fitted_by = family$fitted_by, arguments = arguments, prior = prior)
      }
    }
  }
  cases
}

fit_case <- function(case, ...) {
  arguments <- c(case$arguments, list(..., cores = 1))
  suppressMessages(without_convergence_warning(do.call(case$fitted_by, arguments)))
}
