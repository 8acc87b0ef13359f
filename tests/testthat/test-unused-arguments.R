test_that("the warning names the generic, the argument and the nearest one", {
  method <- function(x, digits = 3, ...) warn_unused(..., .accept = "quote")
  expect_warning(method(1, digts = 2), "`method\\(\\)` ignored `digts`.*Did you mean `digits`")
  expect_warning(method(1, colour = stop("not evaluated")), "Its arguments are `digits`")
  expect_silent(method(1, quote = FALSE))
})

test_that("no method of ours drops its dots without a word", {
  registered <- getNamespaceInfo("centpart", "S3methods")
  methods <- paste(sub(".*::", "", registered[, 1]), registered[, 2], sep = ".")
  # Other packages call these with arguments of their own.
  extensions <- "^(model_|get_|find_|emm_basis|all.equal)"
  careless <- Filter(function(name) {
    method <- get(name, asNamespace("centpart"))
    body <- all.names(body(method))
    # A method that does nothing but refuse needs no check.
    refuses <- grepl("abort|refuse|check_fit", body[body != "{"][1])
    "..." %in% names(formals(method)) && !any(c("...", "NextMethod") %in% body) && !refuses
  }, grep(extensions, methods, value = TRUE, invert = TRUE))
  expect_identical(careless, character())
})
