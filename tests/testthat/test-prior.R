test_that("a wrong argument of a prior is named", {
  center <- c(a = 1, b = 1, c = 2)
  expect_error(cp_prior(center), "`psi` is missing", class = "centpart_error_input")
  for (psi in list(-1, NA, NaN, "2", 1:2)) expect_error(cp_prior(center, psi), "`psi` must be")
  expect_error(cp_prior(center, 1, base = "dp"), "`base` must be made by")
  expect_error(cp_prior(center, 1, distance = "rand"), "`distance` must be one of")
  expect_error(cp_prior(c(a = NA, b = NA), 1), "at least one item")
  expect_error(cp_prior(center, 1, weights = c(0, 0, 0)), "positive weight")
  expect_error(cp_prior(center, 1, weights = c(1, -1, 1)), "`weights` must be")
  expect_error(cp_prior(center, 1, weights = c(a = 1, b = 2)), "lacks \"c\"")
  expect_error(cp_dp(0), "`alpha`")
  expect_error(cp_py(1, 1), "`sigma`")
  expect_error(cp_py(-0.5, 0.5), "`alpha`")
  expect_error(cp_dirichlet(2.5, 1), "`kappa`")
  expect_error(cp_gamma(0, 1), "`shape`")
  expect_error(cp_gamma(1, 0), "`rate`")
})

test_that("combinations that make no sense are refused with the reason", {
  center <- c(a = 1, b = 1, c = 2)
  experts <- cp_centers(center, c(a = 1, b = 2, c = 2))
  expect_error(cp_prior(experts, Inf), "needs a single center")
  expect_error(cp_prior(center, Inf, cp_dirichlet(1, 1)), "2 groups.*at most 1")
  expect_error(cp_prior(center, 1, distance = "count", weights = 1:3), "only counts")
  expect_error(cp_centers(center, c(1, 1, 2)), "name the items of every center")
  expect_error(cp_centers(), "at least one")
})

test_that("experts are matched by name, and an item left out counts as unknown", {
  expect_message(
    experts <- cp_centers(x = c(a = 1, b = 1, c = 2), y = list("c", "a")),
    "`y` leaves out \"b\""
  )
  expect_equal(
    cp_distance(c(a = 1, b = 2, c = 1), experts),
    mean(c(brute_distance(c(1, 2, 1), c(1, 1, 2)), 1))
  )
})

test_that("a prior prints its settings and its center", {
  prior <- cp_prior(c(a = "x", b = "x", c = NA), cp_gamma(2, 0.5), cp_py(1, 0.25), "binder")
  expect_output(
    print(prior), "psi ~ Gamma\\(shape = 2, rate = 0.5\\), Binder.*x: a, b.*unknown\\): c"
  )
  expect_output(print(cp_gamma(2, 0.5)), "mean 4, 90% from 0.711 to 9.49")
})
