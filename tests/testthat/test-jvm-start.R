# Without the folder of libjvm on the loader's path, rJava cannot be loaded.
no_java <- c(
  JAVA_HOME = "/nonexistent", R_JAVA_LD_LIBRARY_PATH = "/nonexistent", LD_LIBRARY_PATH = ""
)

skip_unless_linux <- function() skip_on_os(c("windows", "mac", "solaris"))

test_that("Java starts on first use, not on load, and prints nothing", {
  child <- start_child(function() {
    library(centpart)
    before <- loadedNamespaces()
    toy_fit()
    list(before = before, after = loadedNamespaces())
  })
  loaded <- child_result(child)
  expect_false("rJava" %in% loaded$before)
  expect_true("rJava" %in% loaded$after)
  expect_false(any(c("ggplot2", "posterior") %in% loaded$after))
  expect_identical(child_output(child), character())
})

test_that("a JVM that another package started serves as it is", {
  result <- in_child(function() {
    rJava::.jinit(parameters = c("-Xmx200m", "-Duser.language=tr", "-Duser.country=TR"))
    list(draws = toy_fit()$draws, heap = jvm_status()$heap_max)
  })
  expect_identical(result$draws, toy_fit()$draws)
  expect_lte(result$heap, 200 * 2^20)
})

test_that("a forked child stops with advice, and its parent goes on", {
  skip_unless_linux()
  for (starter in c("centpart", "rJava")) {
    result <- in_child(function(starter) {
      if (starter == "centpart") toy_fit() else rJava::.jinit()
      forked <- parallel::mclapply(1:2, function(i) caught(toy_fit()), mc.cores = 2)
      list(forked = forked, parent = class(toy_fit()))
    }, starter)
    for (error in result$forked) expect_caught(error, "fork", "forked.*multisession")
    expect_identical(result$parent, "cp_fit")
  }
})

test_that("a child forked before Java started can start its own", {
  skip_unless_linux()
  draws <- in_child(function() {
    library(centpart)
    parallel::mclapply(1:2, function(i) toy_fit()$draws, mc.cores = 2)
  })
  expect_identical(draws, rep(list(toy_fit()$draws), 2))
})

test_that("a Java that is too old is named, with the remedy", {
  result <- in_child(function() {
    rJava::.jinit()
    rJava::J("java.lang.System")$setProperty("java.specification.version", "1.8")
    list(error = caught(toy_fit()), text = utils::capture.output(centpart::cp_sitrep()))
  })
  expect_caught(result$error, "java", "needs Java 17 or later, but R uses Java 8.*restart R")
  expect_match(result$text, "R uses Java 8", all = FALSE)
})

test_that("Java's versions are read in both of their forms", {
  expect_error(check_java_version("11", "/jdk"), "uses Java 11", class = "centpart_error_java")
  expect_no_error(check_java_version("17", "/jdk"))
  expect_no_error(check_java_version("25", "/jdk"))
})

test_that("without Java, stored results print, and a fit says what to install", {
  skip_unless_linux()
  stored <- list(toy_fit(), cp_calibrate(c(a = 1, b = 1, c = 2, d = 2, e = 3), delta = 0.5))
  result <- in_child(function(stored) {
    library(centpart)
    printed <- utils::capture.output(for (x in stored) print(x))
    list(
      printed = printed, error = caught(toy_fit()),
      text = utils::capture.output(report <- cp_sitrep()), report = report
    )
  }, stored, env = no_java)
  skip_if(result$report$ok, "This rJava finds its Java whatever the environment says.")
  withr::local_options(width = 80)
  expect_identical(result$printed, utils::capture.output(for (x in stored) print(x)))
  expect_caught(result$error, "java", "could not start Java.*javareconf")
  expect_match(result$text, "Java: +not running", all = FALSE)
  expect_match(result$text, "javareconf", all = FALSE)
})

test_that("a fit read back in a new session gives the same results", {
  fit <- toy_fit()
  path <- withr::local_tempfile()
  saveRDS(fit, path)
  results <- function(path) {
    library(centpart)
    fit <- readRDS(path)
    list(coef(fit), cp_similarity(fit), cp_partition(fit), cp_odds_ratios(fit))
  }
  expect_identical(in_child(results, path), results(path))
})

test_that("the library's path may hold spaces and accents, in any locale", {
  skip_on_cran()
  skip_unless_linux()
  skip_if_not(l10n_info()[["UTF-8"]])
  library <- file.path(withr::local_tempdir(), "my biblioth\u00e8que")
  dir.create(library)
  file.copy(file.path(child_library(), "centpart"), library, recursive = TRUE)
  for (locale in c("C.UTF-8", "C")) {
    result <- in_child(
      function() {
        library(centpart, lib.loc = Sys.getenv("TEST_LIBRARY"))
        path <- getNamespaceInfo("centpart", "path")
        list(draws = toy_fit()$draws, there = grepl("my biblioth", path, useBytes = TRUE))
      },
      env = c(LC_ALL = locale, TEST_LIBRARY = library)
    )
    expect_true(result$there)
    expect_identical(result$draws, toy_fit()$draws)
  }
})

test_that("the C locale and a decimal comma change no result", {
  skip_on_cran()
  skip_unless_linux()
  job <- function(comma = FALSE) {
    if (comma) {
      options(OutDec = ",")
      suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8"))
    }
    fit <- toy_fit(checkpoint = tempfile())
    calibration <- centpart::cp_calibrate(c(a = 1, b = 1, c = 2, d = 2, e = 3), delta = 0.5)
    utils::capture.output(print(fit), print(summary(fit)), print(calibration))
    list(
      values = list(fit$draws, calibration$psi, centpart::cp_odds_ratios(fit)),
      point = Sys.localeconv()[["decimal_point"]]
    )
  }
  expected <- job()$values
  expect_identical(in_child(job, env = c(LC_ALL = "C"))$values, expected)

  skip_if_not(nzchar(Sys.which("localedef")) && file.exists("/usr/share/i18n/locales/de_DE"))
  locales <- withr::local_tempdir()
  system2("localedef", c("-i de_DE -f UTF-8", shQuote(file.path(locales, "de_DE.UTF-8"))))
  german <- in_child(job, TRUE, env = c(LC_ALL = "de_DE.UTF-8", LOCPATH = locales))
  expect_identical(german$point, ",")
  expect_identical(german$values, expected)
})

test_that("attaching centpart beside the owners of its generics masks nothing", {
  skip_if_not_installed("loo")
  skip_if_not_installed("bayesplot")
  owners <- c("ggplot2", "posterior", "loo", "bayesplot")
  for (order in list(c("centpart", owners), c(owners, "centpart"))) {
    masked <- in_child(function(order) {
      for (package in order) suppressMessages(library(package, character.only = TRUE))
      ours <- as.environment("package:centpart")
      unlist(lapply(paste0("package:", order), function(other) {
        shared <- intersect(ls(ours), ls(other))
        Filter(function(name) !identical(ours[[name]], get(name, other)), shared)
      }))
    }, order)
    expect_length(masked, 0)
  }
})
