#' Residuals of a fit
#'
#' These are the residuals about the posterior mean that [fitted()][predict.cp_fit] gives, defined
#' as for [glm()]. The default is the plain difference between the observed and the fitted response,
#' whereas for `glm()` it is the deviance residual. A family that has no such residuals says why.
#'
#' @inheritParams predict.cp_fit
#' @param type (`character(1)`) `"response"` gives the observed minus the fitted response, as a
#'   proportion if the response counts events out of trials. The other types are `"pearson"` and
#'   `"deviance"`. The multinomial family has no deviance residuals.
#' @param ... Not used.
#' @return A vector, or with shared controls a matrix of rows by items. In the binomial family a
#'   case then has a residual for its own item, and `NA` for the others.
#' @eval example_fit("head(residuals(fit, \"pearson\", ndraws = 100))")
#' @importFrom stats residuals
#' @export
residuals.cp_fit <- function(object, type = c("response", "pearson", "deviance"), ndraws = NULL,
                             ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("response", "pearson", "deviance"))
  object <- check_supported(check_fit(object, "object"), "residuals")
  if (type != "response") check_supported(object, paste0(type, "_residuals"))
  family <- family_of(object)
  expected <- suppressMessages(
    if (is.null(ndraws)) fitted(object) else fitted(object, ndraws = ndraws),
    classes = "centpart_message_case_control"
  )
  observed <- stats::naresid(object$model$na.action, family$observed(object))
  difference <- observed - expected
  if (type == "response") {
    return(difference)
  }
  counts <- rep_len(unname(weights(object)), length(expected))
  if (type == "pearson") {
    # A fitted probability can round to 0 or 1.
    return(difference * sqrt(counts / pmax(family$variance(expected), .Machine$double.xmin)))
  }
  sign(difference) * sqrt(pmax(family$deviance(as.double(observed), c(expected), counts), 0))
}
