example_poisson_family <- function() {
  list(stacked = list(
    formula = events ~ x + z + offset(log(years)), data = four_counts(40),
    prior = cp_prior(four_center, 2), group = "item"
  ))
}
