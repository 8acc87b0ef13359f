#' Glossary
#'
#' The terms that centpart uses in its help pages, tables and messages.
#'
#' @section Three words that mean something else here:
#' * **Center.** In centpart the center is the expert's grouping of the outcomes, on which the prior
#'   is centered. It is not a study center or a recruiting hospital. A study center enters a model
#'   like any other covariate or stratum.
#' * **Reference.** Where we compare a grouping with a reference, we mean the expert's grouping. In
#'   the multinomial family the controls are the reference outcome. Neither is the reference level
#'   of a categorical covariate, which is its first level, as in [glm()], and which you can change
#'   with [relevel()].
#' * **Exposure.** centpart does not tell the exposure of interest from the confounders. Every term
#'   of the formula gets a coefficient for each outcome, and every term helps to decide which
#'   outcomes are alike. To adjust for a confounder without letting it shape the clusters, name it
#'   in the argument `common` of [cp_fit()]. Nor does exposure mean person-time, as it does in some
#'   programs for rates; person-time goes into an `offset()`.
#'
#' @section Outcomes and their groupings:
#' * **Item.** One of the things that are grouped. It is usually an outcome, such as a subtype of a
#'   disease or a cause of death. It is not a person or a question in a questionnaire.
#' * **Term.** One column of the regression, such as age, or one level of a categorical covariate.
#' * **Partition.** A way of dividing all the items into sets, so that each item is in exactly one.
#' * **Center** and **group.** The center is the partition that an expert proposes before seeing the
#'   results. Its sets are called groups.
#' * **Cluster.** A set of items whose associations with the terms are alike, according to the fit.
#'   Clusters come from the data and the prior together, whereas groups come from the expert. The
#'   word does not refer to clustered sampling or to `cluster()` in the survival package.
#' * **Identical and alike.** With `coef_prior = cp_normal()`, as in the original paper, the items
#'   of a cluster have exactly the same coefficients. With `coef_prior = cp_alike()` each item has
#'   its own coefficients, which vary around the average of its cluster.
#'
#' @section The prior:
#' * **Distance** and **bits.** The distance between two partitions says how much they disagree. By
#'   default it is the variation of information, whose unit is the bit. Identical partitions are 0
#'   bits apart. Among 12 items in four groups of three, moving one item to another group gives a
#'   distance of 0.50 bits, and so does merging two groups. No two partitions of 12 items are more
#'   than log2(12) = 3.58 bits apart. [cp_distance()] lets you try changes of your own.
#' * **Base.** The prior on partitions before the expert is heard, such as [cp_dp()]. It treats all
#'   items in the same way, and says only how many clusters, and of what sizes, are plausible.
#' * **psi.** How strongly the prior favors partitions that are close to the center. Each unit of
#'   distance divides a partition's prior probability by exp(psi). With psi = 0 the expert is
#'   ignored, and with psi = `Inf` the expert's grouping is taken as certain. The same psi is
#'   stronger or weaker with other numbers of items, so choose it by calibration.
#' * **Calibration**, **delta** and **prob.** [cp_calibrate()] finds the psi at which the prior
#'   gives the probability `prob` to the partitions within the distance `delta` of the center. It
#'   uses no data. It has nothing to do with the calibration of predicted risks.
#' * **Doubt.** The prior probability that the expert deserves less trust than psi expresses, or
#'   none. With some doubt, data that contradict the expert can overrule the grouping as a whole.
#'
#' @section The results:
#' * **Similarity.** The posterior probability that two items are in the same cluster, from 0 to 1.
#'   It is not a correlation, and it does not measure how close their coefficients are. See
#'   [cp_similarity()].
#' * **Estimated partition.** The one partition that best represents all those that the fit finds
#'   plausible; see [cp_partition()]. An item's estimates and intervals do not rest on it. They are
#'   averaged over all the plausible partitions.
#' * **Credible interval.** A range that holds the true value with the stated probability, given the
#'   model, the priors and the data. It is the Bayesian counterpart of a confidence interval.
#' * **Credible ball.** The same idea for the partition: all partitions within some distance of the
#'   estimated one, which together have at least the stated probability. See [cp_credible_ball()].
#' * **Draw** and **chain.** The fit is a large random sample from the posterior distribution. Each
#'   member of the sample is a draw. The draws come from several independent runs, called chains.
#' * **R-hat** and **effective sample size (ESS).** Two checks that sampling went on long enough.
#'   R-hat compares the chains with each other, and should be at most 1.01. The ESS is the number of
#'   independent draws that would be as informative, and should be at least 400. It is unrelated to
#'   the number of people in the study. See [cp_diagnostics()].
#'
#' @examples
#' expert <- rep(c("A", "B", "C", "D"), each = 3)
#' cp_distance(expert, replace(expert, 1, "B")) # one item moves
#' cp_distance(expert, replace(expert, 1:3, "B")) # two groups merge
#' @name cp_glossary
#' @aliases centpart-glossary
NULL
