# These helpers give every parameter its name and its draws, a piece at a time, so that no summary
# needs a copy of all items by all terms by all draws at once.

# The item shown for a term that has one coefficient across all items.
common_item <- "(common)"

extra_terms <- c(intercept = "(Intercept)", sigma = "(Sigma)")

# How many numbers a piece holds.
piece_size <- 2^19

# One row per parameter: its `variable` name and `kind`, and the `item` and `term` that index it.
fit_parameters <- function(fit) {
  block <- function(kind, item = NA_integer_, term = NA_integer_, index = NULL) {
    if (is.null(fit$draws[[kind]]) || length(item) == 0 || length(term) == 0) {
      return(NULL)
    }
    variable <- if (is.null(index)) kind else paste0(kind, "[", index, "]")
    data.frame(variable, kind, item, term)
  }
  items <- seq_along(fit$items)
  terms <- seq_along(fit$terms)
  item <- rep(items, length(terms))
  term <- rep(terms, each = length(items))
  rbind(
    block("beta", item, term, paste0(fit$items[item], ",", fit$terms[term])),
    block("intercept", items, index = fit$items),
    block("sigma", items, index = fit$items),
    block("common", term = seq_along(fit$common_terms), index = fit$common_terms),
    block("within", term = terms, index = fit$terms),
    block("between", term = terms, index = fit$terms),
    block("coef_mean", term = terms, index = fit$terms),
    block("coef_scale"), block("psi"), block("clusters"), block("distance"), block("lp__")
  )
}

# The regression coefficients, item by item and then the common ones, with `item_name` and
# `term_name`. `items` and `terms` pick some by name; `extra` adds kinds named in `extra_terms`.
fit_coefficients <- function(fit, items = NULL, terms = NULL, extra = NULL) {
  rows <- fit_parameters(fit)
  rows <- rows[rows$kind %in% c("beta", "common", extra), ]
  common <- rows$kind == "common"
  rows$item_name <- c(fit$items, common_item)[ifelse(common, length(fit$items) + 1, rows$item)]
  known <- c(fit$terms, fit$common_terms)
  rows$term_name <- known[rows$term + common * length(fit$terms)]
  rows$term_name[is.na(rows$term)] <- extra_terms[rows$kind[is.na(rows$term)]]
  items <- c(fit$items[pick_labels(items, fit$items, "items")], common_item)
  terms <- known[pick_terms(fit, terms)]
  terms <- c(extra_terms["intercept"], terms, extra_terms["sigma"])
  position <- order(match(rows$item_name, items), match(rows$term_name, terms), na.last = NA)
  rows[position, ]
}

# The kinds of parameter that the items of a cluster share.
clustered_kinds <- function(fit) {
  c(
    if (!is_alike(fit)) "beta", "sigma",
    if (identical(fit$settings$intercept, "cluster")) "intercept"
  )
}

# A list with the draws of each row of `parameters`.
parameter_draws <- function(fit, parameters) {
  alike <- is_alike(fit)
  per_cluster <- parameters$kind %in% clustered_kinds(fit)
  items <- unique(parameters$item[per_cluster])
  rows <- lapply(items, cluster_rows, fit = fit)
  draws <- fit$draws
  read <- function(kind, item, term) {
    as.double(switch(kind,
      beta = if (alike) {
        draws$item_beta[, item, term]
      } else {
        draws$beta[rows[[match(item, items)]], term]
      },
      sigma = draws$sigma[rows[[match(item, items)]]],
      intercept = draws$intercept[, item],
      common = ,
      within = ,
      between = ,
      coef_mean = draws[[kind]][, term],
      draws[[kind]]
    ))
  }
  .mapply(read, parameters[c("kind", "item", "term")], NULL)
}

parameter_matrix <- function(fit, parameters) {
  draws <- as.double(unlist(parameter_draws(fit, parameters)))
  dim(draws) <- c(count_draws(fit), nrow(parameters))
  colnames(draws) <- parameters$variable
  draws
}

# `summarise` takes a list of draws and returns a matrix with a row for each. It sees the
# coefficients of items that are always together only once.
summarise_parameters <- function(fit, parameters, summarise, size = piece_size) {
  owner <- parameter_owners(fit, parameters)
  key <- paste(parameters$kind, owner, parameters$term)
  distinct <- which(!duplicated(key))
  distinct <- distinct[order(owner[distinct])]
  summaries <- lapply(in_pieces(distinct, count_draws(fit), size), function(piece) {
    summarise(parameter_draws(fit, parameters[piece, ]))
  })
  do.call(rbind, summaries)[match(key, key[distinct]), , drop = FALSE]
}

# For each parameter, the first item whose draws of it are the same.
parameter_owners <- function(fit, parameters) {
  owner <- parameters$item
  follows <- parameters$kind %in% clustered_kinds(fit)
  if (any(follows)) owner[follows] <- first_twin(fit$draws$partition)[owner[follows]]
  owner
}

# Splits `x` so that a piece holds about `size` numbers when each element stands for `each`.
in_pieces <- function(x, each, size = piece_size) {
  per_piece <- max(1, size %/% each)
  lapply(seq(0, max(length(x) - 1, 0), by = per_piece), function(before) {
    x[before + seq_len(min(per_piece, length(x) - before))]
  })
}

# For each item, the first item that is in its cluster in every draw.
first_twin <- function(partitions) {
  mixer <- (seq_len(nrow(partitions)) * 40503) %% 65537
  hash <- drop(crossprod(partitions, mixer))
  twin <- match(hash, hash)
  for (item in which(twin != seq_along(twin))) {
    if (!identical(partitions[, item], partitions[, twin[item]])) twin[item] <- item
  }
  twin
}

# At most `most` of the numbers 1 to n, evenly spaced.
evenly_spaced <- function(n, most) {
  if (n <= most) seq_len(n) else as.integer(round(seq(1, n, length.out = most)))
}
