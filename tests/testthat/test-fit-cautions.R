test_that("a fit warns when its clusters' items are not identical, and its printouts say so", {
  arguments <- utils::modifyList(results_kinds()$fixed, list(chains = 1, iter = 100))
  warning <- expect_warning(
    fit <- suppressWarnings(do.call(cp_fit, arguments), classes = "centpart_warning_convergence"),
    "effect of x on c", class = "centpart_warning_identical"
  )
  expect_match(conditionMessage(warning), "coef_prior = cp_alike()", fixed = TRUE)
  expect_named(summary(fit)$cautions, "identical")
  expect_output(print(fit), "Caution.*data contradict")
  expect_output(print(summary(fit)), "Caution.*data contradict")

  under <- function(prior) quiet_chains(do.call(cp_fit, c(arguments, list(coef_prior = prior))))
  expect_length(fit_cautions(under(cp_alike())), 0)
  expect_match(fit_cautions(under(cp_alike(within = 0))), "`within` is above 0")
})

test_that("there is no caution when the estimated clusters are the true ones", {
  for (kind in c("stacked", "multinomial", "gaussian", "mixture", "rates", "one_item")) {
    expect_length(fit_cautions(results_fit(kind)), 0)
  }
})

test_that("shared controls in the binomial family are mentioned once a session, and in summaries", {
  fit <- results_fit("shared")
  said_in_session$shared_controls <- NULL
  expect_silent(signal_cautions(results_fit("multinomial")))
  expect_message(signal_cautions(fit), "multinomial", class = "centpart_message_shared_controls")
  expect_silent(signal_cautions(fit))
  expect_output(print(summary(fit)), "counts the shared controls again")
})

test_that("a fit without a stored test gets the same caution", {
  fit <- results_fit("fixed")
  old <- fit
  old$diagnostics$identical <- NULL
  expect_identical(fit_cautions(old), fit_cautions(fit))
})
