example_meta_family <- function() {
  list(stacked = list(
    data = four_estimates(), prior = cp_prior(four_center, 2), covariance = four_covariance(0, 0.3),
    measure = "log odds ratio"
  ))
}
