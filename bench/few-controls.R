# Convergence of the multinomial model with identical clusters when controls are few. Each diagnosis
# in survival::nafld3 is a row, and the cardiac arrests stand in for the controls.
#
#   Rscript bench/few-controls.R [iterations]

library(centpart)

iterations <- as.integer(c(commandArgs(trailingOnly = TRUE), 2000)[1])
rows <- merge(survival::nafld1[c("id", "age", "male", "bmi")], survival::nafld3)
rows <- stats::na.omit(rows[c("event", "age", "male", "bmi")])
center <- c(
  afib = "vascular", `ang/isc` = "vascular", diabetes = "metabolic", `heart failure` = "vascular",
  htn = "metabolic", dyslipidemia = "metabolic", MI = "vascular", nafld = "metabolic",
  stroke = "vascular"
)
models <- list(
  "cp_normal()" = list(event ~ age + male + bmi, coef_prior = cp_normal()),
  "cp_hierarchical(), common" = list(
    event ~ age + bmi,
    coef_prior = cp_hierarchical(), common = ~male
  )
)
shared <- list(
  data = rows, prior = cp_prior(center, 3), control = "cardiac arrest", family = "multinomial",
  iter = iterations, cores = 1, seed = 1
)

cat(sprintf("%d rows, %d controls\n", nrow(rows), sum(rows$event == "cardiac arrest")))
for (name in names(models)) {
  time <- system.time(fit <- suppressWarnings(do.call(cp_fit, c(models[[name]], shared))))
  diagnostics <- cp_diagnostics(fit)
  cat(sprintf(
    "%-26s %5.1f s, greatest R-hat %.3f, least bulk ESS %.0f\n", name, time[["elapsed"]],
    max(diagnostics$rhat, na.rm = TRUE), min(diagnostics$ess_bulk, na.rm = TRUE)
  ))
}
