package org.centpart.sampler.laplace.coupling;

import java.util.List;
import org.centpart.model.Multinomial;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;
import org.centpart.sampler.laplace.cluster.Reference;

/**
 * The multinomial model when the controls hold each cluster in place. A cluster's coefficients move
 * under the true likelihood, given the other clusters. The {@link Exposures} are drawn only for the
 * moves of several clusters at once.
 */
final class ManyControls implements Coupling {
  private final ChainState chain;
  private final Rng rng;
  private final OtherClusters others;
  private final Exposures exposures;
  private final long cacheBytes;
  private double logLikelihood;
  private boolean separated;

  ManyControls(Multinomial family, ChainState chain, Rng rng, long cacheBytes) {
    this.chain = chain;
    this.rng = rng;
    this.cacheBytes = cacheBytes;
    others = new OtherClusters(family.design(), cacheBytes);
    exposures = new Exposures(family.design());
  }

  @Override
  public long cacheBytes() {
    return cacheBytes;
  }

  /** Sums each row's odds over the clusters, and forgets the exposures. */
  @Override
  public void refresh() {
    logLikelihood = others.total(chain.clusters());
    separated = false;
  }

  @Override
  public void separate() {
    if (separated) {
      return;
    }
    separated = true;
    exposures.draw(others.rest, rng);
    Latents drawn = new Latents(exposures.values, chain.shared.latents().shift());
    chain.shared = chain.model.withLatents(chain.shared, drawn);
    for (Cluster cluster : chain.clusters()) {
      chain.put(weigh(cluster));
    }
  }

  /** One step for each cluster, with the exposures integrated out. */
  @Override
  public void updateCoefficients(CoefficientUpdate update, boolean tuning) {
    if (separated) {
      refresh();
    }
    List<Cluster> clusters = chain.clusters();
    chain.density.integrateLatents(others);
    for (int k = 0; k < clusters.size(); k++) {
      others.remove(k, clusters);
      clusters.set(k, update.step(weigh(clusters.get(k)), tuning));
      others.add(k, clusters.get(k));
      chain.put(clusters.get(k));
    }
    chain.density.conditionOnLatents();
    refresh();
  }

  private Cluster weigh(Cluster cluster) {
    return chain.density.evaluate(cluster.reference(), cluster.z(), chain.shared);
  }

  @Override
  public double logLikelihood() {
    return logLikelihood;
  }

  @Override
  public void average(Latents means, double share) {
    exposures.average(means.rows(), others.rest, share);
  }

  @Override
  public int birthStages(Reference reference) {
    return exposures.birthStages(reference);
  }
}
