expect_refused <- function(path, pattern, ...) {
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
  expect_refused(path, "data or model", rows = 301)
  expect_refused(path, "data or model", coef_prior = cp_normal(0, 3))
  expect_refused(path, "data or model", sampler = "gibbs")
  expect_refused(path, "prior on the partition", psi = 3)
  expect_refused(path, "`seed`", seed = 2)
  expect_refused(path, "`iter`; `warmup`", iter = 300)
  expect_refused(path, "`thin`", thin = 2)
  expect_refused(path, "`chains`", chains = 2)
  expect_refused(path, "`init`", init = "one")

  saved <- read_checkpoint(path)
  saved$fingerprint[["version of centpart"]] <- "0.0.1"
  write_checkpoint(saved, path)
  expect_refused(path, "version of centpart")
})

test_that("a damaged checkpoint, or any other file, is refused and left alone", {
  path <- withr::local_tempfile()
  toy_fit(checkpoint = path)
  bytes <- readBin(path, "raw", file.size(path))
  for (at in round(seq(1, length(bytes), length.out = 8))) {
    writeBin(replace(bytes, at, xor(bytes[at], as.raw(1))), path)
    expect_refused(path, "damaged")
    writeBin(bytes[seq_len(at - 1)], path)
    expect_refused(path, "damaged")
  }
  writeBin(c(bytes, as.raw(0)), path)
  expect_refused(path, "damaged")
  saveRDS(mtcars, path)
  expect_refused(path, "not a checkpoint")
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
