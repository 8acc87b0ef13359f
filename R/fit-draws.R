#' Posterior draws in the formats of the posterior package
#'
#' These functions give the posterior draws in the formats of the \pkg{posterior} package, which
#' \pkg{bayesplot} reads too. `as.array()`, `as.matrix()` and `as.data.frame()` give the same draws
#' as ordinary R objects.
#'
#' In a fit to imputed data, the chains of all the imputations follow one another. They sample
#' different posteriors, so an R-hat across all of them means nothing. Use [cp_diagnostics()], which
#' judges each imputation separately.
#'
#' @details
#' | Variable | Meaning |
#' |---|---|
#' | `beta[item,term]` | The item's coefficient, in the units of your data |
#' | `intercept[item]` | The item's intercept, if the model has intercepts |
#' | `sigma[item]` | The residual standard deviation of the item's cluster, in a Gaussian model |
#' | `common[term]` | The coefficient of a term in `common` |
#' | `within[term]` | The standard deviation of items about their cluster, under [cp_alike()] |
#' | `between[term]` | The standard deviation of the clusters' means, under `cp_alike()` |
#' | `coef_mean[term]` | The overall mean, under `cp_alike()` or [cp_hierarchical()] |
#' | `coef_scale` | The standard deviation of the clusters, under `cp_hierarchical()` |
#' | `psi` | The penalty, when it has a prior or the prior has `doubt` |
#' | `clusters` | The number of clusters |
#' | `distance` | The partition's distance from the center |
#' | `lp__` | The log posterior density, up to a constant |
#'
#' @param x (`cp_fit`) A fit made by [cp_fit()].
#' @param variable (`character()` or `NULL`) The variables to keep, by their full name or by the
#'   part before the bracket. A large fit takes far less memory this way than when subset
#'   afterwards.
#' @param row.names,optional,... Not used.
#' @return A [posterior::draws] object in the format asked for; or an array of iterations by chains
#'   by variables, or a matrix or data frame of draws by variables.
#' @eval example_fit("posterior::summarise_draws(as_draws_array(fit, variable = \"beta\"))")
#' @name cp_fit-draws
NULL

#' @rdname cp_fit-draws
#' @method as_draws cp_fit
#' @rawNamespace S3method(posterior::as_draws,cp_fit)
as_draws.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  as_draws_array(x, variable, ...)
}

#' @rdname cp_fit-draws
#' @method as_draws_array cp_fit
#' @rawNamespace S3method(posterior::as_draws_array,cp_fit)
as_draws_array.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  as_draws_array(as.array(x, variable, ...))
}

#' @rdname cp_fit-draws
#' @method as_draws_matrix cp_fit
#' @rawNamespace S3method(posterior::as_draws_matrix,cp_fit)
as_draws_matrix.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  as_draws_matrix(as_draws_array(x, variable, ...))
}

#' @rdname cp_fit-draws
#' @method as_draws_df cp_fit
#' @rawNamespace S3method(posterior::as_draws_df,cp_fit)
as_draws_df.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  as_draws_df(as_draws_array(x, variable, ...))
}

#' @rdname cp_fit-draws
#' @method as_draws_list cp_fit
#' @rawNamespace S3method(posterior::as_draws_list,cp_fit)
as_draws_list.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  as_draws_list(as_draws_array(x, variable, ...))
}

#' @rdname cp_fit-draws
#' @method as_draws_rvars cp_fit
#' @rawNamespace S3method(posterior::as_draws_rvars,cp_fit)
as_draws_rvars.cp_fit <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  check_no_selection(...)
  # posterior would read the indices from the names, and split a label at its commas.
  parameters <- pick_variables(x, variable)
  kinds <- split(parameters, factor(parameters$kind, unique(parameters$kind)))
  as_draws_rvars(lapply(kinds, parameter_rvar, fit = x))
}

#' @rdname cp_fit-draws
#' @export
as.array.cp_fit <- function(x, variable = NULL, ...) {
  check_no_selection(...)
  parameters <- pick_variables(x, variable)
  draws <- parameter_matrix(x, parameters)
  dim(draws) <- c(nrow(draws) / count_chains(x), count_chains(x), ncol(draws))
  dimnames(draws) <- list(iteration = NULL, chain = NULL, variable = parameters$variable)
  draws
}

#' @rdname cp_fit-draws
#' @export
as.matrix.cp_fit <- function(x, variable = NULL, ...) {
  check_no_selection(...)
  parameter_matrix(x, pick_variables(x, variable))
}

#' @rdname cp_fit-draws
#' @export
as.data.frame.cp_fit <- function(x, row.names = NULL, # nolint: object_name_linter.
                                 optional = FALSE, variable = NULL, ...) {
  as.data.frame(as.matrix(x, variable, ...))
}

# Other packages' ways to pick variables would otherwise return all of them. The rest of the dots
# is let through, since data.frame() and the like add arguments of their own.
check_no_selection <- function(...) {
  given <- intersect(...names(), c("variables", "pars", "regex", "regex_pars"))
  if (length(given) > 0) {
    cp_abort(sprintf("Pick the draws by name with `variable`; there is no `%s`.", given[1]))
  }
}

pick_variables <- function(fit, variable, arg = "variable") {
  check_fit(fit, "x")
  parameters <- fit_parameters(fit)
  if (is.null(variable)) {
    return(parameters)
  }
  pick_labels(variable, c(unique(parameters$kind), parameters$variable), arg)
  rows <- lapply(variable, function(name) {
    which(parameters$kind == name | parameters$variable == name)
  })
  parameters[unique(unlist(rows)), ]
}

parameter_rvar <- function(parameters, fit) {
  terms <- if (parameters$kind[1] == "common") fit$common_terms else fit$terms
  indices <- list(fit$items[parameters$item], terms[parameters$term])
  indices <- indices[!vapply(indices, anyNA, logical(1))]
  draws <- unname(parameter_matrix(fit, parameters))
  if (length(indices) > 0) {
    cells <- tapply(seq_len(nrow(parameters)), lapply(indices, in_order_seen), identity)
    draws <- array(draws[, c(cells)], c(nrow(draws), dim(cells)), c(list(NULL), dimnames(cells)))
  }
  posterior::rvar(draws, nchains = count_chains(fit))
}

in_order_seen <- function(x) {
  factor(x, unique(x))
}
