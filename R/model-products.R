# Standardizes interactions and powers. Scaling each column alone would leave year * smoke nearly
# equal to `smoke`, and the priors would then hold its coefficient at 0.
#
# An interaction becomes the product of its standardized variables. A power, or an interaction whose
# product is not within the model's reach, becomes what is left of it after a regression on its
# lower terms, divided by its standard deviation. Either way a column gains multiples of lower ones
# only, so the model is the user's. A clustered column takes nothing from a common one, which would
# give that one a coefficient for each cluster.

# `scaling` with the `mixing` matrix and the `center` that go with it, if any column needs them.
mix_products <- function(scaling, model, frame) {
  degrees <- term_degrees(frame, names(model$data))
  term <- match(model$column_terms, attr(model$terms, "term.labels"))
  degree <- vapply(degrees, `[[`, 0, "degree")[term]
  products <- which(degree > 1 & vapply(degrees, `[[`, NA, "numeric")[term])
  if (length(products) == 0) {
    return(scaling)
  }
  rows <- counted_rows(model)
  z <- scale_columns(model$x[rows$used, , drop = FALSE], scaling)
  targets <- standardized_products(model, take_rows(frame, rows$used), rows$counts)
  common <- model$is_common[term]
  # The first row is the constant that each new column adds to its multiples of the scaled ones.
  map <- rbind(0, diag(ncol(z)))
  for (j in products[order(degree[products])]) {
    own <- degrees[[term[j]]]
    # The columns of poly(x, 3, raw = TRUE) are one term, in the order of their powers.
    earlier <- own$polynomial & term == term[j] & seq_along(term) < j
    lower <- vapply(degrees, is_lower_term, NA, own)[term] | earlier
    lower <- which(lower & (common[j] | !common))
    target <- if (!own$polynomial) targets[, j]
    step <- product_step(z[, j], z[, lower, drop = FALSE], target, rows)
    if (!is.null(step)) {
      z[, j] <- step$shift + z[, c(j, lower), drop = FALSE] %*% step$weights
      map[, j] <- map[, c(j, lower), drop = FALSE] %*% step$weights
      map[1, j] <- map[1, j] + step$shift
    }
  }
  with_mixing(scaling, map[-1, , drop = FALSE], map[1, ])
}

# The center becomes the point at which every new column is 0.
with_mixing <- function(scaling, mixing, shift) {
  if (max(abs(mixing - diag(ncol(mixing))), abs(shift)) < 1e-10) {
    return(scaling)
  }
  scaling$center <- scaling$center - scaling$scale * solve(t(mixing), shift, tol = 0)
  scaling$mixing <- mixing
  scaling
}

# The model matrix, had each numeric variable been standardized first.
standardized_products <- function(model, frame, counts) {
  for (i in covariate_positions(model$terms)) {
    if (is_quantity(frame[[i]])) {
      x <- as.matrix(unclass(frame[[i]])) + 0
      frame[[i]] <- scale_columns(x, scaling_of_columns(x, counts))
    }
  }
  model_columns(model, frame)
}

# The new column as a `shift` plus `weights` times the `column` and then the `lower` ones; NULL to
# leave it as it is.
product_step <- function(column, lower, target, rows) {
  root <- sqrt(rows$counts)
  within <- function(x) root * subtract_means(as.matrix(x), rows$strata, rows$counts)
  size <- function(x) sqrt(sum(x^2))
  regression <- qr(within(lower))
  own <- within(column)
  left <- qr.resid(regression, own)
  if (size(left) <= aliasing_tolerance * size(own)) {
    return(NULL)
  }
  slopes <- function(x) replace(qr.coef(regression, x), is.na(qr.coef(regression, x)), 0)
  step <- function(weights, goal) {
    gap <- goal - cbind(column, lower) %*% weights
    list(weights = weights, shift = sum(rows$counts * gap) / sum(rows$counts))
  }
  if (!is.null(target)) {
    wanted <- qr.resid(regression, within(target))
    multiple <- sum(wanted * left) / sum(left^2)
    if (size(wanted - multiple * left) < 1e-6 * size(wanted)) {
      return(step(c(multiple, slopes(within(target) - multiple * own)), target))
    }
  }
  if (ncol(lower) > 0) {
    sd <- column_scaling(left / root, rows$counts, binary = FALSE)[2]
    step(c(1, -slopes(own)) / sd, 0)
  }
}

# Takes from each column its mean in each of `groups`, or overall if that is NULL.
subtract_means <- function(x, groups, counts = rep(1, nrow(x))) {
  groups <- if (is.null(groups)) rep(1L, nrow(x)) else match(groups, unique(groups))
  means <- rowsum(x * counts, groups) / as.vector(rowsum(counts, groups))
  x - unname(means)[groups, , drop = FALSE]
}
