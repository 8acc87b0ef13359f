no_java_options <- c(JAVA_TOOL_OPTIONS = NA, `_JAVA_OPTIONS` = NA)

test_that("the heap is 1 GB under any rJava, and the option stays as the user left it", {
  withr::local_envvar(no_java_options)
  result <- in_child(function() list(jvm_status()$heap_max, getOption("java.parameters")))
  expect_equal(result[[1]], 2^30, tolerance = 0.05)
  expect_null(result[[2]])
})

test_that("a size that the user chose in any way is left alone", {
  withr::local_envvar(no_java_options)
  expect_true("-Xmx1g" %in% jvm_options("-Duser.language=en"))
  for (choice in c("-Xmx2g", "-Xms2g", "-XX:MaxRAMPercentage=50", "-XX:MaxHeapSize=3g")) {
    expect_false("-Xmx1g" %in% jvm_options(choice))
    expect_identical(utils::tail(jvm_options(choice), 1), choice)
    withr::with_envvar(c(JAVA_TOOL_OPTIONS = choice), expect_false("-Xmx1g" %in% jvm_options(NULL)))
  }
})

test_that("under CRAN's limit on cores Java works on one thread, and gives the same draws", {
  result <- in_child(
    function() list(draws = toy_fit(cores = 4)$draws, processors = jvm_status()$processors),
    env = c(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  )
  expect_identical(result, list(draws = toy_fit()$draws, processors = 1L))
  sent <- list(run_cores = 4L, cores = 2L, scores = 3L)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_identical(jvm_call("jvm.echo", sent), list(run_cores = 1L, cores = 1L, scores = 3L))
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "false")
  expect_identical(jvm_call("jvm.echo", sent), sent)
})
