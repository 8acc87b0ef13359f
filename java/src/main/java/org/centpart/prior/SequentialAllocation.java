package org.centpart.prior;

import org.centpart.partition.Counting;
import org.centpart.runtime.Heap;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Allocates a run of items by the base's rule, given a last weight that depends on the number of
 * clusters. Only that number matters to what is still to come, so the sums fit in a small table.
 */
final class SequentialAllocation {
  private final Base base;
  private final int from;
  private final double[][] logRest;

  /** Allocates the items from {@code from} up to {@code to}; {@code logLast} has to + 1 entries. */
  SequentialAllocation(Base base, int from, int to, double[] logLast, Monitor monitor) {
    this.base = base;
    this.from = from;
    Heap.require(4.0 * (to - from) * (to + from), "The prior's table");
    logRest = new double[to - from + 1][];
    logRest[to - from] = logLast;
    for (int placed = to - 1; placed >= from; placed--) {
      monitor.check();
      double[] next = logRest[placed + 1 - from];
      double[] row = new double[placed + 1];
      for (int k = 0; k <= placed; k++) {
        double join = k == 0 ? Double.NEGATIVE_INFINITY : Math.log(base.join(placed, k)) + next[k];
        row[k] = Counting.logSum(join, base.logOpen(k) + next[k + 1]);
      }
      logRest[placed - from] = row;
    }
  }

  /** Allocates the items from {@code from} up to {@code to} by the base alone. */
  static SequentialAllocation free(Base base, int from, int to, Monitor monitor) {
    return new SequentialAllocation(base, from, to, new double[to + 1], monitor);
  }

  /** The log of the summed weight of all ways to allocate the run beside so many clusters. */
  double logWeight(int clusters) {
    return logRest[0][clusters];
  }

  /** Draws the labels of the run, given those before it in this order, which count from 0. */
  void complete(int[] labels, int[] order, Rng rng) {
    int[] sizes = new int[labels.length];
    int clusters = 0;
    for (int k = 0; k < from; k++) {
      sizes[labels[order[k]]]++;
      clusters = Math.max(clusters, labels[order[k]] + 1);
    }
    for (int step = 0; step + 1 < logRest.length; step++) {
      double logOpen = base.logOpen(clusters) + logRest[step + 1][clusters + 1];
      int label = 0;
      if (-rng.exponential() <= logOpen - logRest[step][clusters]) {
        label = clusters++;
      } else {
        double left = rng.uniform() * base.join(from + step, clusters) - base.join(sizes[0], 1);
        while (left >= 0 && label < clusters - 1) {
          left -= base.join(sizes[++label], 1);
        }
      }
      labels[order[from + step]] = label;
      sizes[label]++;
    }
  }
}
