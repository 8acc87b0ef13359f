package org.centpart.model;

import java.util.Arrays;

/**
 * The risk sets at one outcome's event times. The rows are sorted by stratum and then by falling
 * exit time, and so are the sets. A set is therefore the one before it, plus a run of rows, minus
 * the rows that entered at or after its time.
 *
 * <p>That subtraction loses digits when the rows that are taken out dwarf those that stay. The loss
 * is bounded as the sums are formed, and where it could matter a segment tree forms them again by
 * additions alone.
 */
final class RiskSets {
  /** The rounding errors of a sum that the log-likelihood may lose in all, about 2e-10. */
  private static final double MOST_LOST = 1e6;

  /** The further rounding errors that it may lose with each set. */
  private static final double MOST_LOST_A_SET = 1e3;

  private final int size;
  private final int count;

  /** Whether a set is the first of its stratum. */
  private final boolean[] first;

  /** The rows that a set adds run from here to {@link #addTo}. */
  private final int[] addFrom;

  private final int[] addTo;

  /** The rows that entered late, by stratum and then by falling entry time. */
  private final int[] entrants;

  /** The part of {@link #entrants} that a set takes out runs from here to {@link #dropTo}. */
  private final int[] dropFrom;

  private final int[] dropTo;

  /**
   * Finds the sets. Each argument but {@code entrants} holds sorted keys of a stratum and a time.
   *
   * @param times the distinct event times
   * @param exits each row's exit
   * @param entries the entry of each of the {@code entrants}
   */
  RiskSets(long[] times, long[] exits, int[] entrants, long[] entries) {
    size = exits.length;
    count = times.length;
    this.entrants = entrants;
    first = new boolean[count];
    addFrom = new int[count];
    addTo = new int[count];
    dropFrom = new int[count];
    dropTo = new int[count];
    for (int k = 0; k < count; k++) {
      long stratum = SortKeys.withoutMinor(times[k]);
      first[k] = k == 0 || times[k - 1] < stratum;
      addFrom[k] = first[k] ? SortKeys.countBelow(exits, stratum) : addTo[k - 1];
      dropFrom[k] = first[k] ? SortKeys.countBelow(entries, stratum) : dropTo[k - 1];
      addTo[k] = SortKeys.countBelow(exits, times[k] + 1);
      dropTo[k] = SortKeys.countBelow(entries, times[k] + 1);
    }
  }

  int count() {
    return count;
  }

  /**
   * Writes the sum of the values over each set by running sums.
   *
   * @return for positive values, whether the sums can be trusted
   */
  boolean runningSums(double[] values, double[] sums) {
    double added = 0;
    double running = 0;
    double cancellation = 0;
    for (int k = 0; k < count; k++) {
      double run = sum(values, addFrom[k], addTo[k]);
      double dropped = 0;
      for (int e = dropFrom[k]; e < dropTo[k]; e++) {
        dropped += values[entrants[e]];
      }
      added = first[k] ? run : added + run;
      running = (first[k] ? 0 : running) + (run - dropped);
      sums[k] = running;
      if (entrants.length > 0) {
        cancellation += running > 0 ? added / running : Double.POSITIVE_INFINITY;
      }
    }
    return cancellation <= MOST_LOST + MOST_LOST_A_SET * count;
  }

  private static double sum(double[] values, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += values[i];
      s1 += values[i + 1];
      s2 += values[i + 2];
      s3 += values[i + 3];
    }
    for (; i < to; i++) {
      s0 += values[i];
    }
    return s0 + s1 + (s2 + s3);
  }

  /** Adds to each row its risk times the sum of the hazards of its sets, by running sums. */
  void addRunningHazards(double[] hazards, double[] risks, double[] out) {
    double cumulative = 0;
    for (int k = count - 1; k >= 0; k--) {
      cumulative += hazards[k];
      for (int i = addFrom[k], to = addTo[k]; i < to; i++) {
        out[i] += cumulative * risks[i];
      }
      for (int e = dropFrom[k]; e < dropTo[k]; e++) {
        out[entrants[e]] -= cumulative * risks[entrants[e]];
      }
      if (first[k]) {
        cumulative = 0;
      }
    }
  }

  /** A tree that does the work of the running sums without subtracting. */
  Tree tree() {
    return new Tree();
  }

  /** A segment tree whose leaves are the sets. The sets of a row are a range of the leaves. */
  final class Tree {
    private final int[] from = new int[size];
    private final int[] to = new int[size];

    private Tree() {
      int end = count;
      for (int k = count - 1; k >= 0; k--) {
        Arrays.fill(from, addFrom[k], addTo[k], k);
        Arrays.fill(to, addFrom[k], addTo[k], end);
        end = first[k] ? k : end;
      }
      for (int k = 0; k < count; k++) {
        for (int e = dropFrom[k]; e < dropTo[k]; e++) {
          to[entrants[e]] = k;
        }
      }
    }

    /** Writes the sum of the values over each set. */
    void sums(double[] values, double[] sums) {
      double[] nodes = new double[2 * count];
      for (int i = 0; i < size; i++) {
        for (int a = from[i] + count, b = to[i] + count; a < b; a >>= 1, b >>= 1) {
          if ((a & 1) == 1) {
            nodes[a++] += values[i];
          }
          if ((b & 1) == 1) {
            nodes[--b] += values[i];
          }
        }
      }
      for (int node = 2; node < nodes.length; node++) {
        nodes[node] += nodes[node >> 1];
      }
      System.arraycopy(nodes, count, sums, 0, count);
    }

    /** Adds to each row its risk times the sum of the hazards of its sets. */
    void addHazards(double[] hazards, double[] risks, double[] out) {
      double[] nodes = new double[2 * count];
      System.arraycopy(hazards, 0, nodes, count, count);
      for (int node = count - 1; node > 0; node--) {
        nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
      }
      for (int i = 0; i < size; i++) {
        double cumulative = 0;
        for (int a = from[i] + count, b = to[i] + count; a < b; a >>= 1, b >>= 1) {
          cumulative += (a & 1) == 1 ? nodes[a++] : 0;
          cumulative += (b & 1) == 1 ? nodes[--b] : 0;
        }
        out[i] += cumulative * risks[i];
      }
    }
  }
}
