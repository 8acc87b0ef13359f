# Times cp_calibrate() with its default settings. Arguments, if any, name the cases to run.
# The first case's time includes the start of the JVM.

groups <- function(sizes) {
  stats::setNames(rep(seq_along(sizes), sizes), paste0("item", seq_len(sum(sizes))))
}

defects <- groups(c(7, 8, 4, 4, 2, 1))
cases <- list(
  defects_first = list(defects, 0.8),
  defects = list(defects, 0.8),
  defects_py = list(defects, 0.8, base = centpart::cp_py(1, 0.25)),
  defects_mcmc = list(defects, 0.8, method = "mcmc"),
  twelve = list(groups(rep(3, 4)), 1),
  twelve_search = list(groups(rep(3, 4)), 1, method = "local_search", steps = 4, draws = 20000),
  two_hundred = list(groups(rep(10, 20)), 1)
)

wanted <- commandArgs(trailingOnly = TRUE)
unknown <- setdiff(wanted, names(cases))
if (length(unknown) > 0) stop("No case named ", unknown[1], "; there are ", toString(names(cases)))
if (length(wanted) > 0) cases <- cases[wanted]

rows <- Map(function(name, arguments) {
  seconds <- system.time(
    found <- suppressWarnings(do.call(centpart::cp_calibrate, c(arguments, seed = 1, cores = 2)))
  )[["elapsed"]]
  data.frame(
    case = name, items = length(arguments[[1]]), method = found$method, psi = round(found$psi, 2),
    psi_se = signif(found$psi_se, 2), seconds = round(seconds, 2)
  )
}, names(cases), cases)
print(do.call(rbind, rows), row.names = FALSE)
