#' Checkpoints of long fits
#'
#' With `checkpoint = path`, [cp_fit()] saves its progress to that file as it goes. If R is
#' interrupted or killed, the same call resumes the run from the file, and returns exactly the draws
#' that an unbroken run would have given.
#'
#' The file is written about once a second, or less often if writing would take more than a
#' twentieth of the time. It is replaced in one step, so an interruption never leaves half a file.
#' It stays when the fit ends, and the same call then returns at once. Delete it to start afresh.
#' With imputed data, the second and later data sets each get a file beside it, whose name ends in
#' `.imputation-2` and so on.
#'
#' You may change `cores` and `progress` between the calls. A call without a `seed` takes the seed
#' of the checkpoint. You may also move to another computer, although its rounding can then change
#' the later draws. A file that is damaged, is not a checkpoint, or comes from other data, priors,
#' settings or another version of centpart is refused with an error of class
#' `centpart_error_checkpoint`, and is left as it is. Give each fit a file of its own.
#'
#' A checkpoint holds draws and summaries of the data, but none of their rows. It is meant for
#' finishing a run; to keep a fit, use [saveRDS()].
#'
#' @examples
#' cars <- transform(mtcars, cyl = paste0("cyl", cyl))
#' prior <- cp_prior(c(cyl4 = "small", cyl6 = "small", cyl8 = "large"), psi = 2)
#' path <- tempfile(fileext = ".checkpoint")
#' fit <- cp_fit(am ~ wt, cars, prior, group = "cyl", checkpoint = path)
#' again <- cp_fit(am ~ wt, cars, prior, group = "cyl", checkpoint = path)
#' identical(coef(fit), coef(again))
#' unlink(path)
#' @name centpart-checkpoints
NULL

checkpoint_seconds <- 1
checkpoint_fields <- c("seed", "bytes", "batches", "statistics", "snapshots", "done", "covered")

# Readies `run` for saving, and fills it from the file if there is one.
open_checkpoint <- function(run, path, fingerprint, settings) {
  path <- check_checkpoint_path(path)
  run$path <- path
  run$fingerprint <- fingerprint
  run$due <- 0
  if (file.exists(path)) {
    saved <- read_checkpoint(path)
    check_same_run(saved, run, !isFALSE(settings$seed_given))
    list2env(saved[checkpoint_fields], run)
    share <- floor(100 * mean(run$done) / settings$iter)
    cp_inform(
      sprintf("Resuming from the checkpoint %s, %.0f%% done.", quote_labels(path), share),
      "checkpoint"
    )
  }
  run$written <- run$done
  if (any(run$done < settings$iter)) {
    check_writable(path)
    remove_drafts(path)
  }
}

check_same_run <- function(saved, run, seed_given) {
  same <- mapply(same_fingerprint, run$fingerprint, saved$fingerprint[names(run$fingerprint)])
  differences <- c(names(same)[!same], if (seed_given && saved$seed != run$seed) "`seed`")
  if (length(differences) > 0) {
    refuse_checkpoint(
      run$path,
      paste("comes from another fit, which differs in its", paste(differences, collapse = "; "))
    )
  }
}

# Saves the run if it has moved on and a save is due. A disk that fails should not end a long run.
update_checkpoint <- function(run, iter) {
  now <- function() proc.time()[["elapsed"]]
  began <- now()
  if (identical(run$done, run$written) || (began < run$due && any(run$done < iter))) {
    return(invisible())
  }
  saved <- mget(c("fingerprint", checkpoint_fields), run)
  saved$batches <- Map(function(batches, n) batches[seq_len(n)], run$batches, run$covered)
  problem <- write_checkpoint(saved, run$path)
  if (!is.null(problem) && !isTRUE(run$warned)) {
    run$warned <- TRUE
    cp_warn(
      c(sprintf("The checkpoint %s could not be updated.", quote_labels(run$path)), problem),
      "checkpoint"
    )
  }
  run$written <- run$done
  run$due <- began + 20 * (now() - began)
}
