test_that("the methods paragraph describes each kind of fit", {
  phrases <- c(
    stacked = "600 observations .* 2 Markov chains of 300 iterations .*seed 1.* kept 300 draws",
    shared = "shared controls.*with all the controls", multinomial = "controls as the reference",
    gaussian = "linear regression.*inverse-gamma.*Coefficients are", common = "adjusted for f ",
    hierarchical = "half-normal", gamma = "psi had a Gamma", free = "no influence",
    fixed = "psi was infinite", unknown = "1 item of unknown group", item_weights = "item-weighted",
    experts = "mean variation of information from 2 expert groupings",
    count = "difference in the number of clusters", counted = "offset.*frequency weights",
    one_item = "in 1 item[.]", one_term = "covariate was x[.]", one_chain = "1 Markov chain of",
    rates = "share the intercept[.]", mixture = "each row an item"
  )
  for (kind in names(phrases)) expect_match(cp_methods(results_fit(kind)), phrases[[kind]])
  calibration <- cp_calibrate(results_center, 0.8, 0.6)
  fit <- quiet_chains(update(results_fit("stacked"), prior = calibration))
  expect_match(cp_methods(fit), "puts 60% of the prior within a distance of 0.8")
  short <- quiet_chains(cp_sensitivity(fit, 1, iter = 10))$fits[[1]]
  expect_match(cp_methods(short), "psi = 1[.] .*provisional")
  expect_true("Warning" %in% cp_table(short, "overview")$Aspect)
})

test_that("the methods paragraph names the outcomes and the covariates, and gives the cautions", {
  fit <- labelled_fit(cause ~ splines::ns(age, 3) + smoking * male, common = ~ log(dose))
  text <- cp_methods(fit)
  phrases <- c(
    "outcomes (items) were asd, vsd and tof.", "We adjusted for log(dose), with",
    "Age, years (natural cubic spline with 3 degrees of freedom); Smoking status (3 categories)",
    "the interaction of Smoking status with male", fit_cautions(fit)
  )
  for (phrase in phrases) expect_match(text, phrase, fixed = TRUE)
  expect_true(fit_cautions(fit)[["shared_controls"]] %in% cp_table(fit, "overview")$Value)
})

test_that("a fit that 0.1.0 saved is credited to that version", {
  fit <- readRDS(test_path("fixtures", "fit-format-1.rds"))[[1]]
  expect_match(cp_methods(fit), "centpart 0.1.0 ")
})
