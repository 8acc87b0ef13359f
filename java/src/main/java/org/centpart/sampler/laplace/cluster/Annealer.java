package org.centpart.sampler.laplace.cluster;

import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.SharedParameters;

/**
 * Births and deaths of clusters by annealed importance sampling (Neal 2001), between the reference
 * and the posterior. A birth's weight and a death's stand in for the cluster's own in a
 * Metropolis-Hastings ratio, which stays exact (Karagiannis and Andrieu 2013).
 */
public final class Annealer {
  /**
   * How a cluster is annealed.
   *
   * @param stages with one, a birth is a draw from the reference
   * @param kicks the gradients of each step
   */
  public record Schedule(int stages, int kicks) {
    public static final Schedule DIRECT = new Schedule(1, 0);

    double power(int stage) {
      double share = (double) stage / stages;
      return share * share;
    }
  }

  /** A new cluster, and the log of an unbiased estimate of its evidence. */
  public record Birth(Cluster cluster, double weight) {}

  private final Hmc hmc;

  public Annealer(Hmc hmc) {
    this.hmc = hmc;
  }

  public Birth birth(Reference reference, SharedParameters shared, Schedule schedule, Rng rng) {
    double[] z = new double[reference.dimension];
    for (int j = 0; j < z.length; j++) {
      z[j] = rng.normal();
    }
    Cluster cluster = hmc.density.evaluate(reference, z, shared);
    double weight = schedule.power(1) * cluster.weight();
    for (int stage = 1; stage < schedule.stages; stage++) {
      cluster = hmc.step(cluster, shared, schedule.power(stage), schedule.kicks, rng);
      weight += (schedule.power(stage + 1) - schedule.power(stage)) * cluster.weight();
    }
    return new Birth(cluster, weight);
  }

  /** The weight of a birth that ends at this cluster, along a path drawn backward from it. */
  public double death(Cluster dying, SharedParameters shared, Schedule schedule, Rng rng) {
    Cluster cluster = dying;
    double weight = 0;
    for (int stage = schedule.stages - 1; stage > 0; stage--) {
      weight += (schedule.power(stage + 1) - schedule.power(stage)) * cluster.weight();
      cluster = hmc.step(cluster, shared, schedule.power(stage), schedule.kicks, rng);
    }
    return weight + schedule.power(1) * cluster.weight();
  }
}
