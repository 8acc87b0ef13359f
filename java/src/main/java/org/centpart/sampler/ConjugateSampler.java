package org.centpart.sampler;

import org.centpart.model.GaussianSpec;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.conjugate.ConjugateChain;
import org.centpart.sampler.conjugate.GaussianModel;

/** The samplers for grouped linear regressions with a normal-inverse-gamma prior per cluster. */
public final class ConjugateSampler implements Sampler {
  private final GaussianModel model;
  private final boolean gibbs;

  private ConjugateSampler(GaussianModel model, boolean gibbs) {
    this.model = model;
    this.gibbs = gibbs;
  }

  /**
   * Lays out a Gaussian model with no common terms and a fixed prior on the coefficients.
   *
   * @param gibbs whether to run Algorithm 2 of Neal (2000), in place of collapsed reseating with
   *     split-merge moves
   */
  public static ConjugateSampler of(GaussianSpec spec, boolean gibbs) {
    return new ConjugateSampler(new GaussianModel(spec), gibbs);
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new ConjugateChain(model, gibbs, prior, start, rng, monitor);
  }

  @Override
  public long bytesPerChain() {
    return model.bytesPerChain();
  }
}
