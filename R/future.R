# Runs several fits one after another, or on the workers of a future plan.

# Calls `fun(input, ..., cores, progress)` for each of `inputs`. `fun` is a function of this
# package, and must take its seed from its arguments. `titles` announce the fits that run here.
map_fits <- function(inputs, fun, ..., cores, progress, titles = NULL) {
  if (has_future_plan() && length(inputs) > 0) {
    return(map_on_workers(inputs, list(
      fun = fun, arguments = list(...), cores = cores,
      version = getNamespaceVersion("centpart"), java = getOption("java.parameters")
    )))
  }
  lapply(stats::setNames(seq_along(inputs), names(inputs)), function(i) {
    if (progress && !is.null(titles)) cp_inform(titles[i], "progress")
    fun(inputs[[i]], ..., cores = cores, progress = progress)
  })
}

# The environments of a fit's formulas may hold anything, and would be sent to a worker with it.
without_environments <- function(fit) {
  if (!is.null(fit[["formula"]])) environment(fit$formula) <- baseenv()
  if (!is.null(fit[["common"]])) environment(fit$common) <- baseenv()
  if (!is.null(fit$model[["terms"]])) environment(fit$model$terms) <- baseenv()
  fit
}

# A plan may also be named in an option or the environment, before future is loaded. On a worker
# the plan is sequential, unless the user has nested two.
has_future_plan <- function() {
  named <- !is.null(getOption("future.plan")) || nzchar(Sys.getenv("R_FUTURE_PLAN"))
  (named || isNamespaceLoaded("future")) && requireNamespace("future", quietly = TRUE) &&
    !inherits(future::plan(), "sequential")
}

map_on_workers <- function(inputs, task) {
  need_package("future.apply", "Fitting under a future plan")
  # future's default limit guards against data sent by accident; these are sent on purpose.
  withr::local_options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  future.apply::future_lapply(
    inputs, run_on_worker, task = task,
    future.globals = FALSE, future.packages = "centpart", future.chunk.size = 1
  )
}

run_on_worker <- function(input, task) {
  version <- getNamespaceVersion("centpart")
  if (!identical(version, task$version)) {
    cp_abort(sprintf(
      "A worker has centpart %s, but this session has %s. Install the same version on both.",
      version, task$version
    ))
  }
  withr::local_options(java.parameters = getOption("java.parameters", task$java))
  cores <- unname(min(task$cores, future::availableCores()))
  arguments <- c(list(input), task$arguments, list(cores = cores, progress = FALSE))
  do.call(task$fun, arguments, quote = TRUE)
}
