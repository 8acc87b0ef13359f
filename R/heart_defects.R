#' The 26 heart defects and their expert grouping
#'
#' The congenital heart defects that Paganin et al. (2021) analysed, with the investigators' six
#' classes and the number of cases of each in the National Birth Defects Prevention Study.
#'
#' The study's own records are not public, so this table holds no exposures.
#' `cp_simulate("birth_defects")` makes synthetic records of the same shape. The counts are those
#' of the paper's table and sum to 5,016; its text gives 4,947 cases, beside 8,125 controls.
#'
#' @format A data frame with 26 rows and 4 columns:
#' \describe{
#'   \item{defect}{Character. The paper's abbreviation.}
#'   \item{class}{Character. The investigators' group: `Septal`, `Conotruncal`, `LVOT` and `RVOT`
#'     (left and right ventricular outflow), `APVR` (anomalous pulmonary venous return) or `AVSD`
#'     (atrioventricular septal defect).}
#'   \item{cases}{Integer. The number of cases.}
#'   \item{description}{Character. The defect's full name.}
#' }
#' @source Paganin, S., Herring, A. H., Olshan, A. F. and Dunson, D. B. (2021). Centered Partition
#'   Processes: Informative Priors for Clustering. *Bayesian Analysis* 16(1).
#'   \doi{10.1214/20-BA1197}
#' @examples
#' tapply(heart_defects$cases, heart_defects$class, sum)
#'
#' # The first two columns are a center.
#' head(heart_defects[c("defect", "class")])
"heart_defects"
