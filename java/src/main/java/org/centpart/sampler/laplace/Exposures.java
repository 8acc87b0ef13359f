package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.model.Likelihood;
import org.centpart.runtime.Rng;

/**
 * The latent exposures of the multinomial model. Given the parameters, that of a row of m people is
 * gamma with shape m and a rate of 1 plus all its odds.
 */
final class Exposures {
  /** The multinomial log-likelihood at the last {@link #total}. */
  double logLikelihood;

  private final ChainState chain;
  private final Rng rng;
  private final Likelihood likelihood;
  private final double[][] people;
  private final double[][] rates;
  private final double[][] drawn;

  Exposures(Problem problem, ChainState chain, Rng rng) {
    this.chain = chain;
    this.rng = rng;
    likelihood = new Likelihood(problem.design);
    people = problem.design.sharedWeights();
    rates = problem.design.sharedWeights();
    drawn = problem.design.sharedWeights();
  }

  /** Sums each row's odds over the clusters. */
  void total() {
    for (double[] block : rates) {
      Arrays.fill(block, 1);
    }
    double events = 0;
    for (Cluster cluster : chain.clusters()) {
      int[] items = cluster.reference().items;
      events += likelihood.addOdds(items, cluster.intercepts(), cluster.coefficients(), rates);
      chain.density.values++;
    }
    logLikelihood = events - likelihood.sumOfLogs(rates);
  }

  /** Draws the exposures given the last {@link #total}, and weighs the clusters under them. */
  void update() {
    for (int b = 0; b < drawn.length; b++) {
      for (int j = 0; j < drawn[b].length; j++) {
        drawn[b][j] =
            (people[b][j] == 1 ? rng.exponential() : rng.gamma(people[b][j])) / rates[b][j];
      }
    }
    chain.conditions = chain.conditions.withWeights(drawn);
    for (Cluster cluster : chain.clusters()) {
      chain.put(chain.density.evaluate(cluster.reference(), cluster.z(), chain.conditions));
    }
  }

  /** Moves running means a share of the way to the exposures' expected values. */
  void blend(double[][] means, double share) {
    for (int b = 0; b < means.length; b++) {
      for (int j = 0; j < means[b].length; j++) {
        means[b][j] += share * (people[b][j] / rates[b][j] - means[b][j]);
      }
    }
  }
}
