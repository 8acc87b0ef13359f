package org.centpart.sampler;

import org.centpart.model.ModelSpec;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.laplace.LaplaceChain;
import org.centpart.sampler.laplace.coupling.Coupling;

/**
 * The default sampler of identical clusters, for any family. Laplace approximations make its
 * proposals, and Metropolis-Hastings with the true likelihood corrects them.
 */
public final class LaplaceSampler implements Sampler {
  private final ClusterModel model;
  private final Coupling.Factory coupling;

  private LaplaceSampler(ClusterModel model) {
    this.model = model;
    coupling = Coupling.of(model);
  }

  /** The sampler of a model. It refuses items that depend on each other in a way unknown to it. */
  public static LaplaceSampler of(ModelSpec spec) {
    return new LaplaceSampler(new ClusterModel(spec));
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new LaplaceChain(model, coupling, prior, start, warmup, rng, cacheBytes, monitor);
  }

  @Override
  public long bytesPerChain() {
    return model.bytesPerChain();
  }
}
