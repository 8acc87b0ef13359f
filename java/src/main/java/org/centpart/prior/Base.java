package org.centpart.prior;

import org.centpart.partition.Counting;
import org.centpart.runtime.InputException;

/**
 * An exchangeable prior on partitions. A partition's weight is built up item by item: each one
 * opens a cluster or joins one. Immutable.
 */
public final class Base {
  private final boolean uniform;
  private final double alpha;
  private final double sigma;
  private final int maxClusters;

  private Base(boolean uniform, double alpha, double sigma, int maxClusters) {
    this.uniform = uniform;
    this.alpha = alpha;
    this.sigma = sigma;
    this.maxClusters = maxClusters;
  }

  /** Every partition is equally likely. */
  public static Base uniform() {
    return new Base(true, 1, 0, Integer.MAX_VALUE);
  }

  /** The Dirichlet process with this concentration. */
  public static Base dirichletProcess(double alpha) {
    return pitmanYor(alpha, 0);
  }

  /** The Pitman-Yor process with this concentration and discount. */
  public static Base pitmanYor(double alpha, double sigma) {
    if (!(sigma >= 0 && sigma < 1 && alpha > -sigma && Double.isFinite(alpha))) {
      throw new InputException("The base needs 0 <= `sigma` < 1 and a finite `alpha` > -`sigma`.");
    }
    return new Base(false, alpha, sigma, Integer.MAX_VALUE);
  }

  /** A mixture of kappa components whose weights are Dirichlet(gamma / kappa, ...). */
  public static Base dirichlet(int kappa, double gamma) {
    if (!(kappa >= 1 && gamma > 0 && Double.isFinite(gamma))) {
      throw new InputException("The base needs `kappa` >= 1 and a finite `gamma` > 0.");
    }
    return new Base(false, gamma, -gamma / kappa, kappa);
  }

  /** The most clusters that have a positive probability. */
  public int maxClusters() {
    return maxClusters;
  }

  /** Whether the weight of a new cluster depends on how many there are. */
  boolean countsClusters() {
    return sigma != 0;
  }

  /** The log weight of opening a cluster beside so many others. */
  public double logOpen(int clusters) {
    if (clusters >= maxClusters) {
      return Double.NEGATIVE_INFINITY;
    }
    return clusters == 0 && alpha <= 0 ? 0 : Math.log(alpha + clusters * sigma);
  }

  /** The log weight of joining a cluster of this size. */
  public double logJoin(int size) {
    return Math.log(join(size, 1));
  }

  /** The summed weight of joining any of so many clusters, which hold so many items in all. */
  double join(int items, int clusters) {
    return uniform ? clusters : items - clusters * sigma;
  }

  /** For each size up to n, the log weight of growing a cluster from one item to that size. */
  double[] logGrowth(int n) {
    double[] sums = new double[n + 1];
    for (int size = 2; size <= n; size++) {
      sums[size] = sums[size - 1] + logJoin(size - 1);
    }
    return sums;
  }

  /** For each count up to n, the log weight of opening so many clusters. */
  double[] logOpenings(int n) {
    double[] sums = new double[n + 1];
    for (int clusters = 1; clusters <= n; clusters++) {
      sums[clusters] = sums[clusters - 1] + logOpen(clusters - 1);
    }
    return sums;
  }

  /** The mean number of clusters among n items. For the uniform base it is only the bound n. */
  double expectedClusters(int n) {
    double mean = 1;
    for (int placed = 1; placed < n; placed++) {
      mean += uniform ? 1 : (alpha + sigma * mean) / (alpha + placed);
    }
    return mean;
  }

  /** The log weight of a partition with clusters of these sizes. */
  public double logWeight(int[] sizes) {
    double sum = 0;
    for (int k = 0; k < sizes.length; k++) {
      sum += logOpen(k);
      for (int size = 1; size < sizes[k]; size++) {
        sum += logJoin(size);
      }
    }
    return sum;
  }

  /** The log of the summed weights of all partitions of n items. */
  public double logTotal(int n) {
    if (uniform) {
      return Counting.logBell(n);
    }
    double sum = logOpen(0);
    for (int i = 1; i < n; i++) {
      sum += Math.log(alpha + i);
    }
    return sum;
  }

  /** The log probability of a partition with clusters of these sizes. */
  public double logProbability(int[] sizes) {
    int n = 0;
    for (int size : sizes) {
      n += size;
    }
    return logWeight(sizes) - logTotal(n);
  }
}
