#' Simulate synthetic data in the paper's designs
#'
#' Makes synthetic data in which the true clusters and the true effects are known, following either
#' design of Paganin et al. (2021). Use them to learn the package, or to see how well it recovers
#' effects of a given size.
#'
#' `"paper"` is the paper's simulation study. It has 12 items in 4 clusters of 3, with 100 to 600
#' rows for each item, and 10 binary covariates that are each present in half of the rows. The
#' coefficients are the published ones and the intercepts are 0. The data are stacked, and the
#' expert's grouping is the true one. With another `family`, the same coefficients give a response
#' of that family; a Gaussian response has a residual standard deviation of 1.
#'
#' `"birth_defects"` has the shape of the paper's case-control study, with 8,125 shared controls and
#' the numbers of cases in [heart_defects]. It suits the binomial and the multinomial family. The
#' study's own records are not public, so every exposure and effect here is made up, and says
#' nothing about heart defects. The exposures are binary and independent, with a prevalence of 1% to
#' 50% among the controls. About a fifth of them have a log odds ratio that all defects share, drawn
#' from a normal distribution with a standard deviation of 0.4. For about 30% of the exposures, each
#' cluster adds an effect of its own, with the standard deviation `effect_sd`. The expert's grouping
#' is that of the study's investigators. The truth differs from it in three defects: VSDPM is
#' conotruncal, EBSTEIN is LVOT and AVSD is septal.
#'
#' @param design (`character(1)`) `"paper"` or `"birth_defects"`.
#' @param scale (`numeric(1)`) Multiplies the rows of each item and the controls, rounded up.
#' @param exposures (`integer(1)`) How many exposures `"birth_defects"` has.
#' @param effect_sd (`numeric(1)`) How far the clusters of `"birth_defects"` differ; 0 or more.
#' @param seed (`integer(1)` or `NULL`) `NULL` draws from R's generator. A given seed leaves the
#'   state of that generator as it was.
#' @param family (`character(1)`) The family of [cp_fit()] that the data are for. A family that the
#'   design does not suit is refused by name.
#' @return A list:
#' \describe{
#'   \item{data, formula, group, control, family}{The arguments of [cp_fit()]. Of `group` and
#'     `control`, the one that the design has no use for is `NULL`.}
#'   \item{center}{The expert's grouping, a vector named by item.}
#'   \item{truth}{The true partition, in the same form.}
#'   \item{beta}{The true coefficients, as a matrix of items by terms like that of `coef()`.}
#' }
#' @seealso `vignette("paper", package = "centpart")` analyses both designs.
#' @examples
#' sim <- cp_simulate("paper", seed = 1)
#' head(sim$data)
#' sim$beta
#'
#' study <- cp_simulate("birth_defects", exposures = 5, seed = 1)
#' table(expert = study$center, truth = study$truth)
#' @export
cp_simulate <- function(design = c("paper", "birth_defects"), scale = 1, exposures = 90,
                        effect_sd = 0.8, seed = NULL, family = "binomial") {
  design <- check_choice(design, "design", c("paper", "birth_defects"))
  family <- if (is_one_label(family) && family %in% family_names()) {
    find_family(family)
  } else {
    check_family(family)
  }
  check_design_suits(design, family)
  scale <- check_number(scale, "scale", min = 0, open = TRUE)
  if (design == "paper" && !(missing(exposures) && missing(effect_sd))) {
    cp_abort(c(
      "`exposures` and `effect_sd` belong to the design \"birth_defects\".",
      "The design \"paper\" has 10 covariates with fixed effects."
    ))
  }
  exposures <- check_count(exposures, "exposures")
  effect_sd <- check_number(effect_sd, "effect_sd", min = 0)
  if (!is.null(seed)) withr::local_seed(resolve_seed(seed))
  simulation <- switch(design,
    paper = simulate_paper(scale, family),
    birth_defects = simulate_birth_defects(scale, exposures, effect_sd)
  )
  c(simulation, family = family$name)
}

# The controls of "birth_defects" are unmatched, which only a model with intercepts can fit.
check_design_suits <- function(design, family) {
  suits <- c(
    paper = !is.null(family$synthetic),
    birth_defects = "shared" %in% family$layouts && family$intercept
  )
  if (!suits[[design]]) {
    cp_abort(c(
      sprintf("The design \"%s\" has no data for %s.", design, quote_family(family)),
      sprintf("Use `design = \"%s\"`.", names(which(suits)))
    ))
  }
}

simulate_paper <- function(scale, family) {
  rows <- scaled_rows(c(100, 600, 200, 300, 100, 100, 500, 100, 200, 200, 200, 200), scale, 10)
  truth <- stats::setNames(rep(1:4, each = 3), sprintf("d%02d", 1:12))
  effects <- matrix(0, 4, 10, dimnames = list(NULL, paste0("x", 1:10)))
  effects[1, 1:4] <- c(0.7, -1.2, 0.5, 0.5)
  effects[2, 4:6] <- c(0.7, -0.7, 0.7)
  effects[3, 9:10] <- c(0.7, -1.2)
  effects[4, c(1, 2, 9, 10)] <- c(0.7, -0.7, 0.7, -0.7)
  item <- rep(seq_along(rows), rows)
  x <- binary_rows(sum(rows), rep(0.5, 10), colnames(effects))
  response <- family$synthetic(rowSums(x * effects[truth[item], ]), item)
  data <- data.frame(response$data, defect = names(truth)[item], x)
  new_simulation(data, response$formula, truth, truth, effects, "defect")
}

simulate_birth_defects <- function(scale, exposures, effect_sd) {
  defects <- centpart::heart_defects
  rows <- scaled_rows(c(8125, defects$cases), scale, exposures)
  center <- truth <- stats::setNames(defects$class, defects$defect)
  truth[c("VSDPM", "EBSTEIN", "AVSD")] <- c("Conotruncal", "LVOT", "Septal")
  terms <- sprintf("x%02d", seq_len(exposures))
  log_odds <- stats::qlogis(exp(stats::runif(exposures, log(0.01), log(0.5))))
  sparse <- function(sd, share) sd * stats::rnorm(exposures) * (stats::runif(exposures) < share)
  common <- stats::setNames(sparse(0.4, 0.2), terms)
  effects <- do.call(rbind, lapply(stats::setNames(nm = unique(truth)), function(cluster) {
    common + sparse(effect_sd, 0.3)
  }))
  # Shifting the log odds of independent exposures among the cases gives exactly a logistic model.
  shift <- rbind(0, effects[truth, , drop = FALSE])
  x <- do.call(rbind, lapply(seq_along(rows), function(i) {
    binary_rows(rows[i], stats::plogis(log_odds + shift[i, ]), terms)
  }))
  data <- data.frame(outcome = rep(c("control", defects$defect), rows), x)
  new_simulation(data, outcome ~ ., center, truth, effects, control = "control")
}

scaled_rows <- function(rows, scale, columns) {
  # Rounding first keeps 100 * 0.07 from becoming 8.
  rows <- ceiling(signif(rows * scale, 12))
  if (sum(rows) * columns > 5e8) {
    cp_abort(c(
      sprintf("%.3g rows of %d covariates are more than 500 million values.", sum(rows), columns),
      "Lower `scale` or `exposures`."
    ), "limit")
  }
  rows
}

binary_rows <- function(n, prevalence, terms) {
  draws <- stats::rbinom(n * length(terms), 1, rep(prevalence, each = n))
  matrix(draws, n, dimnames = list(NULL, terms))
}

new_simulation <- function(data, formula, center, truth, effects, group = NULL, control = NULL) {
  beta <- effects[truth, , drop = FALSE]
  rownames(beta) <- names(truth)
  covariates <- list(. = add_terms(lapply(colnames(beta), as.name)))
  formula[[3]] <- do.call(substitute, list(formula[[3]], covariates))
  environment(formula) <- globalenv()
  list(
    data = data, formula = formula, group = group, control = control, center = center,
    truth = truth, beta = beta
  )
}
