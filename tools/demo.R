# The main job on real data: which causes of death in survival::flchain share their risk factors?
# The grouping is an illustration, not a clinical classification.
library(centpart)

people <- transform(survival::flchain, years = futime / 365.25, age10 = (age - 65) / 10)
people$cause <- factor(people$chapter, c("alive", levels(people$chapter)))
people$cause[people$death == 0] <- "alive"
center <- list(
  organ = c("Circulatory", "Respiratory", "Digestive", "Genitourinary", "Endocrine"),
  neoplastic = c("Neoplasms", "Blood"),
  neurological = c("Mental", "Nervous"),
  injury = c("External Causes", "Injury and Poisoning"),
  other = c("Infectious", "Ill Defined", "Congenital", "Musculoskeletal", "Skin")
)

calibration <- cp_calibrate(center, delta = 0.8, prob = 0.9, doubt = 0.25, seed = 1)
print(calibration)

cat("\n== flchain as the cohort that it is: cause-specific hazard ratios\n")
cohort <- cp_fit(Surv(years, cause) ~ age10 + sex, people, calibration, family = "cox", seed = 1)
print(cohort)
print(as.data.frame(cp_ratios(cohort))[1:5], digits = 3, row.names = FALSE)

cat("\n== The call for a case-control study, with the survivors standing in for controls\n")
cat("It ignores follow-up time, so its odds ratios overstate the hazard ratios above.\n")
case_control <- cp_fit(
  cause ~ age10 + sex, people, calibration,
  control = "alive", family = "multinomial", coef_prior = cp_alike(), seed = 1
)
ratios <- cp_ratios(case_control, items = c("Circulatory", "Neoplasms", "Blood"))
print(as.data.frame(ratios)[1:5], digits = 3, row.names = FALSE)
