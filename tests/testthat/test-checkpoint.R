expect_left_alone <- function(path, pattern, ...) {
  before <- tools::md5sum(path)
  expect_error(toy_fit(checkpoint = path, ...), pattern, class = "centpart_error_checkpoint")
  expect_identical(tools::md5sum(path), before)
}

resume <- function(path, ...) {
  expect_message(fit <- toy_fit(checkpoint = path, ...), class = "centpart_message_checkpoint")
  fit
}

test_that("after a kill, the same call returns the draws of an unbroken run", {
  for (sampler in c("auto", "gibbs")) {
    path <- withr::local_tempfile()
    child <- start_child(function(path, sampler) {
      # Snapshots after every iteration, and a pause for the kill in the second chain's draws.
      utils::assignInNamespace("checkpoint_seconds", 0, "centpart")
      trace("update_checkpoint", where = asNamespace("centpart"), print = FALSE, bquote({
        run$due <- if (run$done[2] == 150) 0 else Inf
        if (run$done[2] > 150) {
          file.create(.(paste0(path, ".ready")))
          Sys.sleep(300)
        }
      }))
      toy_fit(checkpoint = path, sampler = sampler, cores = 1)
    }, path, sampler)
    wait_until(child, function() file.exists(paste0(path, ".ready")))
    child$kill()
    expect_identical(read_checkpoint(path)$done, c(200L, 150L, 0L, 0L))
    resumed <- resume(path, sampler = sampler, cores = 2)
    expect_identical(resumed$draws, toy_fit(sampler = sampler)$draws)
  }
})

test_that("every model resumes bit for bit, from inside the warm-up and after it", {
  cases <- family_cases()
  variant <- function(name, ...) {
    case <- cases[[name]]
    case$arguments[names(list(...))] <- list(...)
    case
  }
  cases <- c(cases, list(
    thinned = variant("binomial stacked cp_normal", thin = 3),
    gibbs = variant("binomial shared cp_normal", sampler = "gibbs"),
    hierarchical = variant("binomial stacked cp_normal", coef_prior = cp_hierarchical()),
    learned_psi = variant(
      "binomial stacked cp_normal",
      prior = cp_prior(clean_center, cp_gamma(2, 1)), intercept = "cluster"
    ),
    doubt = variant("binomial stacked cp_alike", prior = cp_prior(clean_center, 2, doubt = 0.25)),
    gaussian_gibbs = variant("gaussian stacked cp_normal", sampler = "gibbs")
  ))
  for (name in names(cases)) {
    if (!is.null(cases[[name]]$arguments[["formula"]])) {
      environment(cases[[name]]$arguments$formula) <- globalenv()
    }
  }
  same <- in_child(function(cases) {
    library(centpart)
    utils::assignInNamespace("checkpoint_seconds", 0, "centpart")
    trace("update_checkpoint", where = asNamespace("centpart"), print = FALSE, quote({
      cut <- getOption("cut_after", Inf)
      run$due <- if (run$done == cut) 0 else Inf
      if (run$done > cut) stop("cut short")
    }))
    vapply(cases, function(case) {
      fit <- function(path = NULL) {
        arguments <- c(case$arguments, list(chains = 1, iter = 200, checkpoint = path))
        suppressMessages(suppressWarnings(do.call(case$fitted_by, arguments)))$draws
      }
      path <- tempfile()
      for (cut in c(1, 7, 30, 64, 99, 100, 150)) {
        options(cut_after = cut)
        stopifnot(caught(fit(path))$message == "cut short")
        stopifnot(asNamespace("centpart")$read_checkpoint(path)$done == cut)
      }
      options(cut_after = NULL)
      identical(fit(path), fit())
    }, logical(1))
  }, cases)
  expect_named(same, names(cases))
  expect_identical(names(which(!same)), character())
})

test_that("draws that came after a chain's last snapshot are not saved", {
  path <- withr::local_tempfile()
  run <- new_run(list(chains = 1, seed = 1L))
  open_checkpoint(run, path, list(), list(iter = 9))
  add_batch(run, list(position = c(1L, 3L), lp__ = 1:3, snapshot = "state"), iter = 9)
  add_batch(run, list(position = c(1L, 5L), lp__ = 4:5), iter = 9)
  update_checkpoint(run, iter = 9)
  saved <- read_checkpoint(path)
  expect_identical(saved$batches, list(list(list(lp__ = 1:3))))
  expect_identical(saved$done, 3L)
})

test_that("a checkpoint changes no draw, and a finished one gives its fit again", {
  path <- file.path(withr::local_tempdir(), "my fit [1].checkpoint")
  first <- toy_fit(checkpoint = path)
  expect_identical(first$draws, toy_fit()$draws)
  expect_identical(list.files(dirname(path)), basename(path))
  again <- resume(path, progress = TRUE)
  expect_identical(again[c("draws", "sampler_stats")], first[c("draws", "sampler_stats")])
})

test_that("the draft of a killed write is cleared away, and no other file", {
  folder <- withr::local_tempdir()
  path <- file.path(folder, "fit")
  others <- c(draft_path(paste0(path, "-2")), paste0(path, "-1.txt"))
  file.create(draft_path(path), others)
  toy_fit(checkpoint = path)
  expect_setequal(list.files(folder), basename(c(path, others)))
})

test_that("a call without a seed takes the checkpoint's", {
  path <- withr::local_tempfile()
  first <- withr::with_seed(1, toy_fit(checkpoint = path, seed = NULL))
  again <- withr::with_seed(2, resume(path, seed = NULL))
  expect_identical(again$draws, first$draws)
  expect_identical(again$settings$seed, first$settings$seed)
})

test_that("a checkpoint of another fit is refused, naming what differs", {
  path <- withr::local_tempfile()
  toy_fit(checkpoint = path)
  expect_left_alone(path, "data or model", rows = 301)
  expect_left_alone(path, "data or model", coef_prior = cp_normal(0, 3))
  expect_left_alone(path, "data or model", sampler = "gibbs")
  expect_left_alone(path, "prior on the partition", psi = 3)
  expect_left_alone(path, "`seed`", seed = 2)
  expect_left_alone(path, "`iter`; `warmup`", iter = 300)
  expect_left_alone(path, "`thin`", thin = 2)
  expect_left_alone(path, "`chains`", chains = 2)
  expect_left_alone(path, "`init`", init = "one")

  saved <- read_checkpoint(path)
  saved$fingerprint[["version of centpart"]] <- "0.0.1"
  write_checkpoint(saved, path)
  expect_left_alone(path, "version of centpart")
})

test_that("a damaged checkpoint, or any other file, is refused and left alone", {
  path <- withr::local_tempfile()
  toy_fit(checkpoint = path)
  bytes <- readBin(path, "raw", file.size(path))
  for (at in round(seq(1, length(bytes), length.out = 8))) {
    writeBin(replace(bytes, at, xor(bytes[at], as.raw(1))), path)
    expect_left_alone(path, "damaged")
    writeBin(bytes[seq_len(at - 1)], path)
    expect_left_alone(path, "damaged")
  }
  writeBin(c(bytes, as.raw(0)), path)
  expect_left_alone(path, "damaged")
  saveRDS(mtcars, path)
  expect_left_alone(path, "not a checkpoint")
})

test_that("a path that cannot be a checkpoint is refused before sampling", {
  expect_error(toy_fit(checkpoint = tempdir()), "is a folder", class = "centpart_error")
  expect_error(toy_fit(checkpoint = file.path(tempfile(), "a")), "folder does not exist")
  for (path in list(TRUE, "", NA_character_, c("a", "b"))) {
    expect_error(toy_fit(checkpoint = path), "`checkpoint`", class = "centpart_error_input")
  }
})

test_that("a write that fails warns once and does not end the run", {
  folder <- withr::local_tempdir()
  run <- new_run(list(chains = 2, seed = 1L))
  open_checkpoint(run, file.path(folder, "fit"), list(), list(iter = 9))
  unlink(folder, recursive = TRUE)
  add_batch(run, list(position = c(1L, 9L)), iter = 9)
  expect_warning(update_checkpoint(run, 9), class = "centpart_warning_checkpoint")
  add_batch(run, list(position = c(2L, 9L)), iter = 9)
  expect_no_warning(update_checkpoint(run, 9))
})
