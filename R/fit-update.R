#' Fit again with changes
#'
#' Repeats the call that made a fit, with another formula or other arguments, as [update()] does for
#' [glm()].
#'
#' The data and the other arguments are looked for where the formula was written, and then where you
#' call `update()`. So a fit that was made inside a function can be updated outside it. If the data
#' that are found have changed since the fit was made, you get a warning. If none are found, as for
#' a fit that was saved in another session, the fit's own copy of its rows and priors is used, with
#' a message. That copy has only the columns that the fit used, so to add a variable, give `data`.
#'
#' @param object (`cp_fit`) A fit made by [cp_fit()] or [cp_meta()].
#' @param formula. (`formula`) Changes to the formula, such as `. ~ . + age`.
#' @param ... Arguments of the original function to add or change, by name.
#' @param evaluate (`logical(1)`) Whether to fit the model, or only to return the new call.
#' @return A new `cp_fit`, or its call.
#' @eval example_fit("coef(update(fit, . ~ . - sex))")
#' @importFrom stats update
#' @export
update.cp_fit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  object <- check_fit(object, "object")
  caller <- parent.frame()
  request <- match.call()
  changed <- c(names(match.call(expand.dots = FALSE)$...), if (!missing(formula.)) "formula")
  request[[1]] <- quote(stats::update.default)
  request[c("object", "evaluate")] <- list(object, FALSE)
  call <- eval(request, caller)
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  # These three are evaluated among the columns of the data.
  kept <- setdiff(names(object$call)[-1], c(changed, "subset", "weights", "offset"))
  home <- find_home(object, caller, warn = !"data" %in% changed)
  values <- lapply(stats::setNames(nm = kept), original_argument, object, home, caller)
  run <- call
  run[[1]] <- get(family_of(object)$fitted_by, topenv(), mode = "function")
  for (name in kept) run[[name]] <- bquote(.original[[.(name)]])
  if (is.null(home) && "data" %in% kept) {
    if (!"subset" %in% changed) run$subset <- NULL
    cp_inform(c(
      "The data of this fit could not be found, so the fit's own copy of its rows was used.",
      "To add variables or rows, give `data`."
    ), "update")
  }
  fit <- eval(run, list(.original = values), caller)
  fit$call <- call
  fit
}

# The environment in which the call's `data` are found, or NULL. Another data frame may have the
# same name, so one that holds the fitted rows is preferred.
find_home <- function(fit, caller, warn) {
  places <- unique(c(environment(fit[["formula"]]), caller))
  found <- lapply(places, function(env) {
    tryCatch(eval(fit$call$data, env), error = function(error) NULL)
  })
  usable <- which(vapply(found, is.list, NA))
  same <- Filter(function(i) holds_fitted_rows(found[[i]], fit), usable)
  if (length(same) > 0) {
    return(places[[same[1]]])
  }
  if (length(usable) > 0 && warn) {
    cp_warn(c(
      sprintf("`%s` is not what it was when the fit was made.", deparse1(fit$call$data)),
      "The new fit uses it as it is now. To use other data, give `data`."
    ), "update")
  }
  if (length(usable) > 0) places[[usable[1]]]
}

holds_fitted_rows <- function(data, fit) {
  stored <- fit$model[["data"]]
  if (is.null(stored) || count_imputations(fit) > 1 || !is.data.frame(data)) {
    return(TRUE)
  }
  chosen <- tryCatch(error = function(error) integer(), {
    roles <- list(subset = fit$call$subset)
    subset_rows(evaluate_role("subset", roles, data, environment(fit$formula)), data)
  })
  size <- if (is.null(chosen)) nrow(data) else length(chosen)
  if (size != nrow(stored) + length(fit$model$na.action) || nrow(data) < max(fit$model$rows) ||
        !all(names(stored) %in% names(data))) {
    return(FALSE)
  }
  now <- take_rows(.subset(data, names(stored)), fit$model$rows)
  isTRUE(all.equal(lapply(now, as.vector), lapply(stored, as.vector), tolerance = 0))
}

original_argument <- function(name, fit, home, caller) {
  stored <- stored_arguments(fit)[[name]]
  if (is.null(home) && !is.null(stored)) {
    return(stored)
  }
  value <- tryCatch(eval(fit$call[[name]], c(home, caller)[[1]]), error = identity)
  # A name such as `data` or `formula` finds a function of R's when the user's object is gone.
  if (!inherits(value, "error") && (!is.function(value) || is.null(stored))) {
    return(value)
  }
  if (is.null(stored)) {
    cp_abort(sprintf(
      "The fit was made with `%s = %s`, which cannot be found now. Give `%1$s` to `update()`.",
      name, deparse1(fit$call[[name]], nlines = 1)
    ))
  }
  stored
}

stored_arguments <- function(fit) {
  model <- fit$model
  imputed <- lapply(fit[["imputed"]], `[[`, "data")
  c(
    list(
      data = if (length(imputed) > 0) imputed else model[["data"]], group = model[["group"]],
      control = model[["control"]],
      prior = if (is.null(fit[["calibration"]])) fit$prior else fit$calibration
    ),
    unclass(fit)[intersect(names(fit), names(formals(cp_fit)))], fit$settings
  )
}
