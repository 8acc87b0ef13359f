# Runs code in a real child R process, on an installed copy of the package.

child_state <- new.env()

# The library that holds centpart. When the tests run on the sources, they are installed once.
child_library <- function() {
  path <- getNamespaceInfo("centpart", "path")
  if (dir.exists(file.path(path, "Meta"))) {
    return(dirname(path))
  }
  if (is.null(child_state$library)) {
    library <- tempfile("library")
    dir.create(library)
    flags <- c("--no-configure", "--no-docs", "--no-byte-compile", "--no-test-load")
    callr::rcmd("INSTALL", c(flags, "-l", library, path), fail_on_status = TRUE)
    child_state$library <- library
  }
  child_state$library
}

# What a child can call: a small fit, and the state of its JVM.
child_tools <- function() {
  tools <- list(
    toy_fit = function(..., rows = 300, psi = 2, iter = 200, seed = 1) {
      i <- seq_len(rows)
      data <- data.frame(item = letters[i %% 5 + 1], x = sin(i), z = cos(3 * i))
      data$y <- as.integer((i * 0.618034) %% 1 < stats::plogis(data$x))
      prior <- centpart::cp_prior(c(a = 1, b = 1, c = 2, d = 2, e = 3), psi)
      suppressWarnings(
        centpart::cp_fit(y ~ x + z, data, prior, group = "item", iter = iter, seed = seed, ...)
      )
    },
    jvm_status = function() asNamespace("centpart")$jvm_call("jvm.status", list(collect = TRUE)),
    # A condition in a form that can leave the child.
    caught = function(code) {
      tryCatch(code, error = function(e) list(class = class(e), message = conditionMessage(e)))
    }
  )
  lapply(tools, `environment<-`, globalenv())
}

toy_fit <- child_tools()$toy_fit

# Starts `code`, a function of `...`, and returns the process. It ends with the calling test.
start_child <- function(code, ..., env = character(), library = child_library(),
                        frame = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("callr")
  environment(code) <- globalenv()
  output <- tempfile()
  child <- callr::r_bg(
    function(code, arguments, tools) {
      list2env(tools, globalenv())
      do.call(code, arguments)
    },
    list(code, list(...), child_tools()),
    libpath = c(library, .libPaths()), env = c(callr::rcmd_safe_env(), env),
    stdout = output, stderr = "2>&1", user_profile = FALSE
  )
  withr::defer(child$kill_tree(), frame)
  child
}

# The deadlines here only turn a hang into a failure.
child_result <- function(child) {
  child$wait(300 * 1000)
  if (child$is_alive()) stop("The child process hangs.")
  child$get_result()
}

in_child <- function(code, ...) {
  child_result(start_child(code, ...))
}

child_output <- function(child) {
  readLines(child$get_output_file(), warn = FALSE)
}

wait_until <- function(child, ready) {
  deadline <- Sys.time() + 300
  while (!ready()) {
    if (!child$is_alive() || Sys.time() > deadline) {
      stop("The child never got there:\n", paste(child_output(child), collapse = "\n"))
    }
    Sys.sleep(0.02)
  }
}

expect_caught <- function(caught, class, pattern) {
  expect_true(paste0("centpart_error_", class) %in% caught$class)
  expect_match(caught$message, pattern)
}

# A shell's background job ignores SIGINT, which recent versions of R keep and hand to children.
ignores_interrupts <- function() {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  any(grepl("^SigIgn:.*[2367abef]$", status))
}
