package org.centpart.model;

import org.centpart.runtime.Monitor;
import org.centpart.runtime.TaskPool;

/** The joint likelihood of independent items, as the sum over clusters of one item each. */
final class IndependentItems implements JointLikelihood {
  private final Family family;
  private final Monitor monitor;
  private final TaskPool pool;
  private final ClusterLikelihood[] byThread;

  /** For each item, its cluster of one and a place for its one intercept, value or score. */
  private final int[][] clusters;

  private final double[][] levels;
  private final double[][] results;

  IndependentItems(Family family, Monitor monitor) {
    this.family = family;
    this.monitor = monitor;
    pool = monitor.pool();
    byThread = new ClusterLikelihood[pool.threads()];
    clusters = new int[family.items()][1];
    for (int i = 0; i < clusters.length; i++) {
      clusters[i][0] = i;
    }
    levels = new double[clusters.length][1];
    results = new double[clusters.length][1];
  }

  @Override
  public double value(double[] intercepts, double[][] slopes) {
    take(intercepts);
    pool.run(
        clusters.length,
        (thread, i) -> results[i][0] = likelihood(thread).value(clusters[i], levels[i], slopes[i]));
    double sum = 0;
    for (double[] result : results) {
      sum += result[0];
    }
    return sum;
  }

  @Override
  public void gradient(
      double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
    take(intercepts);
    pool.run(
        clusters.length,
        (thread, i) -> {
          likelihood(thread).gradient(clusters[i], levels[i], slopes[i], results[i], bySlope[i]);
          byIntercept[i] = results[i][0];
        });
  }

  @Override
  public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
    take(intercepts);
    Derivatives[] all = new Derivatives[clusters.length];
    pool.run(
        clusters.length,
        (thread, i) ->
            all[i] = likelihood(thread).curvature(clusters[i], levels[i], slopes[i], true));
    return all;
  }

  private void take(double[] intercepts) {
    for (int i = 0; i < levels.length; i++) {
      levels[i][0] = intercepts[i];
    }
  }

  private ClusterLikelihood likelihood(int thread) {
    monitor.check();
    if (byThread[thread] == null) {
      byThread[thread] = family.clusterLikelihood(monitor);
    }
    return byThread[thread];
  }
}
