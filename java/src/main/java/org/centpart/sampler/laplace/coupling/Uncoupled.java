package org.centpart.sampler.laplace.coupling;

import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;

/** Independent items, whose clusters are independent with no latent variable. */
final class Uncoupled implements Coupling {
  private final ChainState chain;

  Uncoupled(ChainState chain) {
    this.chain = chain;
  }

  @Override
  public void updateCoefficients(CoefficientUpdate update, boolean tuning) {
    update.update(tuning);
  }

  @Override
  public double logLikelihood() {
    double sum = 0;
    for (Cluster cluster : chain.clusters()) {
      sum += cluster.logLikelihood();
    }
    return sum;
  }
}
