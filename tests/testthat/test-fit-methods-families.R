# Each of the usual methods works for each family and prior, or says why it has no meaning.

or_refused <- function(code) {
  tryCatch(code, centpart_error_unsupported = function(error) NULL)
}

cases <- family_cases()
for (name in names(cases)) {
  test_that(sprintf("the usual methods agree with each other: %s", name), {
    fit <- fit_case(cases[[name]], chains = 1, iter = 60)
    table <- tidy(fit)
    own <- table[table$item != common_item & table$term != "(Intercept)", ]
    expect_equal(coef(fit)[cbind(own$item, own$term)], own$estimate)
    expect_equal(unname(diag(vcov(fit))), table$std.error^2)
    again <- suppressMessages(without_convergence_warning(update(fit, cores = 1)))
    expect_identical(again$draws, fit$draws)

    frame <- or_refused(model.frame(fit))
    expect_identical(is.null(frame), !is.null(family_refusal(fit, "model_frame")))
    if (!is.null(frame)) {
      expect_equal(
        model.matrix(terms(frame), frame)[, colnames(model.matrix(fit))], model.matrix(fit)
      )
    }
    terms <- or_refused(log_lik(fit))
    expect_identical(is.null(terms), !is.null(family_refusal(fit, "log_lik")))
    if (!is.null(terms) && requireNamespace("loo", quietly = TRUE)) {
      found <- suppressWarnings(loo(fit), classes = "centpart_warning_pareto")$pointwise
      expect_equal(found[, "elpd_loo"] + found[, "p_loo"], unname(log(colMeans(exp(terms)))))
    }
  })
}
