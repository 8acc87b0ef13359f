# Runs an operation of the Java core. Java works on its own threads while R polls it, so R stays
# free to draw a progress bar and to be interrupted.

# The states of org.centpart.bridge.Job.
job_states <- c("running", "batch", "done", "failed")
poll_millis <- 50L

# `args` is a named list of double, integer or logical vectors, single strings, and lists of double
# vectors. `progress` is the label of a progress bar, or NULL for none. `on_batch` receives each
# batch that the operation emits. Returns a named list of vectors.
jvm_call <- function(operation, args = list(), progress = NULL, on_batch = NULL) {
  args <- limit_cores(check_jvm_arguments(args))
  check_heap_for(args)
  job <- java_job(operation)
  on.exit(suspendInterrupts(java_close(job)))
  for (name in names(args)) {
    java_put(job, name, args[[name]])
  }
  java_start(job)
  if (!is.null(progress)) {
    bar <- cli::cli_progress_bar(progress, total = 1000, auto_terminate = FALSE)
  }
  repeat {
    state <- job_states[java_poll(job, poll_millis) + 1L]
    if (state == "done") {
      return(java_output(job))
    }
    if (state == "failed") {
      abort_java(java_failure(job))
    }
    if (state == "batch" && !is.null(on_batch)) {
      on_batch(java_output(job))
    }
    if (!is.null(progress)) {
      cli::cli_progress_update(id = bar, set = floor(1000 * java_progress(job)))
    }
    # R looks for a pending interrupt when it sleeps.
    Sys.sleep(0)
  }
}

# rJava would pass NA as an ordinary number.
check_jvm_arguments <- function(args) {
  args <- args[!vapply(args, is.null, logical(1))]
  for (name in names(args)) {
    value <- args[[name]]
    if (anyNA(value, recursive = TRUE)) {
      cp_abort(sprintf("`%s` must not hold missing values.", name))
    }
    if (is.character(value) && length(value) != 1) {
      abort_argument(name, "a single string", value)
    }
  }
  args
}

# Starts the JVM, and refuses arguments that would leave it no room to work.
check_heap_for <- function(args) {
  bytes <- sum(rapply(args, function(x) length(x) * if (is.double(x)) 8 else 4), 0)
  if (bytes > 0.85 * jvm_heap()) {
    abort_heap(sprintf("The data take %.0f MB of Java memory.", bytes / 2^20), 3 * bytes)
  }
}

abort_java <- function(failure) {
  switch(failure$kind,
    input = cp_abort(failure$message),
    limit = cp_abort(failure$message, c("limit", "input")),
    memory = if (isTRUE(failure$heap > 0)) {
      abort_heap(failure$message, 1.5 * failure$heap)
    } else {
      abort_heap("Java ran out of memory.", 2 * jvm_heap())
    },
    cp_abort(
      c("centpart's Java core failed. This is a bug; please report it.", failure$message),
      "internal"
    )
  )
}

# `needed` is the size of heap to ask for, in bytes.
abort_heap <- function(problem, needed) {
  cp_abort(
    c(
      problem,
      sprintf(
        "Java may use %.0f MB of memory (its heap), which cannot be raised once Java has started.",
        jvm_heap() / 2^20
      ),
      "Restart R and run this line before you load any package:",
      paste0("  ", heap_option(needed))
    ),
    "memory"
  )
}

heap_option <- function(bytes) {
  sprintf("options(java.parameters = \"-Xmx%.0fg\")", ceiling(bytes / 2^30))
}
