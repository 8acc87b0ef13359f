#' Report the Java set-up
#'
#' Starts Java if it can, and prints the versions of R and Java and how much memory Java may use. If
#' Java is missing, too old or unusable, the report says how to mend it, and there is no error.
#' Please include the report when you tell us of a bug.
#'
#' @return Invisibly, a list with `ok` (whether centpart can run), `problem` (the advice that was
#'   printed, or `NULL`), and `java_version`, `java_home`, `heap_mb` and `processors`, which are
#'   `NA` if they could not be found.
#' @seealso [centpart-java] for memory, forks and parallel work.
#' @examples
#' cp_sitrep()
#' @export
cp_sitrep <- function() {
  was_running <- java_is_running()
  status <- tryCatch(jvm_call("jvm.status", list(collect = FALSE)), error = identity)
  ok <- !inherits(status, "error")
  reachable <- java_is_running() && !jvm_is_inherited()
  property <- function(name) if (reachable) java_property(name) else NA_character_
  report <- list(
    ok = ok,
    problem = if (!ok) .subset2(status, "message"),
    java_version = property("java.version"),
    java_home = property("java.home"),
    heap_mb = if (ok) round(status$heap_max / 2^20) else NA_real_,
    processors = if (ok) status$processors else NA_integer_
  )
  facts <- sitrep_facts(report)
  writeLines(c(paste(format(paste0(names(facts), ":")), facts), "", sitrep_advice(report)))
  if (ok && was_running) {
    writeLines("Java was already running, so a later change of `java.parameters` has no effect.")
  }
  invisible(report)
}

sitrep_facts <- function(report) {
  version <- function(package) {
    tryCatch(format(utils::packageVersion(package)), error = function(error) "not installed")
  }
  or <- function(x, otherwise) if (is.na(x) || !nzchar(x)) otherwise else x
  c(
    centpart = unname(getNamespaceVersion("centpart")),
    R = paste(getRversion(), "on", R.version$platform),
    rJava = version("rJava"),
    Java = or(report$java_version, "not running"),
    `Java's folder` = or(report$java_home, "unknown"),
    JAVA_HOME = or(Sys.getenv("JAVA_HOME"), "not set"),
    java.parameters = or(paste(getOption("java.parameters"), collapse = " "), "not set"),
    Heap = if (report$ok) sprintf("%.0f MB", report$heap_mb),
    Processors = if (report$ok) report$processors
  )
}

sitrep_advice <- function(report) {
  if (!report$ok) {
    return(report$problem)
  }
  c(
    "centpart is ready to run.",
    "To give Java more memory, restart R and run this line before you load any package:",
    paste0("  ", heap_option(2^20 * max(2 * report$heap_mb, 2048)))
  )
}
