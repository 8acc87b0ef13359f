# Times the work that follows sampling, on synthetic draws in the shape of a cp_alike() fit.
#   Rscript bench/after-sampling.R [items] [terms] [draws]
# Java gets a heap of 512 MB.
options(java.parameters = "-Xmx512m")
pkgload::load_all(quiet = TRUE)

size <- replace(c(2000, 2, 4000), seq_along(commandArgs(TRUE)), as.integer(commandArgs(TRUE)))
items <- size[1]
draws <- size[3]
set.seed(1)

# Up to 17 groups, from which a fifth of the items stray in each draw.
groups <- min(17, items %/% 3)
center <- sort(rep_len(seq_len(groups), items))
partitions <- matrix(center, draws, items, byrow = TRUE)
strays <- runif(length(partitions)) < 0.2
partitions[strays] <- sample.int(groups + 3, sum(strays), replace = TRUE)
terms <- paste0("x", seq_len(size[2]))
fit <- made_up_alike_fit(partitions, center, terms, chains = 4, diagnose = FALSE)
invisible(jvm_heap())

seconds <- function(code) system.time(utils::capture.output(invisible(code)))[["elapsed"]]
print(round(digits = 3, c(
  diagnostics = seconds(fit$diagnostics <- fit_diagnostics(fit)),
  print = seconds(print(fit)), summary = seconds(print(summary(fit))),
  similarity = seconds(cp_similarity(fit)), ball = seconds(cp_credible_ball(fit))
)))
