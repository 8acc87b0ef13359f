#' centpart and Java
#'
#' Sampling, enumeration and search run on Java 17 or later. centpart starts Java on first use, or
#' joins the Java that another package started. [cp_sitrep()] reports the set-up and how to mend it.
#'
#' @section Memory:
#' rJava gives Java a heap of 512 MB, which cannot grow once Java has started. It holds the data
#' and the samplers' caches; the draws go to R. Work that will not fit is refused with an error
#' that names the line to run in a new R session, before you load any package, such as:
#'
#' ```
#' options(java.parameters = "-Xmx2g")
#' ```
#'
#' A fit stores up to 4 GB of draws in R. `options(centpart.max_draws_gb = )` changes that limit.
#'
#' @section Parallel work:
#' Chains run on Java threads, up to `cores` at once, and the draws do not depend on `cores`. Java
#' does not survive a fork, so once it has started, centpart stops with advice in the workers of
#' [parallel::mclapply()] and of `future::plan("multicore")`. Use [parallel::makeCluster()] or
#' `future::plan("multisession")`.
#'
#' @section Interrupting:
#' Esc or Ctrl-C stops the work, and the session stays usable. To keep what a long fit has done,
#' see [centpart-checkpoints].
#'
#' @section Stored results:
#' Fits and calibrations are plain R data. They survive [saveRDS()] and the knitr cache, and print
#' without Java.
#'
#' @section Errors:
#' Errors have the class `centpart_error`, and one of `centpart_error_input`,
#' `centpart_error_limit` (a model or a result that is too large),
#' `centpart_error_java` (the set-up), `centpart_error_memory`, `centpart_error_fork`,
#' `centpart_error_checkpoint` and `centpart_error_internal` (a bug).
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
  .Platform$OS.type == "unix" && isNamespaceLoaded("parallel") &&
    utils::getFromNamespace("isChild", "parallel")()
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
