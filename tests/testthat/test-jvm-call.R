test_that("vectors of any length cross both ways unchanged", {
  sent <- list(
    none = numeric(), one = 1.5, single = 7L, odd = c(-Inf, Inf, 5e-324), no_integers = integer(),
    long = seq_len(200001) / 3, whole = -70000:70000, text = "caf\u00e9",
    columns = list(1, c(2, 3))
  )
  expect_identical(jvm_call("jvm.echo", sent), sent)
  expect_identical(jvm_call("jvm.echo", list(flag = TRUE, absent = NULL)), list(flag = 1L))
})

test_that("missing values never reach Java", {
  for (value in list(NA, NA_integer_, c(1, NaN), list(1, NA_real_), NA_character_)) {
    expect_error(
      jvm_call("jvm.echo", list(x = value)), "`x` must not hold missing",
      class = "centpart_error_input"
    )
  }
})

test_that("a Java exception is a classed condition with no stack trace", {
  error <- expect_error(jvm_call("jvm.none"), "bug.*jvm.none", class = "centpart_error_internal")
  expect_false(grepl("\tat ", conditionMessage(error)))
  expect_identical(jvm_call("jvm.echo", list(x = 1)), list(x = 1))
})

test_that("an interrupt stops the work, leaves no thread, and the next call works", {
  skip_on_os("windows")
  skip_if(ignores_interrupts(), "This R was started with interrupts ignored.")
  for (work in c("fit", "calibration")) {
    marker <- withr::local_tempfile()
    child <- start_child(function(work, marker) {
      before <- toy_fit()$draws
      # The marker appears once R has polled the job for a while.
      polls <- 0
      trace("java_poll", where = asNamespace("centpart"), print = FALSE, function() {
        polls <<- polls + 1
        if (polls == 6) file.create(marker)
      })
      center <- stats::setNames(rep(1:40, 10), paste0("item", 1:400))
      outcome <- tryCatch(
        switch(work,
          fit = toy_fit(iter = 1e8, thin = 1e6, progress = TRUE),
          calibration = centpart::cp_calibrate(center, delta = 1, method = "mcmc")
        ),
        interrupt = function(condition) "interrupted"
      )
      workers <- jvm_status()$workers
      list(outcome = outcome, workers = workers, same = identical(toy_fit()$draws, before))
    }, work, marker)
    wait_until(child, function() file.exists(marker))
    child$interrupt()
    expect_identical(child_result(child), list(outcome = "interrupted", workers = 0L, same = TRUE))
  }
})

test_that("a 128 MB heap runs a fit, streams more draws than it holds, and refuses too much", {
  result <- in_child(function() {
    options(java.parameters = "-Xmx128m")
    draws <- toy_fit()$draws
    items <- sprintf("item%04d", 1:1000)
    rows <- data.frame(item = items, y = sin(1:1000), x = cos(1:1000))
    center <- stats::setNames(rep(1:2, 500), items)
    long <- suppressWarnings(centpart::cp_fit(
      y ~ x, rows, centpart::cp_prior(center, Inf),
      group = "item", family = "gaussian", intercept = "cluster", chains = 2, iter = 6000,
      warmup = 0
    ))
    echo <- function(columns) {
      asNamespace("centpart")$jvm_call("jvm.echo", list(x = rep(list(numeric(1e6)), columns)))
    }
    list(
      draws = draws, stored = as.numeric(utils::object.size(long$draws)),
      arguments = caught(echo(20)), fit = caught(toy_fit(rows = 2e6)), after = toy_fit()$draws
    )
  })
  expect_identical(result$draws, toy_fit()$draws)
  expect_gt(result$stored, 128 * 2^20)
  advice <- "options\\(java.parameters = \"-Xmx[0-9]+g\"\\)"
  expect_caught(result$arguments, "memory", advice)
  expect_caught(result$fit, "memory", advice)
  expect_identical(result$after, result$draws)
})

test_that("200 fits in a row leave the heap and the threads as they were", {
  result <- in_child(function() {
    after <- function(fits) {
      for (i in seq_len(fits)) toy_fit(rows = 2000, iter = 10, seed = i)
      invisible(gc())
      jvm_status()
    }
    list(early = after(10), late = after(200))
  })
  expect_identical(result$late$workers, 0L)
  expect_identical(result$late$threads, result$early$threads)
  # One fit's data alone take 100 kB, so a leak of them would show as 20 MB.
  expect_lt(result$late$heap_used - result$early$heap_used, 2 * 2^20)
})

test_that("a refusal for size from Java has the class limit, and keeps the class input", {
  error <- expect_error(abort_java(list(kind = "limit", message = "Too many.")), "Too many")
  expect_s3_class(error, "centpart_error_limit")
  expect_s3_class(error, "centpart_error_input")
})
