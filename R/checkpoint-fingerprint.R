# What tells the run that a checkpoint belongs to from any other.

# All that the draws depend on but the seed, each part under the words that name it to the user.
run_fingerprint <- function(arguments, prior, starts, settings) {
  counts <- lapply(settings[c("chains", "iter", "warmup", "thin")], as.integer)
  # The center of a column such as poly(x) is all rounding error, unless judged beside its scale.
  arguments$x_center <- c(arguments[["x_center"]], arguments[["x_scale"]])
  c(
    list(`version of centpart` = unname(getNamespaceVersion("centpart"))),
    stats::setNames(counts, sprintf("`%s`", names(counts))),
    list(
      `data or model (formula, family, sampler, priors of the coefficients)` = sketch(arguments),
      `prior on the partition` = sketch(prior_arguments(prior)),
      `\`init\`` = digest(starts)
    )
  )
}

# poly(), log() and chol() round differently on another build of R, so no exact sum of their results
# would do. Each vector of finite doubles is kept as two weighted sums and its norm,
# which are compared with a tolerance. The rest is summed exactly.
sketch <- function(x) {
  outline <- function(values) c(length(values), which(!is.finite(values)), sum(values == Inf))
  sums <- function(values) {
    values <- as.vector(values[is.finite(values)])
    weights <- function(prime) (seq_along(values) %% prime * 40503)^2 %% prime / prime - 0.5
    c(sum(values * weights(2039)), sum(values * weights(2027)), norm(cbind(values), "F"))
  }
  on_doubles <- function(f, other) function(x) if (is.double(x)) f(x) else other(x)
  list(
    exact = digest(rapply(x, on_doubles(outline, identity), how = "replace")),
    sums = matrix(as.double(rapply(x, on_doubles(sums, function(values) NULL))), nrow = 3)
  )
}

same_fingerprint <- function(now, saved) {
  if (!is.list(now) || !is.list(saved)) {
    return(identical(now, saved))
  }
  identical(now$exact, saved$exact) &&
    all(abs(now$sums - saved$sums) <= 1e-10 * rep(now$sums[3, ], each = 3))
}

# The MD5 sum of nested lists of vectors. Unlike a serialisation, it does not depend on R's version.
digest <- function(x) {
  path <- tempfile()
  on.exit(unlink(path))
  write <- function(value, file) {
    writeBin(c(typeof(value), length(value), if (is.list(value)) names(value)), file)
    if (is.list(value)) {
      for (element in value) write(element, file)
    } else if (!is.null(value)) {
      writeBin(as.vector(value), file, endian = "little")
    }
  }
  with_file(path, "wb", function(file) write(x, file))
  unname(tools::md5sum(path))
}
