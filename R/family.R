# A family declares all that sets it apart in one file, R/family-<name>.R, and the rest of the
# package asks that declaration. It is found by the name of its function, declare_<name>_family(),
# so a new family is on no list.

# What the family is:
# * `title` names the model in running text. `sentence(fit)` is for the methods paragraph.
# * `ratio(fit)` names an exponentiated coefficient, as c(name = "odds ratio", short = "OR"), or is
#   NULL if coefficients are reported as they are.
# * `intercept` says whether items have intercepts. `competing` says whether a row's outcomes
#   exclude each other in one likelihood, so that the controls are one more outcome to predict.
# * `fitted_by` is the function that fits it, and `glm_link` the link of the stats::family() object
#   of the same name that stands for it.
#
# What it combines with:
# * `layouts`: "shared" (`control`), "stacked" (`group`), and for a call with neither, "rows" (each
#   row is an item) or "causes" (the response names the item). `layout_help` says what it needs.
# * `coef_prior()` is its default prior, and `coef_priors` are the classes that it takes.
# * `options`, among `family_options`, and `specials`, among `formula_specials`.
# * `item_limits` replaces the limit on items in the layouts that name its elements.
#
# How its data are read and sampled:
# * `read_response(y, context)` sees the rows in `subset`, before incomplete ones are dropped. It
#   returns a list of vectors or matrices with one row a row, and NA for what is missing:
#   `response`; `item` in the layout "causes" (0 for none); and any others, which are kept in the
#   frame as "(name)". With shared controls `y` says whether the row is a case. `context` holds the
#   response's `name` and `call`, the user's numbers of the `rows`, the `layout`, the `items`,
#   `complete` and `hint` for match_items(), and `evaluate(call)`, which gives an expression's value
#   in those rows. For new data it also holds the `event` that the fit took.
# * `read_outcome(frame, weights, context)` sees the complete rows, with the response first, and
#   "(item)", "(row)" and, if there are any, "(strata)". It returns fields of `fit$model`: at least
#   `response`, `trials` and `weights`.
# * `formula_functions` are found before the user's own when the formula is evaluated, and stand in
#   for `package::name` in the response.
# * `finish_model(model, fit)` returns `fit$model` with any further fields, before it is scaled.
#   With `row_counts` it says how much each row weighs in the scaling, if not `weights * trials`.
# * `response_scaling(model)` is the center and scale of the linear predictor under `standardize`.
# * `check_model(fit)` runs before sampling and `check_draws(fit)` after it, to stop, warn or tell.
#   `cautions(fit)` gives named sentences that the summary and the report must carry.
# * `java_arguments(fit)` gives the data as the family's Java decoder reads them.
#
# What the methods of a fit need:
# * `count_items(fit)` is a data frame with a row an item, whose first column measures how much data
#   the item has. `describe_data(fit)` gives the totals in words. `events(fit)` is the weighted
#   number of cases in each row, which belong to that row's item; NULL where there are no cases.
#   `non_events(fit)` is the like, in a family that learns nothing from an item of cases alone.
# * `inverse_link(etas)` takes and returns a list of matrices, one an item. NULL is the identity.
# * `units(fit, rows)` splits rows into the people whom loo() leaves out; see row_units().
# * `log_lik(fit, rows, units, draws)` is draws by units, before the units' weights.
# * `simulate(fit, rows, at, draws)` gives responses, as draws by rows `at`.
# * `observed(fit)` is the response in the shape of fitted(). `variance(mean)` and
#   `deviance(observed, mean, counts)` are as in stats::family().
# * `fitted(fit)` replaces the predicted response where a row's expectation depends on other rows,
#   and `redraw_cases(fit, item, draws)` then replaces `simulate` in predictive checks. `unit` names
#   what `units` gives, if that is not people.
# * `classical(fit)` gives the maximum-likelihood fits that cp_unpooled() reports.
# * `synthetic(eta, item)` draws stacked data for cp_simulate(). It returns the columns of the
#   response as `data`, and a `formula` in which a dot stands for the covariates.
# * `refusals` says why a method has no meaning, by the method's name in `family_methods`.
new_family <- function(title, sentence, ratio, layouts, count_items, describe_data,
                       intercept = TRUE, competing = FALSE, fitted_by = "cp_fit", glm_link = NULL,
                       layout_help = NULL, coef_prior = function() cp_alike(),
                       coef_priors = c("cp_normal", "cp_hierarchical", "cp_alike"),
                       options = c("common", "weights", "offset"), specials = character(),
                       item_limits = NULL, read_response = NULL, read_outcome = NULL,
                       formula_functions = list(), finish_model = function(model, fit) model,
                       response_scaling = function(model) c(0, 1),
                       check_model = function(fit) NULL,
                       check_draws = function(fit) NULL, cautions = function(fit) NULL,
                       java_arguments = row_arguments,
                       inverse_link = NULL, units = row_units, log_lik = NULL, simulate = NULL,
                       observed = NULL, variance = NULL, deviance = NULL, classical = NULL,
                       events = NULL, non_events = NULL, fitted = NULL, redraw_cases = NULL,
                       unit = NULL, synthetic = NULL, refusals = list()) {
  stopifnot(
    options %in% names(family_options), specials %in% formula_specials,
    names(refusals) %in% names(family_methods)
  )
  mget(names(formals(new_family)))
}

# The options of cp_fit() that not every family takes, as the user writes them.
family_options <- c(
  common = "`common`", weights = "`weights`", offset = "An offset",
  gibbs = "`sampler = \"gibbs\"`", cluster_intercept = "`intercept = \"cluster\"`",
  auxiliary = "`auxiliary`", variance_prior = "`variance_prior`"
)

# Functions of the survival package that make a variable something other than a plain covariate.
formula_specials <- c("strata", "cluster", "frailty", "tt", "pspline", "ridge")

# The methods that a family may refuse, with the field that each needs, if any.
family_methods <- c(
  predict = NA, predict_response = NA, newdata = NA, fitted_rows = NA, model_frame = NA,
  sigma = NA, log_lik = "log_lik", simulate = "simulate", residuals = "observed",
  pearson_residuals = "variance", deviance_residuals = "deviance", classical = "classical"
)

# The default family comes first.
family_names <- function() {
  pattern <- "^declare_(.+)_family$"
  union("binomial", sub(pattern, "\\1", ls(topenv(environment()), pattern = pattern)))
}

find_family <- function(name) {
  declare <- get0(sprintf("declare_%s_family", name), topenv(environment()), inherits = FALSE)
  if (is.null(declare)) {
    cp_abort(sprintf("This version of centpart has no family %s.", quote_labels(name)))
  }
  c(list(name = name), declare())
}

family_of <- function(fit) {
  find_family(fit$family)
}

# Why `method` has no meaning for this fit, or NULL if it has one.
family_refusal <- function(fit, method) {
  family <- family_of(fit)
  needed <- family_methods[[method]]
  if (!is.null(family$refusals[[method]])) {
    family$refusals[[method]]
  } else if (!is.na(needed) && is.null(family[[needed]])) {
    sprintf("This is not available for a %s.", family$title)
  } else {
    imputed_refusal(fit, method)
  }
}

has_residual_sd <- function(fit) {
  "variance_prior" %in% family_of(fit)$options
}

check_supported <- function(fit, method) {
  reason <- family_refusal(fit, method)
  if (!is.null(reason)) cp_abort(reason, c("unsupported", "input"))
  invisible(fit)
}
