#' @rdname cp_probability
#' @export
cp_sample <- function(prior, n, seed = NULL, cores = getOption("mc.cores", 2)) {
  prior <- as_prior(prior)
  n <- check_count(n, "n", min = 0)
  arguments <- c(
    prior_arguments(prior),
    list(count = n, seed = resolve_seed(seed), cores = check_count(cores, "cores"))
  )
  found <- collect_rows("prior.sample", arguments, n, length(prior$items), prior$items)
  if (found$exact == 0) {
    cp_inform(paste(
      "The center is too large for exact draws. These come from Markov chains (MCMC), and are",
      "neither exact nor quite independent."
    ), "method")
  }
  found$rows
}
