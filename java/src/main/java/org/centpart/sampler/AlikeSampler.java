package org.centpart.sampler;

import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.alike.AlikeChain;
import org.centpart.sampler.alike.AlikeModel;

/**
 * The sampler of the model in which items vary about their cluster, for any family. A Gaussian
 * stand-in for the likelihood makes its proposals, and the true likelihood corrects them.
 */
public final class AlikeSampler implements Sampler {
  private final AlikeModel model;

  private AlikeSampler(AlikeModel model) {
    this.model = model;
  }

  /** The sampler of a model. */
  public static AlikeSampler of(AlikeModel model) {
    return new AlikeSampler(model);
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new AlikeChain(model, prior, start, warmup, rng, monitor);
  }

  @Override
  public long bytesPerChain() {
    return model.bytesPerChain();
  }
}
