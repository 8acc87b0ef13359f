example_cox_family <- function() {
  shared <- list(data = cohort_data(), prior = cp_prior(design_center, 2))
  list(
    causes = c(shared, formula = Surv(start, stop, cause) ~ x + z + strata(site)),
    stacked = c(shared, formula = Surv(stop, status) ~ x + z, group = "outcome")
  )
}
