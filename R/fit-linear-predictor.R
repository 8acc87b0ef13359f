# The linear predictor of given rows in given draws, which predictions and the likelihood share.

# The most numbers that one result may hold: 4 GB.
largest_result <- 5e8

# `x`, `item`, `offset`, `trials` and `names` of the fitted rows, or of those in `newdata`.
prediction_rows <- function(fit, newdata = NULL, item = NULL) {
  check_supported(fit, if (is.null(newdata)) "fitted_rows" else "newdata")
  rows <- if (is.null(newdata)) fit$model else new_model_rows(fit, newdata)
  n <- nrow(rows$x)
  rows <- list(
    x = rows$x, item = rows[["item"]], offset = column_or(rows, "offset", 0),
    trials = column_or(rows, "trials", 1),
    names = if (is.null(newdata)) fitted_row_names(fit) else rownames(newdata)
  )
  if (shares_rows(fit)) {
    if (!is.null(item)) {
      cp_abort("In this model each row is predicted for every item, so `item` is not used.")
    }
  } else if (!is.null(item)) {
    if (!length(item) %in% c(1, n)) abort_argument("item", "one item, or one for each row", item)
    pick_labels(item, fit$items, "item")
    rows$item <- rep_len(match(as.character(item), fit$items), n)
  } else if (is.null(rows$item)) {
    cp_abort(c(
      "`newdata` does not say which item each row belongs to.",
      if (!is.null(fit$model$group)) {
        sprintf("Add the column %s to it, or give `item`.", quote_labels(fit$model$group))
      } else {
        "Give `item`, the names of the fitted rows whose clusters are to be used."
      }
    ))
  }
  rows
}

pick_draws <- function(fit, ndraws) {
  if (is.null(ndraws)) {
    return(seq_len(count_draws(fit)))
  }
  evenly_spaced(count_draws(fit), check_count(ndraws, "ndraws", max = count_draws(fit)))
}

check_result_size <- function(draws, each) {
  if (as.double(length(draws)) * each > largest_result) {
    cp_abort(c(
      sprintf("The result would take %.0f GB.", 8 * length(draws) * each / 1e9),
      "Ask for fewer draws with `ndraws`, or for fewer rows."
    ), "limit")
  }
}

# Draws by rows `at`: all of the predictor that is the same for every item.
common_predictor <- function(fit, rows, at, draws) {
  eta <- matrix(rows$offset[at], length(draws), length(at), byrow = TRUE)
  if (length(fit$common_terms) == 0) {
    return(eta)
  }
  x <- rows$x[at, length(fit$terms) + seq_along(fit$common_terms), drop = FALSE]
  eta + tcrossprod(fit$draws$common[draws, , drop = FALSE], x)
}

# Draws by rows `at`: the part of the predictor that belongs to one item.
item_products <- function(fit, rows, at, draws, item) {
  x <- rows$x[at, seq_along(fit$terms), drop = FALSE]
  coefficients <- cbind(item_intercepts(fit, item, draws), item_coefficients(fit, item, draws))
  tcrossprod(coefficients, cbind(rep(1, length(at)), x))
}

# Draws by rows `at`, each row under its own item; NA where that is missing.
own_predictor <- function(fit, rows, at, draws) {
  eta <- common_predictor(fit, rows, at, draws)
  eta[, is.na(rows$item[at])] <- NA
  for (columns in split(seq_along(at), rows$item[at])) {
    item <- rows$item[at[columns[1]]]
    eta[, columns] <- eta[, columns] + item_products(fit, rows, at[columns], draws, item)
  }
  eta
}

# For each item, draws by rows `at`.
item_predictors <- function(fit, rows, at, draws) {
  common <- common_predictor(fit, rows, at, draws)
  lapply(seq_along(fit$items), function(item) item_products(fit, rows, at, draws, item) + common)
}

# log(1 + sum(exp(eta))) over the list `etas`, without overflow.
log_normaliser <- function(etas) {
  top <- do.call(pmax, c(etas, 0))
  total <- exp(-top)
  for (eta in etas) total <- total + exp(eta - top)
  top + log(total)
}

# The probabilities of being a control and of each item.
category_probabilities <- function(etas) {
  normaliser <- log_normaliser(etas)
  lapply(c(list(0), etas), function(eta) exp(eta - normaliser))
}

# Splits rows so that all their predictors in `draws` take about 32 MB.
row_pieces <- function(fit, at, draws) {
  in_pieces(at, length(draws) * if (shares_rows(fit)) length(fit$items) else 1, 2^22)
}
