# The main job on real data: which causes of death in survival::flchain share their risk factors?
# It ignores follow-up time, and the grouping is an illustration, not a clinical classification.
library(centpart)

deaths <- transform(
  survival::flchain,
  cause = ifelse(is.na(chapter), "alive", as.character(chapter)),
  age10 = (age - 65) / 10
)
center <- list(
  organ = c("Circulatory", "Respiratory", "Digestive", "Genitourinary", "Endocrine"),
  neoplastic = c("Neoplasms", "Blood"),
  neurological = c("Mental", "Nervous"),
  injury = c("External Causes", "Injury and Poisoning"),
  other = c("Infectious", "Ill Defined", "Congenital", "Musculoskeletal", "Skin")
)

calibration <- cp_calibrate(center, delta = 0.8, prob = 0.9, seed = 1)
print(calibration)

fit <- cp_fit(cause ~ age10 + sex, deaths, control = "alive", prior = calibration, seed = 1)
print(fit)

cat("\nClusters\n")
clusters <- cp_partition(fit)
members <- vapply(split(names(clusters), clusters), toString, character(1))
writeLines(strwrap(paste0(names(members), ": ", members), indent = 2, exdent = 5))

cat("\nOdds ratios\n")
print(as.data.frame(cp_odds_ratios(fit)), digits = 3, row.names = FALSE)
