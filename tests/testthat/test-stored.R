stored_files <- function() {
  normalizePath(list.files(test_path("fixtures"), "-format-[0-9]+\\.rds$", full.names = TRUE))
}

test_that("there is a stored fit and a stored calibration of every format", {
  wanted <- c(
    sprintf("fit-format-%d.rds", seq_len(toy_fit()$format_version)),
    sprintf(
      "calibration-format-%d.rds",
      seq_len(cp_calibrate(c(a = 1, b = 1, c = 2), delta = 0.5)$format_version)
    )
  )
  expect_identical(setdiff(wanted, basename(stored_files())), character())
})

test_that("every family has a stored fit of the current format", {
  current <- sprintf("/fit.*-format-%d[.]rds$", fit_format_version)
  files <- grep(current, stored_files(), value = TRUE)
  expect_setequal(vapply(files, function(file) readRDS(file)$object$family, ""), family_names())
})

test_that("a fit of format 1 is brought up to date, and serves the methods that came later", {
  for (file in grep("/fit.*-format-1[.]rds$", stored_files(), value = TRUE)) {
    old <- readRDS(file)$object
    fit <- check_fit(old)
    expect_identical(fit$format_version, fit_format_version)
    expect_identical(fit$prior$doubt, 0)
    expect_identical(fit$draws, old$draws)
    expect_identical(check_fit(fit), fit)
    expect_gt(identical_test(old)$p_value, 0)
    expect_s3_class(pp_check(old, ndraws = 10), "ggplot")
  }
  old <- readRDS(test_path("fixtures", "fit-format-1.rds"))$object
  expect_identical(cp_ratios(old, terms = "site"), cp_odds_ratios(old, terms = "sitesouth"))
  old$format_version <- fit_format_version + 1L
  expect_refused(summary(old), "newer version")
})

test_that("stored results open whole without Java, and give the values they gave", {
  files <- stored_files()
  result <- in_child(function(files, values) {
    library(centpart)
    opened <- lapply(files, function(file) {
      object <- readRDS(file)$object
      list(values = values(object), text = utils::capture.output(object, summary(object)))
    })
    list(opened = opened, java = isNamespaceLoaded("rJava"))
  }, files, `environment<-`(stored_values, globalenv()))
  expect_false(result$java)
  for (i in seq_along(files)) {
    expect_equal(result$opened[[i]]$values, readRDS(files[i])$values, label = basename(files[i]))
    expect_match(result$opened[[i]]$text, "psi", all = FALSE)
  }
})

test_that("stored results still serve new work", {
  for (file in stored_files()) {
    object <- readRDS(file)$object
    if (inherits(object, "cp_fit")) {
      refitted <- suppressWarnings(refit(object, cp_prior(object$prior$centers[[1]], Inf)))
      expect_identical(unname(cp_partition(refitted)), c(1L, 1L, 1L, 2L, 2L, 3L))
    } else {
      expect_identical(dim(cp_sample(object, 3, seed = 1)), c(3L, 6L))
      expect_gt(update(object, delta = 0.1)$psi, object$psi)
    }
  }
})

test_that("a new result has the fields of the stored one of its format", {
  fields <- function(x) {
    if (!is.list(x) || is.null(names(x))) {
      return(character())
    }
    c(names(x), unlist(Map(sprintf, "%s$%s", names(x), lapply(x, fields)), use.names = FALSE))
  }
  new <- list(fit = toy_fit(), calibration = cp_calibrate(c(a = 1, b = 1, c = 2), delta = 0.5))
  for (kind in names(new)) {
    file <- sprintf("%s-format-%d.rds", kind, new[[kind]]$format_version)
    stored <- readRDS(test_path("fixtures", file))$object
    # A sampler may count other work, and the data have other columns, without a change of format.
    added <- setdiff(fields(new[[kind]]), fields(stored))
    expect_identical(added[!grepl("^(sampler_stats|model[$]data)[$]", added)], character())
  }
})
