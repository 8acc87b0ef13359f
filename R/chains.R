# Runs the chains of a model on the JVM, and joins the batches of draws that they send.

# `arguments` is the model, as ModelDecoder reads it. `starts` has a partition for each chain, or
# NULL for a random one. `settings` has chains, iter, warmup, thin, cores, seed, seed_given,
# progress and checkpoint. The draws are on the sampling scale. The seed that is returned is the
# one that made them, which a checkpoint may have supplied.
run_chains <- function(arguments, prior, starts, settings) {
  check_run_size(arguments, prior, settings)
  starts <- lapply(starts, function(start) if (!is.null(start)) match(start, unique(start)) - 1L)
  model <- c(arguments, prior_arguments(prior))
  run <- new_run(settings)
  path <- settings[["checkpoint"]]
  if (!is.null(path)) {
    open_checkpoint(run, path, run_fingerprint(arguments, prior, starts, settings), settings)
  }
  if (any(run$done < settings$iter)) {
    jvm_call(
      "fit.run",
      c(model, run_arguments(run, starts, settings)),
      progress = if (isTRUE(settings$progress)) "Sampling",
      on_batch = function(batch) {
        add_batch(run, batch, settings$iter)
        if (!is.null(path)) update_checkpoint(run, settings$iter)
      }
    )
  }
  list(
    draws = join_draws(unlist(run$batches, recursive = FALSE), learns_psi(prior)),
    sampler_stats = join_statistics(run$statistics),
    seed = run$seed
  )
}

# Beside the seed and the bytes held, each field has an entry for each chain. A chain can resume
# from `snapshots` after `done` iterations, whose draws are in its first `covered` batches.
new_run <- function(settings) {
  each <- vector("list", settings$chains)
  none <- integer(settings$chains)
  list2env(parent = emptyenv(), list(
    seed = settings$seed, bytes = 0, batches = each, statistics = each,
    snapshots = each, done = none, covered = none
  ))
}

run_arguments <- function(run, starts, settings) {
  numbered <- function(x, name) stats::setNames(x, sprintf("%s_%d", name, seq_along(x)))
  counts <- list(
    iter = settings$iter, warmup = settings$warmup, thin = settings$thin,
    cores = settings$cores, seed = run$seed, done = run$done
  )
  if (!is.null(run$path)) {
    counts$snapshot_millis <- 1000 * checkpoint_seconds
  }
  values <- c(
    lapply(counts, as.integer), numbered(starts, "start"), numbered(run$snapshots, "snapshot")
  )
  stats::setNames(values, paste0("run_", names(values)))
}

add_batch <- function(run, batch, iter) {
  chain <- batch$position[1]
  is_statistic <- startsWith(names(batch), "statistic_")
  draws <- batch[!is_statistic & !names(batch) %in% c("position", "snapshot")]
  if (length(draws) > 0) {
    run$batches[[chain]] <- c(run$batches[[chain]], list(draws))
    run$bytes <- run$bytes + 8 * sum(lengths(draws)) - 4 * length(draws$partition)
    check_stored_bytes(run$bytes)
  }
  if (batch$position[2] == iter || !is.null(batch$snapshot)) {
    run$done[chain] <- batch$position[2]
    run$covered[chain] <- length(run$batches[[chain]])
    run$snapshots[chain] <- list(batch$snapshot)
    run$statistics[[chain]] <- batch[is_statistic]
  }
}

join_draws <- function(batches, with_psi) {
  join <- function(name) unlist(lapply(batches, `[[`, name), use.names = FALSE)
  clusters <- join("clusters")
  as_rows <- function(values, rows = length(clusters)) {
    if (!is.null(values)) matrix(values, nrow = rows, byrow = TRUE)
  }
  hyperparameters <- as_rows(join("hyperparameters"))
  last <- ncol(hyperparameters)
  draws <- list(
    partition = as_rows(join("partition")),
    beta = as_rows(as.double(join("beta")), sum(clusters)),
    first_row = cumsum(clusters) - clusters + 1L,
    sigma = join("sigma"),
    intercept = as_rows(join("intercept")),
    common = as_rows(join("common")),
    item_beta = join_item_coefficients(batches, length(clusters)),
    coef_mean = if (is.null(last)) {
      as_rows(join("coef_mean"))
    } else {
      hyperparameters[, -last, drop = FALSE]
    },
    within = as_rows(join("within")), between = as_rows(join("between")),
    coef_scale = if (!is.null(last)) hyperparameters[, last],
    psi = if (with_psi) join("psi"),
    clusters = clusters,
    distance = join("distance"),
    lp__ = join("lp__")
  )
  draws[!vapply(draws, is.null, logical(1))]
}

# Draws by items by terms. It is filled batch by batch, since it can be most of a fit's memory.
join_item_coefficients <- function(batches, draws) {
  first <- batches[[1]]
  if (is.null(first[["item_beta"]])) {
    return(NULL)
  }
  items <- length(first$partition) / length(first$clusters)
  terms <- length(first$item_beta) / length(first$partition)
  joined <- array(0, c(draws, items, terms))
  before <- 0
  for (batch in batches) {
    size <- length(batch$clusters)
    joined[before + seq_len(size), , ] <- aperm(array(batch$item_beta, c(terms, items, size)))
    before <- before + size
  }
  joined
}

join_statistics <- function(statistics) {
  fields <- as.character(names(statistics[[1]]))
  columns <- lapply(fields, function(field) vapply(statistics, `[[`, numeric(1), field))
  names(columns) <- sub("^statistic_", "", fields)
  list2DF(c(list(chain = seq_along(statistics)), columns))
}
