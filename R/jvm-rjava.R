# The only file that talks to rJava. The namespace imports nothing from it, because loading rJava
# fails without Java, and stored results must print there too.

java_is_running <- function() {
  isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)
}

java_init <- function() {
  if (!java_is_running()) {
    # Loading an older rJava sets the option to its own default, which the user never chose.
    given <- getOption("java.parameters")
    on.exit(options(java.parameters = given))
    rJava::.jinit(parameters = jvm_options(given[!is.na(given)]))
  }
}

java_property <- function(name) {
  rJava::.jcall("java/lang/System", "S", "getProperty", name)
}

java_heap <- function() {
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  rJava::.jcall(runtime, "J", "maxMemory")
}

java_load <- function(jar) {
  rJava::.jaddClassPath(jar)
  rJava::.jnew("org/centpart/bridge/Transfer")
}

java_job <- function(operation) {
  rJava::.jnew("org/centpart/bridge/Job", operation)
}

java_start <- function(job) {
  with_java_errors(rJava::.jcall(job, "V", "start"))
}

java_poll <- function(job, millis) {
  rJava::.jcall(job, "I", "poll", millis)
}

java_progress <- function(job) {
  rJava::.jcall(job, "D", "progress")
}

java_failure <- function(job) {
  list(
    kind = rJava::.jcall(job, "S", "failureKind"),
    message = rJava::.jcall(job, "S", "failureMessage"),
    heap = rJava::.jcall(job, "D", "failureHeap")
  )
}

java_close <- function(job) {
  rJava::.jcall(job, "V", "close")
}

java_put <- function(job, name, value) {
  put <- function(method, x) rJava::.jcall(jvm$transfer, "V", method, job, name, x)
  with_java_errors(
    if (is.list(value)) {
      for (column in value) put("addColumn", java_array(as.double(column)))
    } else if (is.character(value)) {
      put("put", enc2utf8(as.vector(value)))
    } else {
      put("put", java_array(if (is.double(value)) as.double(value) else as.integer(value)))
    }
  )
}

# rJava would pass one number as a scalar. Any other length it wraps itself, in an array that it
# releases after the call, whereas one from .jarray() stays on the heap until R collects garbage.
java_array <- function(x) {
  if (length(x) == 1) rJava::.jarray(x) else x
}

java_output <- function(job) {
  with_java_errors({
    layout <- matrix(rJava::.jcall(jvm$transfer, "[S", "describe", job), nrow = 3)
    values <- lapply(seq_len(ncol(layout)), function(i) {
      java_value(job, layout[1, i], layout[2, i], as.integer(layout[3, i]))
    })
    stats::setNames(values, layout[1, ])
  })
}

java_value <- function(job, name, type, size) {
  get <- function(signature, method, ...) {
    rJava::.jcall(jvm$transfer, signature, method, job, name, ...)
  }
  switch(type,
    character = get("S", "string"),
    list = lapply(seq_len(size) - 1L, function(index) get("[D", "column", index)),
    double = join_pieces(function(from) get("[D", "doubles", from), size),
    integer = join_pieces(function(from) get("[I", "ints", from), size)
  )
}

# `piece(from)` gives the values after the first `from`; the last piece is padded.
join_pieces <- function(piece, size) {
  values <- piece(0L)
  filled <- length(values)
  length(values) <- size
  while (filled < size) {
    more <- piece(filled)
    length(more) <- min(length(more), size - filled)
    values[(filled + 1L):(filled + length(more))] <- more
    filled <- filled + length(more)
  }
  values
}

# For what Java throws on R's own thread. When rJava cannot allocate an array it raises a plain
# error, and leaves Java's exception pending.
with_java_errors <- function(code) {
  tryCatch(code, error = function(error) {
    pending <- rJava::.jgetEx(clear = TRUE)
    # `$` on one of rJava's conditions would call into Java.
    message <- .subset2(error, "message")
    out_of_memory <- inherits(error, "OutOfMemoryError") ||
      (!is.null(pending) && rJava::.jinstanceof(pending, "java.lang.OutOfMemoryError"))
    if (!out_of_memory && !inherits(error, "Throwable")) {
      stop(error)
    }
    abort_java(list(kind = if (out_of_memory) "memory" else "internal", message = message))
  })
}
