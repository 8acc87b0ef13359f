package org.centpart.sampler;

import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.LogisticModel;
import org.centpart.sampler.gibbs.PolyaGammaChain;

/** The sampler of Paganin, Herring, Olshan and Dunson (2021) for the logistic model. */
public final class PolyaGammaSampler implements Sampler {
  private static final int MOST_AUXILIARY = 10_000;

  private final LogisticModel model;
  private final int auxiliary;

  private PolyaGammaSampler(LogisticModel model, int auxiliary) {
    this.model = model;
    this.auxiliary = auxiliary;
  }

  /**
   * Lays out a binomial model with no common terms and a fixed prior on the coefficients.
   *
   * @param auxiliary how many candidates for a new cluster each item is offered
   */
  public static PolyaGammaSampler of(RegressionData data, ParameterPriors priors, int auxiliary) {
    if (auxiliary < 1 || auxiliary > MOST_AUXILIARY) {
      throw new InputException(
          "`auxiliary` must be from 1 to " + MOST_AUXILIARY + ", not " + auxiliary + ".");
    }
    return new PolyaGammaSampler(new LogisticModel(data, priors), auxiliary);
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new PolyaGammaChain(model, auxiliary, prior, start, warmup, rng, monitor);
  }

  @Override
  public long bytesPerChain() {
    return model.bytesPerChain(auxiliary);
  }
}
