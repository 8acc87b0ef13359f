# Every function of a fit: the registered methods, and the exports whose first argument is `fit`.
fit_functions <- function() {
  namespace <- asNamespace("centpart")
  methods <- grep("[.]cp_fit$", ls(namespace), value = TRUE)
  # The methods that emmeans and its kin call take arguments that only those packages can make.
  generics <- c(getNamespaceExports(namespace), getNamespaceExports("stats"), ls(baseenv()))
  methods <- methods[sub("[.]cp_fit$", "", methods) %in% generics]
  exports <- Filter(function(name) {
    identical(names(formals(get(name)))[1], "fit")
  }, grep("^cp_", getNamespaceExports(namespace), value = TRUE))
  functions <- c(methods, setdiff(exports, sub("[.]cp_fit$", "", methods)))
  mget(setdiff(functions, tested_elsewhere), namespace)
}

# These refit the model or write files.
tested_elsewhere <- c("cp_report", "cp_sensitivity", "cp_bayes_factor", "update.cp_fit")

# No family may refuse these.
always_answered <- c(
  paste0(c(
    "print", "summary", "coef", "confint", "vcov", "tidy", "glance", "nobs", "cp_effects", "plot",
    "as.matrix", "as_draws_array"
  ), ".cp_fit"),
  "cp_partition", "cp_similarity", "cp_diagnostics", "cp_methods", "cp_table", "cp_departures"
)

# The result, or the package's refusal. Any other error fails the test.
answer_of <- function(fun, name, fit) {
  arguments <- switch(name,
    cp_contrast = list(fit$items[1], fit$items[2]), cp_support = list(n = 100), list()
  )
  tryCatch(
    suppressMessages(suppressWarnings(
      {
        utils::capture.output(value <- do.call(fun, c(list(quote(fit)), arguments)))
        value
      },
      classes = "centpart_warning"
    )),
    centpart_error = identity,
    error = function(error) stop(name, ": ", conditionMessage(error), call. = FALSE)
  )
}

cases <- family_cases()
cases$imputed <- cases[["multinomial shared cp_alike"]]
cases$imputed$arguments$data <- list(clean_data(), changed(age = rev(age)))

for (label in names(cases)) {
  test_that(paste("every method answers or says why not:", label), {
    skip_if_not_installed("survival")
    skip_if_not_installed("loo")
    withr::local_pdf(NULL)
    fit <- fit_case(cases[[label]], chains = 2, iter = 60)
    expect_s3_class(fit$coef_prior, cases[[label]]$prior)
    expect_identical(has_intercepts(fit), family_of(fit)$intercept)
    functions <- fit_functions()
    answers <- Map(answer_of, functions, names(functions), list(fit))
    refused <- vapply(answers, inherits, NA, "centpart_error")
    expect_identical(intersect(names(which(refused)), always_answered), character())
    broken <- Filter(function(x) is.numeric(x) && any(is.nan(x) | is.infinite(x)), answers)
    expect_identical(setdiff(names(broken), "df.residual.cp_fit"), character())

    effects <- cp_effects(fit, terms = fit$terms)
    expect_equal(unname(coef(fit)[cbind(effects$item, effects$term)]), effects$estimate)
    expect_identical(refused[["log_lik.cp_fit"]], !is.null(family_refusal(fit, "log_lik")))
    ratio <- family_of(fit)$ratio(fit)[["name"]]
    expect_identical(refused[["cp_odds_ratios.cp_fit"]], !identical(ratio, "odds ratio"))
    again <- suppressMessages(without_convergence_warning(refit(fit, fit$prior)))
    expect_identical(again$draws, fit$draws)
  })
}

test_that("only the declarations compare a family's name", {
  namespace <- asNamespace("centpart")
  quoted <- paste0("\"(", paste(family_names(), collapse = "|"), ")\"")
  comparison <- sprintf("(==|!=|%%in%% c[(]) ?%s|switch[(][a-z]+[$]family,", quoted)
  compares <- vapply(Filter(is.function, as.list(namespace)), function(fun) {
    any(grepl(comparison, deparse(body(fun), width.cutoff = 500)))
  }, NA)
  expect_identical(names(which(compares)), character())
})

test_that("the table of what combines has a column for each family of cp_fit()", {
  table <- combination_table()
  cells <- function(start) trimws(strsplit(table[startsWith(table, start)], "|", fixed = TRUE)[[1]])
  alike <- stats::setNames(cells("| `cp_alike()` |"), cells("| Family"))
  expect_identical(unname(alike[c("`\"gaussian\"`", "`\"multinomial\"`")]), c("no", "yes"))
  expect_refused(short_fit(family = "gaussian", coef_prior = cp_alike()), "cp_alike.*gaussian")
  expect_refused(short_fit(coef_prior = cp_alike(), sampler = "gibbs"), "cp_alike.*gibbs")
  expect_refused(short_fit(coef_prior = cp_alike(), intercept = "cluster"), "cp_alike.*cluster")
  expect_refused(short_fit(family = "poisson", group = NULL), "neither `group` nor `control`")
})
