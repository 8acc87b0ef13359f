# What a reader of the results must be told about the model.

# Named sentences, or none.
fit_cautions <- function(fit) {
  c(shared_controls = if (fit$family == "binomial" && has_controls(fit)) {
    paste(
      "The binomial family counts the shared controls once for each item, which makes the",
      "intervals somewhat too narrow; the multinomial family counts them only once."
    )
  }, character())
}
