package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.Partitions;
import org.centpart.runtime.LimitException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Solves a prior whose distance is a sum over clusters, which makes it a product partition model.
 *
 * <p>Let z(r) sum over the partitions of a set with counts r, and w(n) be the weight of a cluster
 * with counts n, each divided by the factorials of its counts. Taking out the cluster of one item
 * of class a gives r_a z(r) = sum over n of n_a w(n) z(r - n). Draws walk this backwards.
 */
final class BlockRecursion implements Solver {
  /** Beyond this, rounding in psi times a distance would show in the result. */
  static final double LARGEST_PSI = 1e7;

  private static final double[] DECAY = new double[64];

  static {
    for (int k = 0; k < DECAY.length; k++) {
      DECAY[k] = Math.exp(-k);
    }
  }

  private final Base base;
  private final BlockTable table;
  private final Monitor monitor;
  private final double[] terms;
  private final double[] logWeights;
  private final double logFactorials;
  private final Wide weights;
  private final Wide[] sums;
  private double solvedPsi = Double.NaN;

  // The clusters that can be taken out of one set, as runs of consecutive indices.
  private final int[] counts;
  private final int[] runStarts;
  private final int[] runFactors;
  private int runs;
  private int runLength;
  private int pivotCount;

  BlockRecursion(Base base, BlockTable table, Monitor monitor) {
    this.base = base;
    this.table = table;
    this.monitor = monitor;
    terms = table.clusterTerms(monitor);
    logWeights = table.logFactorials();
    logFactorials = logWeights[table.sets() - 1];
    double[] logGrowth = base.logGrowth(table.distance().items());
    for (int set = 0; set < logWeights.length; set++) {
      logWeights[set] = logGrowth[table.size(set)] - logWeights[set];
    }
    weights = new Wide(table.sets());
    sums = new Wide[table.layers()];
    for (int layer = 0; layer < sums.length; layer++) {
      sums[layer] = new Wide(table.sets());
      sums[layer].set(0, 0);
    }
    counts = new int[table.classes().length];
    runStarts = new int[table.sets()];
    runFactors = new int[table.sets()];
  }

  @Override
  public double logTotal(double psi) {
    if (psi > LARGEST_PSI) {
      double half = logTotal(LARGEST_PSI / 2);
      double limit = logTotal(LARGEST_PSI);
      if (Math.abs(limit - half) > 1e-6) {
        throw new LimitException(
            "A `psi` above 1e7 is too large to compute with for this center and these weights.");
      }
      return limit;
    }
    if (psi != solvedPsi) {
      solve(psi);
    }
    return sums[0].log(table.sets() - 1) + logFactorials - psi * table.distance().constantTerm();
  }

  private void solve(double psi) {
    for (int set = 1; set < table.sets(); set++) {
      int same = table.representative(set);
      if (same < set) {
        weights.copy(same, set);
      } else {
        weights.set(set, logWeights[set] - psi * terms[set]);
      }
    }
    // A layer is the number of clusters taken out already. With one layer it does not matter.
    for (int layer = Math.max(0, sums.length - 2); layer >= 0; layer--) {
      int largest = table.distance().items() - layer;
      int first = layer == 0 && sums.length > 1 ? table.sets() - 1 : 1;
      for (int set = first; set < table.sets(); set++) {
        int same = table.representative(set);
        if (same < set) {
          sums[layer].copy(same, set);
        } else if (table.size(set) <= largest) {
          listRuns(set);
          double logSum = logSum(set, after(layer));
          sums[layer].set(set, logSum + base.logOpen(layer) - Math.log(pivotCount));
        }
      }
    }
    solvedPsi = psi;
  }

  private Wide after(int clusters) {
    return sums[Math.min(clusters + 1, sums.length - 1)];
  }

  /** Lists the clusters that hold an item of the set's last class, the pivot. */
  private void listRuns(int set) {
    monitor.check();
    table.counts(set, counts);
    int pivot = counts.length - 1;
    while (counts[pivot] == 0) {
      pivot--;
    }
    pivotCount = counts[pivot];
    runLength = pivot == 0 ? 1 : counts[0] + 1;
    for (runs = 0; runs < pivotCount; runs++) {
      runStarts[runs] = (runs + 1) * table.stride(pivot);
      runFactors[runs] = runs + 1;
    }
    for (int c = 1; c < pivot; c++) {
      int before = runs;
      for (int k = 0; k < before * counts[c]; k++) {
        runStarts[runs] = runStarts[k] + table.stride(c);
        runFactors[runs++] = runFactors[k];
      }
    }
  }

  private double logSum(int set, Wide rest) {
    long top = Integer.MIN_VALUE / 2;
    double sum = 0;
    for (int run = 0; run < runs; run++) {
      double factor = runFactors[run];
      int end = runStarts[run] + runLength;
      for (int cluster = runStarts[run]; cluster < end; cluster++) {
        long below = top - weights.exponents[cluster] - rest.exponents[set - cluster];
        if (below < 0) {
          sum = -below < DECAY.length ? sum * DECAY[(int) -below] : 0;
          top -= below;
          below = 0;
        }
        if (below < DECAY.length) {
          sum += factor * weights.digits[cluster] * rest.digits[set - cluster] * DECAY[(int) below];
        }
      }
    }
    return top + Math.log(sum);
  }

  /** All draws take out a cluster in each round, so those at one set share its running sums. */
  @Override
  public int[][] draw(double psi, int count, Rng rng) {
    logTotal(psi);
    int[][] classes = table.classes();
    int width = classes.length;
    int[][] draws = new int[count][table.distance().items()];
    int[] left = new int[count * width];
    long[] queue = new long[count];
    for (int s = 0; s < count; s++) {
      for (int c = 0; c < width; c++) {
        left[s * width + c] = classes[c].length;
      }
      queue[s] = (long) (table.sets() - 1) << Integer.SIZE | s;
    }
    double[] running = new double[table.sets()];
    int[] owners = new int[width];
    int waiting = count;
    for (int label = 0; waiting > 0; label++) {
      Arrays.sort(queue, 0, waiting);
      int listed = 0;
      int kept = 0;
      for (int k = 0; k < waiting; k++) {
        int set = (int) (queue[k] >>> Integer.SIZE);
        int s = (int) queue[k];
        if (set != listed) {
          cumulate(set, after(label), running);
          listed = set;
        }
        int picked = Solvers.pick(running, runs * runLength, rng);
        table.counts(runStarts[picked / runLength] + picked % runLength, counts);
        table.sort(left, s * width, owners);
        for (int c = 0; c < width; c++) {
          for (int taken = 0; taken < counts[c]; taken++) {
            draws[s][classes[owners[c]][--left[s * width + owners[c]]]] = label;
          }
        }
        long rest = table.sort(left, s * width, owners);
        if (rest > 0) {
          queue[kept++] = rest << Integer.SIZE | s;
        }
      }
      waiting = kept;
    }
    for (int s = 0; s < count; s++) {
      Solvers.shuffleWithin(draws[s], classes, rng);
      draws[s] = Partitions.canonical(draws[s]);
    }
    return draws;
  }

  private void cumulate(int set, Wide rest, double[] running) {
    listRuns(set);
    long top = (long) Math.floor(logSum(set, rest)) + 1;
    double sum = 0;
    for (int run = 0; run < runs; run++) {
      for (int k = 0; k < runLength; k++) {
        int cluster = runStarts[run] + k;
        long below = top - weights.exponents[cluster] - rest.exponents[set - cluster];
        if (below < DECAY.length) {
          double digits = weights.digits[cluster] * rest.digits[set - cluster];
          sum += runFactors[run] * digits * DECAY[(int) below];
        }
        running[run * runLength + k] = sum;
      }
    }
  }

  @Override
  public DistanceLaw law() {
    return null;
  }

  /**
   * Numbers of any size, as digits times e to a whole power. They are as safe from overflow as
   * logs, but a term of a sum costs no call of exp.
   */
  private static final class Wide {
    private final double[] digits;
    private final int[] exponents;

    Wide(int length) {
      digits = new double[length];
      exponents = new int[length];
      Arrays.fill(exponents, Integer.MIN_VALUE);
    }

    void set(int index, double log) {
      exponents[index] = (int) Math.floor(log);
      digits[index] = Math.exp(log - exponents[index]);
    }

    void copy(int from, int to) {
      digits[to] = digits[from];
      exponents[to] = exponents[from];
    }

    double log(int index) {
      return exponents[index] + Math.log(digits[index]);
    }
  }
}
