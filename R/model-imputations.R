# Fits one model to each of several imputed data sets. They share the first one's columns and
# scaling, so that the priors mean the same in all, and their draws together are the posterior.

# `data` as a list of data frames.
as_imputations <- function(data) {
  if (inherits(data, "mids")) {
    rlang::check_installed("mice", "to read a `mids` object.")
    return(lapply(seq_len(data$m), function(i) mice::complete(data, i)))
  }
  if (is.data.frame(data)) {
    return(list(data))
  }
  if (!is.list(data) || length(data) == 0 || !all(vapply(data, is.data.frame, NA))) {
    abort_argument("data", "a data frame, a list of imputed data frames or a `mids` object", data)
  }
  unname(unclass(data))
}

# `fit` is built from the first of `imputations`.
add_imputations <- function(fit, parts, imputations, roles, na_action) {
  first <- fit$model
  # These terms hold the knots of splines and the coefficients of poly().
  parts$terms <- first$terms
  others <- lapply(seq_along(imputations)[-1], function(i) {
    in_imputation(i, {
      check_data(imputations[[i]])
      model <- read_model(fit, parts, imputations[[i]], roles, na_action)$model
      check_same_reading(model, first)
      fit$model <- family_of(fit)$finish_model(without_columns(model, first[["aliased"]]), fit)
      fit$model$scaling <- first$scaling
      check_model(fit)$model
    })
  })
  fit$imputed <- lapply(c(list(first), others), function(model) model[names(model) != "terms"])
  cautions <- unlist(lapply(fit$imputed, `[[`, "cautions"))
  fit$model$cautions <- cautions[!duplicated(names(cautions))]
  fit
}

in_imputation <- function(i, code) {
  tryCatch(code, centpart_error = function(error) {
    error$message <- sprintf("In imputed data set %d: %s", i, error$message)
    stop(error)
  })
}

check_same_reading <- function(model, first) {
  for (name in names(first$kinds)) {
    held <- function(x) {
      if (is.null(x$xlevels[[name]])) x$kinds[[name]] else quote_labels(x$xlevels[[name]], Inf)
    }
    if (held(model) != held(first)) {
      cp_abort(c(
        sprintf("`%s` holds %s, but in the first it holds %s.", name, held(model), held(first)),
        "A column must be of one type, with the same categories, in all the imputed data sets."
      ))
    }
  }
  if (!identical(model$contrasts, first$contrasts)) {
    cp_abort("The factors have other contrasts than in the first.")
  }
  if (!identical(model[["event"]], first[["event"]])) {
    cp_abort("The response has another event than in the first. Code it in the same way in all.")
  }
}

# Each distinct message and warning of the package is given once.
without_repeats <- function(code) {
  said <- character()
  once <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% said) invokeRestart(restart)
      said <<- c(said, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code, centpart_message = once("muffleMessage"), centpart_warning = once("muffleWarning")
  )
}

# As run_fit(), with the runs of all the imputations joined.
run_imputations <- function(fit) {
  settings <- fit$settings
  count <- count_imputations(fit)
  check_run_size(
    model_arguments(fit), fit$prior, replace(settings, "chains", count_chains(fit)), most = Inf
  )
  paths <- imputation_checkpoints(settings[["checkpoint"]], count)
  seed <- imputations_seed(settings, paths)
  fits <- lapply(seq_len(count), function(i) {
    one <- without_environments(imputation_fit(fit, i))
    one$call <- one$calibration <- one$model$data <- NULL
    one$settings[c("seed", "seed_given", "checkpoint")] <-
      list(shift_seed(seed, i - 1), TRUE, paths[i])
    one
  })
  runs <- map_fits(
    fits, run_fit, cores = settings$cores, progress = settings$progress,
    titles = sprintf("Fitting imputed data set %d of %d", seq_len(count), count)
  )
  statistics <- Map(cbind, imputation = seq_len(count), lapply(runs, `[[`, "sampler_stats"))
  list(
    draws = stack_draws(lapply(runs, `[[`, "draws")), sampler_stats = do.call(rbind, statistics),
    seed = seed
  )
}

imputation_checkpoints <- function(path, count) {
  if (!is.null(path)) {
    paste0(check_checkpoint_path(path), c("", sprintf(".imputation-%d", seq_len(count)[-1])))
  }
}

# A call without a seed takes it from any imputation that has a checkpoint.
imputations_seed <- function(settings, paths) {
  saved <- which(file.exists(as.character(paths)))[1]
  if (settings$seed_given || is.na(saved)) {
    return(settings$seed)
  }
  shift_seed(read_checkpoint(paths[saved])$seed, 1 - saved)
}

# The steps are long, so that fits with the seeds 1 and 2 share no random numbers.
shift_seed <- function(seed, steps) {
  most <- as.double(.Machine$integer.max)
  as.integer((seed + 1000003 * steps + most) %% (2 * most + 1) - most)
}

# mice::complete(x, "long") stacks the imputations, and numbers them in the column `.imp`.
check_one_imputation <- function(imputation) {
  if (length(unique(imputation)) > 1) {
    cp_warn(c(
      "The column `.imp` shows that `data` stacks imputed data sets, so each person counts several",
      "times and the intervals are too narrow. Give the `mids` object or a list of data frames."
    ), "imputations")
  }
}
