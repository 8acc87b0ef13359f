package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.Center;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.runtime.LimitException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** Chooses the exact method that suits a prior, and holds what the methods share. */
final class Solvers {
  /** The most terms of one pass of the recursion: a few seconds. */
  static final double MOST_TERMS = 2e9;

  private static final int MOST_FOR_COUNT = 3000;
  private static final int MOST_FOR_SIZES = 50;
  private static final int MOST_LISTED = 10;

  private Solvers() {}

  /** A solver that serves at least this prior's own psi, or null if the prior is too large. */
  static Solver at(CenteredPrior prior, Monitor monitor) {
    if (Double.isInfinite(prior.psi()) && prior.distance().metric() != Metric.COUNT) {
      return OrbitSolver.ofCenter(prior.base(), prior.distance(), monitor);
    }
    double mostTerms = prior.learnsPsi() ? prior.psiPrior().mostTerms() : MOST_TERMS;
    return of(prior.base(), prior.distance(), mostTerms, monitor);
  }

  /** A solver for every finite psi, or null if there is none within so many terms a pass. */
  static Solver of(Base base, CenterDistance distance, double mostTerms, Monitor monitor) {
    if (distance.metric().isAdditive()) {
      BlockTable table = BlockTable.of(base, distance, mostTerms, monitor);
      return table == null ? null : new BlockRecursion(base, table, monitor);
    }
    if (!knowSameItems(distance)) {
      return distance.items() <= MOST_LISTED ? OrbitSolver.ofAll(base, distance, monitor) : null;
    }
    if (distance.metric() == Metric.COUNT) {
      return distance.items() <= MOST_FOR_COUNT ? new CountSolver(base, distance, monitor) : null;
    }
    boolean small = distance.center(0).known() <= MOST_FOR_SIZES;
    return small ? OrbitSolver.ofSizes(base, distance, monitor) : null;
  }

  static LimitException tooLarge(String consequence) {
    return new LimitException(
        "The center has too many items or groups for an exact calculation. " + consequence);
  }

  private static boolean knowSameItems(CenterDistance distance) {
    for (int m = 1; m < distance.centers(); m++) {
      for (int i = 0; i < distance.items(); i++) {
        if ((distance.center(m).group(i) < 0) != (distance.center(0).group(i) < 0)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The items, the known ones first. */
  static int[] knownFirst(Center center, int items) {
    int[] order = new int[items];
    int known = 0;
    int unknown = center.known();
    for (int i = 0; i < items; i++) {
      order[center.group(i) >= 0 ? known++ : unknown++] = i;
    }
    return order;
  }

  /** Shuffles the labels within each class of items. */
  static void shuffleWithin(int[] labels, int[][] classes, Rng rng) {
    for (int[] members : classes) {
      for (int k = members.length - 1; k > 0; k--) {
        int other = members[rng.nextInt(k + 1)];
        int label = labels[other];
        labels[other] = labels[members[k]];
        labels[members[k]] = label;
      }
    }
  }

  /** The running sums of weights given by their logs, on the scale of the largest. */
  static double[] cumulate(double[] logWeights) {
    double top = Arrays.stream(logWeights).max().orElseThrow();
    double[] sums = new double[logWeights.length];
    double sum = 0;
    for (int k = 0; k < sums.length; k++) {
      sum += Math.exp(logWeights[k] - top);
      sums[k] = sum;
    }
    return sums;
  }

  /** A random index below {@code count}, from running sums of weights. */
  static int pick(double[] sums, int count, Rng rng) {
    double target = rng.uniform() * sums[count - 1];
    int low = 0;
    int high = count - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sums[middle] > target) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
