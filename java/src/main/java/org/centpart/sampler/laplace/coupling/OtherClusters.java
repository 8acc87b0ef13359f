package org.centpart.sampler.laplace.coupling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.model.ClusterValue;
import org.centpart.model.Design;
import org.centpart.model.Kernels;
import org.centpart.model.Likelihood;
import org.centpart.sampler.laplace.cluster.Cluster;

/**
 * The multinomial likelihood of one cluster given the others. It keeps the odds of as many clusters
 * as fit in its memory, and works out the rest again when they are needed.
 */
final class OtherClusters implements ClusterValue {
  /** Taking odds this many times the rest from their total would lose too many digits. */
  private static final double MOST_CANCELLATION = 1e5;

  /** A cluster's odds in each row, with the parameters that gave them. */
  private static final class Odds {
    final double[][] rows;
    int[] items;
    double[] intercepts;
    double[] coefficients;
    double eventTerm;

    Odds(Design design) {
      rows = design.sharedWeights();
    }

    boolean isOf(int[] others, double[] theirIntercepts, double[] theirCoefficients) {
      return Arrays.equals(intercepts, theirIntercepts)
          && Arrays.equals(coefficients, theirCoefficients)
          && Arrays.equals(items, others);
    }
  }

  /** For each row, 1 plus the odds of the clusters that are in. */
  final double[][] rest;

  private final Design design;
  private final Likelihood likelihood;
  private final long mostKept;
  private final List<Odds> kept = new ArrayList<>();
  private Odds latest;
  private int focus;

  OtherClusters(Design design, long cacheBytes) {
    this.design = design;
    likelihood = new Likelihood(design);
    rest = design.sharedWeights();
    latest = new Odds(design);
    long bytes = 1;
    for (double[] block : rest) {
      bytes += 16 + 8L * block.length;
    }
    mostKept = cacheBytes / bytes;
  }

  /** Puts all the clusters in, and returns the log-likelihood. */
  double total(List<Cluster> clusters) {
    int last = clusters.size() - 1;
    double events = sumAllBut(last, clusters);
    Cluster cluster = clusters.get(last);
    focus = last;
    double value = value(cluster.reference().items, cluster.intercepts(), cluster.coefficients());
    add(last, cluster);
    return events + value;
  }

  private double sumAllBut(int skipped, List<Cluster> clusters) {
    for (double[] block : rest) {
      Arrays.fill(block, 1);
    }
    double events = 0;
    for (int k = 0; k < clusters.size(); k++) {
      events += k == skipped ? 0 : add(k, clusters.get(k));
    }
    return events;
  }

  /** Puts the k-th cluster in, and returns the sum of its cases' linear predictors. */
  double add(int k, Cluster cluster) {
    Odds odds = keep(k, cluster);
    for (int b = 0; b < rest.length; b++) {
      Kernels.add(rest[b], odds.rows[b], rest[b], rest[b].length);
    }
    return odds.eventTerm;
  }

  /** Takes the k-th cluster out. */
  void remove(int k, List<Cluster> clusters) {
    Odds odds = keep(k, clusters.get(k));
    boolean accurate = true;
    for (int b = 0; b < rest.length; b++) {
      accurate &= subtract(odds.rows[b], rest[b]);
    }
    if (!accurate) {
      sumAllBut(k, clusters);
    }
    focus = k;
  }

  private static boolean subtract(double[] odds, double[] totals) {
    boolean accurate = true;
    for (int j = 0; j < odds.length; j++) {
      totals[j] -= odds[j];
      if (!(odds[j] < MOST_CANCELLATION * totals[j])) {
        accurate = false;
      }
    }
    return accurate;
  }

  /** The log-likelihood, up to a constant, if the cluster that is out had these parameters. */
  @Override
  public double value(int[] items, double[] intercepts, double[] coefficients) {
    Odds odds = find(items, intercepts, coefficients);
    return odds.eventTerm - likelihood.logTotals(rest, odds.rows);
  }

  @Override
  public void gradient(
      int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope) {
    likelihood.gradientAmong(items, intercepts, slopes, rest, byIntercept, bySlope);
  }

  private Odds keep(int k, Cluster cluster) {
    focus = k;
    Odds odds = find(cluster.reference().items, cluster.intercepts(), cluster.coefficients());
    if (odds == latest && k < mostKept) {
      while (kept.size() <= k) {
        kept.add(new Odds(design));
      }
      latest = kept.set(k, odds);
    }
    return odds;
  }

  private Odds find(int[] items, double[] intercepts, double[] coefficients) {
    if (focus < kept.size() && kept.get(focus).isOf(items, intercepts, coefficients)) {
      return kept.get(focus);
    }
    if (!latest.isOf(items, intercepts, coefficients)) {
      latest.items = items;
      latest.intercepts = intercepts;
      latest.coefficients = coefficients.clone();
      latest.eventTerm = likelihood.odds(items, intercepts, coefficients, latest.rows);
    }
    return latest;
  }
}
