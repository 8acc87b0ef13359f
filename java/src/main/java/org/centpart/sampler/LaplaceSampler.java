package org.centpart.sampler;

import org.centpart.model.ModelSpec;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.laplace.LaplaceChain;
import org.centpart.sampler.laplace.Problem;

/**
 * The default sampler of the binomial and multinomial models. Laplace approximations make its
 * proposals, and Metropolis-Hastings with the true likelihood corrects them.
 */
public final class LaplaceSampler implements Sampler {
  private final Problem problem;

  private LaplaceSampler(Problem problem) {
    this.problem = problem;
  }

  /** Lays out a binomial or multinomial model. */
  public static LaplaceSampler of(ModelSpec spec) {
    return new LaplaceSampler(new Problem(spec));
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new LaplaceChain(problem, prior, start, warmup, rng, cacheBytes, monitor);
  }

  @Override
  public long bytesPerChain() {
    return problem.bytesPerChain();
  }
}
