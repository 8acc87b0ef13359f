package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** Solves the prior that is centered on the number of clusters among the known items. */
final class CountSolver implements Solver {
  private final Base base;
  private final Monitor monitor;
  private final int known;
  private final int[] order;
  private final SequentialAllocation unknown;
  private final double[] distances;
  private final DistanceLaw law;
  private SequentialAllocation allocation;
  private double allocationPsi = Double.NaN;

  CountSolver(Base base, CenterDistance distance, Monitor monitor) {
    this.base = base;
    this.monitor = monitor;
    known = distance.center(0).known();
    order = Solvers.knownFirst(distance.center(0), distance.items());
    unknown = SequentialAllocation.free(base, known, distance.items(), monitor);
    distances = new double[known + 1];
    double[] logWeights = logWeightsByCount();
    DistanceLaw.Builder builder = new DistanceLaw.Builder();
    for (int k = 1; k <= known; k++) {
      for (int m = 0; m < distance.centers(); m++) {
        distances[k] += Math.abs(k - distance.center(m).groups());
      }
      distances[k] /= distance.centers();
      builder.add(distances[k], logWeights[k] + unknown.logWeight(k), DistanceLaw.EXACT);
    }
    law = builder.build();
  }

  /** The generalised Stirling numbers: the base's summed weight for each number of clusters. */
  private double[] logWeightsByCount() {
    double[] row = new double[known + 1];
    Arrays.fill(row, Double.NEGATIVE_INFINITY);
    row[1] = base.logOpen(0);
    for (int placed = 1; placed < known; placed++) {
      monitor.check();
      for (int k = placed + 1; k >= 1; k--) {
        double join = k > placed ? row[k] : row[k] + Math.log(base.join(placed, k));
        row[k] = Counting.logSum(join, row[k - 1] + base.logOpen(k - 1));
      }
    }
    return row;
  }

  @Override
  public double logTotal(double psi) {
    return law.logTotal(psi);
  }

  @Override
  public int[][] draw(double psi, int count, Rng rng) {
    if (psi != allocationPsi) {
      double[] logLast = new double[known + 1];
      for (int k = 1; k <= known; k++) {
        double excess = Math.max(0, distances[k] - law.least());
        logLast[k] = unknown.logWeight(k) - CenteredPrior.penalty(psi, excess);
      }
      allocation = new SequentialAllocation(base, 0, known, logLast, monitor);
      allocationPsi = psi;
    }
    int[][] draws = new int[count][];
    for (int s = 0; s < count; s++) {
      monitor.check();
      int[] labels = new int[order.length];
      allocation.complete(labels, order, rng);
      unknown.complete(labels, order, rng);
      draws[s] = Partitions.canonical(labels);
    }
    return draws;
  }

  @Override
  public DistanceLaw law() {
    return law;
  }
}
