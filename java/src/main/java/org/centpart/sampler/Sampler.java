package org.centpart.sampler;

import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** A model's data, laid out once for sampling and shared by its chains. Safe across threads. */
public interface Sampler {
  /**
   * Makes a chain.
   *
   * @param prior the prior on partitions
   * @param start each item's cluster at the start; the prior must give it a positive probability
   * @param warmup the number of iterations during which the chain may tune itself
   * @param rng the chain's own stream
   * @param cacheBytes the most that the chain may hold in caches; it never changes the draws
   * @param monitor checked often enough to stop the chain within a tenth of a second
   */
  Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor);

  /** An estimate of the memory that a chain needs beside its caches. */
  long bytesPerChain();
}
