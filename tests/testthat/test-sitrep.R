test_that("the report shows the running Java, and how to enlarge its heap", {
  text <- utils::capture.output(report <- cp_sitrep())
  expect_true(report$ok)
  expect_null(report$problem)
  expect_identical(report$heap_mb, round(jvm_heap() / 2^20))
  expect_true(dir.exists(report$java_home))
  expect_match(text, report$java_version, fixed = TRUE, all = FALSE)
  expect_match(text, "options(java.parameters = \"-Xmx", fixed = TRUE, all = FALSE)
})

test_that("in a forked child the report gives advice and stays away from Java", {
  skip_on_os("windows")
  report <- in_child(function() {
    centpart::cp_sitrep()
    parallel::mccollect(parallel::mcparallel(centpart::cp_sitrep()))[[1]]
  })
  expect_false(report$ok)
  expect_match(report$problem, "forked")
  expect_identical(report$java_version, NA_character_)
})
