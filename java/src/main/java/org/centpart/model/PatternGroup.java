package org.centpart.model;

import java.util.ArrayList;
import java.util.List;

/**
 * Up to four {@link PatternTree}s that share a table. A row's four places in it are packed into one
 * long, since a pass is limited by its number of loads.
 */
final class PatternGroup {
  private static final int LANES = 4;

  /** Larger trees would miss the processor's caches more than they save lookups. */
  private static final int MOST_PATTERNS = 2048;

  // Measured costs, against that of a row's lookup in a full group.
  private static final double LONE_LOOKUP = 1.8;
  private static final double PATTERN = 2;

  /** The length of the table: a power of two, so that a mask replaces the bounds check. */
  final int tableLength;

  private final PatternTree[] trees;
  private final int[] offsets;

  private PatternGroup(List<PatternTree> members) {
    trees = members.toArray(new PatternTree[0]);
    offsets = new int[trees.length + 1];
    for (int t = 0; t < trees.length; t++) {
      offsets[t + 1] = offsets[t] + trees[t].patterns();
    }
    tableLength = Integer.highestOneBit(2 * offsets[trees.length] - 1);
  }

  /**
   * The cheapest of a few layouts of some binary columns.
   *
   * @param sets for each column, the rows in which it is set
   */
  static PatternGroup[] plan(int[] columns, int[][] sets, int rows, double rowsPerPass) {
    List<PatternTree> best = List.of();
    double least = Double.POSITIVE_INFINITY;
    double patterns = Math.min(MOST_PATTERNS, Math.max(32, rowsPerPass / 3));
    for (int trial = 0; trial < 4; trial++, patterns *= 0.7) {
      List<PatternTree> trees = grow(columns, sets, rows, (int) patterns);
      double cost = rowsPerPass * (trees.size() + (LONE_LOOKUP - 1) * (trees.size() % LANES));
      for (PatternTree tree : trees) {
        cost += PATTERN * tree.patterns();
      }
      if (cost < least) {
        least = cost;
        best = trees;
      }
    }
    PatternGroup[] groups = new PatternGroup[(best.size() + LANES - 1) / LANES];
    for (int g = 0; g < groups.length; g++) {
      groups[g] = new PatternGroup(best.subList(g * LANES, Math.min(best.size(), (g + 1) * LANES)));
    }
    return groups;
  }

  private static List<PatternTree> grow(int[] columns, int[][] sets, int rows, int patterns) {
    List<PatternTree> trees = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      if (trees.isEmpty() || !trees.get(trees.size() - 1).add(columns[k], sets[k])) {
        PatternTree tree = new PatternTree(rows, patterns);
        tree.add(columns[k], sets[k]);
        trees.add(tree);
      }
    }
    return trees;
  }

  /** The packed places of a run of rows. */
  long[] codes(int from, int to) {
    long[] codes = new long[to - from];
    for (int t = 0; t < trees.length; t++) {
      for (int j = 0; j < codes.length; j++) {
        codes[j] |= (long) (offsets[t] + trees[t].codes[from + j]) << (16 * t);
      }
    }
    return codes;
  }

  void products(double[] factors, double[] table) {
    for (int t = 0; t < trees.length; t++) {
      trees[t].products(factors, table, offsets[t]);
    }
  }

  void drain(double[] table, double[] totals) {
    for (int t = 0; t < trees.length; t++) {
      trees[t].drain(table, offsets[t], totals);
    }
  }

  /** Multiplies each row's odds by its entries of the table. */
  void gather(long[] codes, double[] table, double[] odds) {
    int mask = table.length - 1;
    if (trees.length == LANES) {
      for (int j = 0; j < codes.length; j++) {
        long code = codes[j];
        double first = table[(int) code & mask] * table[(int) (code >>> 16) & mask];
        odds[j] *= first * (table[(int) (code >>> 32) & mask] * table[(int) (code >>> 48) & mask]);
      }
      return;
    }
    for (int shift = 0; shift < 16 * trees.length; shift += 16) {
      for (int j = 0; j < codes.length; j++) {
        odds[j] *= table[(int) (codes[j] >>> shift) & mask];
      }
    }
  }

  /** Adds each row's value to its entries of the table. */
  void scatter(long[] codes, double[] table, double[] values) {
    int mask = table.length - 1;
    if (trees.length == LANES) {
      for (int j = 0; j < codes.length; j++) {
        long code = codes[j];
        double value = values[j];
        table[(int) code & mask] += value;
        table[(int) (code >>> 16) & mask] += value;
        table[(int) (code >>> 32) & mask] += value;
        table[(int) (code >>> 48) & mask] += value;
      }
      return;
    }
    for (int shift = 0; shift < 16 * trees.length; shift += 16) {
      for (int j = 0; j < codes.length; j++) {
        table[(int) (codes[j] >>> shift) & mask] += values[j];
      }
    }
  }
}
