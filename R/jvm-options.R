# The options with which centpart starts Java, when no other package has started it.

# The same under every version of rJava, whose own default is 512 MB, 1 GB or a quarter of the
# computer's memory. Java takes this memory only as it needs it.
default_heap <- "-Xmx1g"

# `given` are the user's options, which come last so that they prevail.
jvm_options <- function(given) {
  c(
    compiler_hints(),
    if (!chooses_heap(c(given, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))))) default_heap,
    if (cores_are_limited()) "-XX:ActiveProcessorCount=1",
    given
  )
}

# A starting size counts too: Java ends the R session if it exceeds the maximum.
chooses_heap <- function(options) {
  any(grepl("-Xm[sx]|-XX:(Max|Min|Initial)(HeapSize|RAM)", options))
}

# R CMD check --as-cran allows two cores. Java compiles on one while it works, which leaves one for
# the work itself. The results never depend on the number of cores.
cores_are_limited <- function() {
  !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
}

limit_cores <- function(args) {
  if (cores_are_limited()) args[grepl("(^|_)cores$", names(args))] <- 1L
  args
}
