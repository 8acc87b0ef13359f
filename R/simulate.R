#' Simulate the paper's data
#'
#' Makes synthetic data with a known partition and known log odds ratios, in either design of
#' Paganin et al. (2021).
#'
#' `"paper"` is their simulation: 12 items in 4 clusters of 3, with 100 to 600 rows an item and 10
#' binary covariates, each present in half the rows. The coefficients are the published ones and
#' the intercepts are 0. The data are stacked, and the center is the true partition.
#'
#' `"birth_defects"` has the shape of their application: 8,125 shared controls and the cases of
#' [heart_defects]. The study's own records are not public. Every exposure and effect here is made
#' up, and says nothing about heart defects. Exposures are binary and independent, with a
#' prevalence of 1% to 50% among the controls. About a fifth of them have a log odds ratio common to
#' all defects (normal, sd 0.4). To that, each cluster adds an effect of its own (normal, sd
#' `effect_sd`) for about 30% of the exposures. The center is the investigators' grouping. The truth
#' departs from it in three defects: VSDPM is conotruncal, EBSTEIN is LVOT and AVSD is septal.
#'
#' @param design (`character(1)`) `"paper"` or `"birth_defects"`.
#' @param scale (`numeric(1)`) Multiplies the rows of each item and the controls, rounded up.
#' @param exposures (`integer(1)`) How many exposures `"birth_defects"` has.
#' @param effect_sd (`numeric(1)`) How far the clusters of `"birth_defects"` differ; 0 or more.
#' @param seed (`integer(1)` or `NULL`) `NULL` draws from R's generator. A given seed leaves the
#'   state of that generator as it was.
#' @return A list:
#' \describe{
#'   \item{data, formula, group, control}{The arguments of [cp_fit()]. Of `group` and `control`,
#'     the one that the design has no use for is `NULL`.}
#'   \item{center}{The expert's grouping, a vector named by item.}
#'   \item{truth}{The true partition, likewise.}
#'   \item{beta}{The true log odds ratios, a matrix of items by terms like that of `coef()`.}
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
                        effect_sd = 0.8, seed = NULL) {
  design <- check_choice(design, "design", c("paper", "birth_defects"))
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
  switch(design,
    paper = simulate_paper(scale),
    birth_defects = simulate_birth_defects(scale, exposures, effect_sd)
  )
}

simulate_paper <- function(scale) {
  rows <- scaled_rows(c(100, 600, 200, 300, 100, 100, 500, 100, 200, 200, 200, 200), scale, 10)
  truth <- stats::setNames(rep(1:4, each = 3), sprintf("d%02d", 1:12))
  effects <- matrix(0, 4, 10, dimnames = list(NULL, paste0("x", 1:10)))
  effects[1, 1:4] <- c(0.7, -1.2, 0.5, 0.5)
  effects[2, 4:6] <- c(0.7, -0.7, 0.7)
  effects[3, 9:10] <- c(0.7, -1.2)
  effects[4, c(1, 2, 9, 10)] <- c(0.7, -0.7, 0.7, -0.7)
  item <- rep(seq_along(rows), rows)
  x <- binary_rows(sum(rows), rep(0.5, 10), colnames(effects))
  y <- stats::rbinom(sum(rows), 1, stats::plogis(rowSums(x * effects[truth[item], ])))
  new_simulation(data.frame(y, defect = names(truth)[item], x), truth, truth, effects, "defect")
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
  new_simulation(data, center, truth, effects, control = "control")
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

new_simulation <- function(data, center, truth, effects, group = NULL, control = NULL) {
  beta <- effects[truth, , drop = FALSE]
  rownames(beta) <- names(truth)
  list(
    data = data, formula = stats::reformulate(colnames(beta), names(data)[1], env = globalenv()),
    group = group, control = control, center = center, truth = truth, beta = beta
  )
}
