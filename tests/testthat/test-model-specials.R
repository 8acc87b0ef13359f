test_that("a special is honoured or refused in every family, and is never a covariate", {
  advice <- c(
    "cluster(id)" = "cp_meta", "frailty(id)" = "Random effects", "tt(age)" = "survSplit",
    "frailty.gamma(id)" = "Random effects", "strata(id)" = "write it as a factor",
    "pspline(age)" = "penalty", "ridge(age)" = "penalty"
  )
  for (family in lapply(family_names(), find_family)) {
    for (term in names(advice)) {
      for (written in sprintf(c("%s", "survival::%s"), term)) {
        read <- function(shape, common = NULL) {
          formula <- stats::as.formula(sprintf(shape, written))
          model_terms(formula, common, clean_data(), list(), family)
        }
        if (special_name(str2lang(term)) %in% family$specials) {
          expect_identical(labels(read("y ~ age + %s")$terms), "age")
          expect_identical(read("y ~ age + %s")$strata, list(quote(id)))
          expect_refused(read("y ~ age * %s"), "a term of its own")
        } else {
          for (shape in c("y ~ age + %s", "y ~ age:%s", "y ~ factor(%s)")) {
            expect_refused(read(shape), advice[[term]])
          }
          expect_refused(read("y ~ age + I(0 * '%s')", reformulate(written)), advice[[term]])
        }
      }
    }
  }
})

test_that("a column may have the name of a special", {
  expect_identical(short_fit(y ~ cluster, changed(cluster = age))$terms, "cluster")
})

test_that("strata are the combinations that occur, and are missing if any part is", {
  strata <- combine_strata(list(c(1, 1, 2, 1, NA, 1), c("a", "b", "a", "a ", "a", "")))
  expect_identical(as.character(strata), c("1, a", "1, b", "2, a", "1, a", NA, NA))
  expect_identical(nlevels(combine_strata(list(2^52 + 0:2))), 3L)
})
