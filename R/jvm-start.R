#' centpart and Java
#'
#' centpart does its heavy computing in Java, of which it needs version 17 or later. You never have
#' to use Java yourself: centpart starts it when it is first needed, or uses the Java that another
#' package has started. If that fails, [cp_sitrep()] says what is wrong and how to mend it.
#'
#' @section Memory:
#' The memory that Java may use is called its heap. It holds a copy of the data while a model is
#' fitted. centpart starts Java with a heap of 1 GB, unless you have chosen another size. If another
#' package starts Java first, or loads rJava 1.0-12 or earlier, the heap may be only 512 MB.
#'
#' The heap cannot be enlarged once Java has started. If some work needs more, centpart stops with
#' an error that gives the line to run in a new R session, before you load any package, such as:
#'
#' ```
#' options(java.parameters = "-Xmx2g")
#' ```
#'
#' The draws of a fit are kept in R's own memory, and a fit that would store more than 4 GB of them
#' is refused. To allow 8 GB, for example, run `options(centpart.max_draws_gb = 8)`.
#'
#' @section Parallel work:
#' Up to `cores` chains run at the same time, and the results do not depend on `cores`. To run
#' several fits at the same time, use [parallel::makeCluster()] or `future::plan("multisession")`.
#' [parallel::mclapply()] and `future::plan("multicore")` work by copying the R process, which a
#' running Java does not survive, so centpart stops with advice there once Java has started.
#'
#' @section Interrupting:
#' Pressing Esc or Ctrl-C stops the work, and you can go on using the R session. To keep what a long
#' fit has done so far, see [centpart-checkpoints].
#'
#' @section Stored results:
#' Fits and calibrations are ordinary R objects. You can save them with [saveRDS()] or in the knitr
#' cache, and print them on a computer that has no Java.
#'
#' @section Errors:
#' For use with [tryCatch()], every error has the class `centpart_error` and a more specific one:
#' * `centpart_error_input`: something is wrong with an argument or with the data.
#' * `centpart_error_unsupported`: the method has no meaning for this kind of model.
#' * `centpart_error_limit`: a model or a result is too large.
#' * `centpart_error_memory`: Java's heap is too small.
#' * `centpart_error_java`: Java is missing or too old.
#' * `centpart_error_dependency`: an optional R package is needed and is not installed.
#' * `centpart_error_fork`: centpart was called in a copy of an R process that had started Java.
#' * `centpart_error_checkpoint`: a checkpoint cannot be used.
#' * `centpart_error_internal`: a bug in centpart.
#'
#' @examples
#' cp_sitrep()$heap_mb
#' @name centpart-java
NULL

# `pid` is the process in which the core was loaded; `transfer` and `heap` are set with it.
jvm <- new.env(parent = emptyenv())

oldest_java <- 17L

jvm_start <- function() {
  if (identical(jvm$pid, Sys.getpid())) {
    return(invisible())
  }
  if (jvm_is_inherited()) {
    cp_abort(
      c(
        "Java cannot run in a forked R process, such as a worker of `parallel::mclapply()`.",
        "Use `parallel::makeCluster()` or `future::plan(\"multisession\")` instead,",
        "or let centpart run on several threads with `cores`."
      ),
      "fork"
    )
  }
  jar <- jvm_jar()
  tryCatch(java_init(), error = abort_no_java)
  check_java_version(java_property("java.specification.version"), java_property("java.home"))
  jvm$transfer <- java_load(jar)
  jvm$heap <- java_heap()
  jvm$pid <- Sys.getpid()
  invisible()
}

# The most that Java's heap can hold, in bytes.
jvm_heap <- function() {
  jvm_start()
  jvm$heap
}

# A fork copies the JVM's memory but none of its threads, so a call into it may never return.
jvm_is_inherited <- function() {
  if (!is.null(jvm$pid)) {
    return(jvm$pid != Sys.getpid())
  }
  if (!java_is_running() || !is_forked()) {
    return(FALSE)
  }
  # Another package started the JVM. Only Linux tells whether that was before the fork.
  threads <- Sys.glob("/proc/self/task/*/comm")
  !"VM Thread" %in% unlist(lapply(threads, readLines))
}

is_forked <- function() {
  isNamespaceLoaded("parallel") && parallelly::isForkedChild()
}

jvm_jar <- function() {
  jar <- system.file("java", "centpart.jar", package = "centpart")
  if (!nzchar(jar)) {
    cp_abort(
      c(
        "centpart was installed without its Java core, centpart.jar.",
        "Install it again from a release tarball, or from a checkout with Maven and a JDK at hand."
      ),
      "java"
    )
  }
  # Java cannot open a path with accents unless its locale happens to encode them as the disk does.
  if (all(charToRaw(jar) < as.raw(128))) {
    return(jar)
  }
  copy <- tempfile("centpart", fileext = ".jar")
  if (file.copy(jar, copy)) copy else jar
}

abort_no_java <- function(error) {
  cp_abort(
    c(
      sprintf("centpart needs Java %d or later, and R could not start Java.", oldest_java),
      java_advice(),
      paste("rJava said:", conditionMessage(error))
    ),
    "java"
  )
}

# Java 8 calls itself "1.8".
check_java_version <- function(version, home) {
  major <- as.integer(sub("\\..*", "", sub("^1\\.", "", version)))
  if (major < oldest_java) {
    cp_abort(
      c(
        sprintf("centpart needs Java %d or later, but R uses Java %d.", oldest_java, major),
        paste("That Java is in", home),
        java_advice()
      ),
      "java"
    )
  }
}

java_advice <- function(system = Sys.info()[["sysname"]]) {
  steps <- switch(system,
    Windows = "Install a JDK from adoptium.net and set JAVA_HOME to its folder.",
    Darwin = "Install a JDK from adoptium.net, then run `sudo R CMD javareconf` in a terminal.",
    c(
      "Install it (on Debian or Ubuntu: `sudo apt-get install openjdk-17-jdk-headless`),",
      "then run `sudo R CMD javareconf` with JAVA_HOME set to its folder."
    )
  )
  c(steps, "Then restart R. `cp_sitrep()` shows the set-up; see also `?centpart-java`.")
}
