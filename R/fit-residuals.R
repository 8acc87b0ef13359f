#' Residuals of a fit
#'
#' Residuals about the posterior mean that [fitted()][predict.cp_fit] gives, defined as for [glm()].
#' Unlike there, the default is the plain difference.
#'
#' @inheritParams predict.cp_fit
#' @param type (`character(1)`) `"response"` for the observed response, as a proportion if it is a
#'   count, less the fitted one; `"pearson"`; or `"deviance"`, which the multinomial family lacks.
#' @param ... Not used.
#' @return A vector, or with shared controls a matrix of rows by items. In the binomial family a
#'   case is then `NA` for the items that it is not compared in.
#' @eval example_fit("head(residuals(fit, \"pearson\", ndraws = 100))")
#' @importFrom stats residuals
#' @export
residuals.cp_fit <- function(object, type = c("response", "pearson", "deviance"), ndraws = NULL,
                             ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("response", "pearson", "deviance"))
  if (type == "deviance" && object$family == "multinomial") {
    cp_abort("The multinomial family has no deviance residual for each outcome. Use \"pearson\".")
  }
  expected <- suppressMessages(
    fitted(object, ndraws = ndraws), classes = "centpart_message_case_control"
  )
  observed <- stats::naresid(object$model$na.action, observed_response(object))
  difference <- observed - expected
  if (type == "response") {
    return(difference)
  }
  family <- if (has_odds(object)) stats::binomial() else stats::gaussian()
  counts <- rep_len(unname(weights(object)), length(expected))
  if (type == "pearson") {
    # A fitted probability can round to 0 or 1.
    return(difference * sqrt(counts / pmax(family$variance(expected), .Machine$double.xmin)))
  }
  sign(difference) * sqrt(pmax(family$dev.resids(as.double(observed), c(expected), counts), 0))
}

# In the shape of fitted().
observed_response <- function(fit) {
  model <- fit$model
  if (!has_controls(fit)) {
    ifelse(model$trials > 0, model$response / model$trials, 0)
  } else if (fit$family == "multinomial") {
    outer(model$item, c(0, seq_along(fit$items)), "==")
  } else {
    outer(model$item, seq_along(fit$items), function(own, item) {
      ifelse(own == 0 | own == item, own == item, NA)
    })
  }
}
