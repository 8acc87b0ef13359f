package org.centpart.model;

import java.util.Arrays;

/** The rows of each group, with identical ones merged into a weight, in order of that weight. */
final class DistinctRows {
  /** The rows that stand for the others, group after group. */
  final int[] rows;

  final double[] weights;

  /** Where each group starts in {@link #rows}, and where the last ends. */
  final int[] starts;

  DistinctRows(double[][] columns, int[] group, int groups, double[] rowWeights) {
    double[] merged = merge(columns, group, rowWeights);
    starts = new int[groups + 1];
    for (int row = 0; row < group.length; row++) {
      starts[group[row] + 1] += merged[row] > 0 ? 1 : 0;
    }
    for (int g = 0; g < groups; g++) {
      starts[g + 1] += starts[g];
    }
    // A weight's leading bits and the row make one key, which sorts without boxing.
    long[] keys = new long[starts[groups]];
    int[] next = starts.clone();
    for (int row = 0; row < group.length; row++) {
      if (merged[row] > 0) {
        keys[next[group[row]]++] = (long) Float.floatToIntBits((float) merged[row]) << 32 | row;
      }
    }
    for (int g = 0; g < groups; g++) {
      Arrays.sort(keys, starts[g], starts[g + 1]);
    }
    rows = new int[keys.length];
    weights = new double[keys.length];
    for (int k = 0; k < keys.length; k++) {
      rows[k] = (int) keys[k];
      weights[k] = merged[rows[k]];
    }
  }

  /** Gives the first of each set of identical rows their total weight, and the others 0. */
  private static double[] merge(double[][] columns, int[] group, double[] rowWeights) {
    long[] hashes = new long[group.length];
    for (int row = 0; row < group.length; row++) {
      hashes[row] = mix(group[row]);
    }
    for (double[] column : columns) {
      addToHashes(column, hashes);
    }
    int[] table = new int[4 * Integer.highestOneBit(group.length + 1)];
    Arrays.fill(table, -1);
    double[] merged = new double[group.length];
    for (int row = 0; row < group.length; row++) {
      int slot = (int) (hashes[row] >>> 20) & (table.length - 1);
      while (table[slot] >= 0
          && !(hashes[table[slot]] == hashes[row] && same(columns, group, table[slot], row))) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] < 0) {
        table[slot] = row;
      }
      merged[table[slot]] += rowWeights[row];
    }
    return merged;
  }

  private static void addToHashes(double[] column, long[] hashes) {
    for (int row = 0; row < hashes.length; row++) {
      hashes[row] = mix(hashes[row] ^ Double.doubleToRawLongBits(column[row]));
    }
  }

  private static long mix(long bits) {
    return (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L + 1;
  }

  private static boolean same(double[][] columns, int[] group, int a, int b) {
    for (double[] column : columns) {
      if (column[a] != column[b]) {
        return false;
      }
    }
    return group[a] == group[b];
  }
}
