package org.centpart.sampler.laplace;

import java.util.List;
import org.centpart.runtime.Rng;

/**
 * What the multinomial model adds to a chain. Each cluster's coefficients move under the true
 * likelihood, given the other clusters. Moves of several clusters at once need them independent,
 * which they are given a latent exposure for each row (Baker 1994): for a row of m people it is
 * gamma with shape m and a rate of 1 plus all its odds.
 */
final class MultinomialUpdate {
  /** The log-likelihood at the last {@link #total}. */
  double logLikelihood;

  private final ChainState chain;
  private final Rng rng;
  private final Rivals rivals;
  private final double[][] people;
  private final double[][] exposures;
  private boolean exposed;

  MultinomialUpdate(Problem problem, ChainState chain, Rng rng, long cacheBytes) {
    this.chain = chain;
    this.rng = rng;
    rivals = new Rivals(problem.design, cacheBytes);
    people = problem.design.sharedWeights();
    exposures = problem.design.sharedWeights();
  }

  /** Sums each row's odds over the clusters, and forgets the exposures. */
  void total() {
    logLikelihood = rivals.total(chain.clusters());
    exposed = false;
  }

  /** Draws the exposures, unless they are drawn, and weighs the clusters under them. */
  void expose() {
    if (exposed) {
      return;
    }
    exposed = true;
    for (int b = 0; b < exposures.length; b++) {
      for (int j = 0; j < exposures[b].length; j++) {
        double count = people[b][j];
        exposures[b][j] = (count == 1 ? rng.exponential() : rng.gamma(count)) / rivals.rest[b][j];
      }
    }
    chain.conditions = chain.conditions.withWeights(exposures);
    for (Cluster cluster : chain.clusters()) {
      chain.put(weigh(cluster));
    }
  }

  /** One step for each cluster, with the exposures integrated out. */
  void update(CoefficientUpdate coefficients, boolean tuning) {
    if (exposed) {
      total();
    }
    List<Cluster> clusters = chain.clusters();
    chain.density.rivals = rivals;
    for (int k = 0; k < clusters.size(); k++) {
      rivals.remove(k, clusters);
      clusters.set(k, coefficients.step(weigh(clusters.get(k)), tuning));
      rivals.add(k, clusters.get(k));
      chain.put(clusters.get(k));
    }
    chain.density.rivals = null;
    total();
  }

  private Cluster weigh(Cluster cluster) {
    return chain.density.evaluate(cluster.reference(), cluster.z(), chain.conditions);
  }

  /** Moves running means a share of the way to the exposures' expected values. */
  void blend(double[][] means, double share) {
    for (int b = 0; b < means.length; b++) {
      for (int j = 0; j < means[b].length; j++) {
        means[b][j] += share * (people[b][j] / rivals.rest[b][j] - means[b][j]);
      }
    }
  }
}
