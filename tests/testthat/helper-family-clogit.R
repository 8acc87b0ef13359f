example_clogit_family <- function() {
  shared <- list(data = matched_data(), prior = cp_prior(design_center, 2))
  list(
    shared = c(shared, formula = subtype ~ x + z + strata(set), control = "none"),
    stacked = c(shared, formula = case ~ x + z + strata(set), group = "outcome")
  )
}
