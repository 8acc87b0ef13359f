# A fit of results_data() with next to no draws, for what depends on the data alone.
sketch_fit <- function(formula, data, ...) {
  given <- rlang::enexprs(...)
  if (!any(c("control", "group") %in% names(given))) given$group <- "item"
  suppressMessages(suppressWarnings(classes = "centpart_warning", rlang::inject(
    cp_fit(formula, data, cp_prior(results_center, 2), chains = 1, iter = 10, seed = 1, !!!given),
    rlang::env(parent.frame(), formula = formula, data = data)
  )))
}

three_imputations <- function() {
  withr::with_seed(2, lapply(1:3, function(i) {
    data <- results_data(300)
    data$x[1:60] <- stats::rnorm(60, 3)
    data
  }))
}
