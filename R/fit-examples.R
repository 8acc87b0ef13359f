# The examples section of a help page that needs a fit. Only roxygen calls it.
example_fit <- function(...) {
  c(
    "@examplesIf requireNamespace(\"survival\", quietly = TRUE)",
    "deaths <- survival::flchain",
    "deaths$cause <- ifelse(deaths$death == 1, as.character(deaths$chapter), \"alive\")",
    "center <- list(organ = c(\"Circulatory\", \"Respiratory\", \"Digestive\"),",
    "               brain = c(\"Mental\", \"Nervous\"))",
    "deaths <- deaths[deaths$cause %in% c(unlist(center), \"alive\"), ]",
    "fit <- cp_fit(cause ~ age + sex, deaths, cp_prior(center, psi = 2), control = \"alive\",",
    "              family = \"multinomial\", coef_prior = cp_alike(), chains = 2, seed = 1)",
    "",
    ...
  )
}
