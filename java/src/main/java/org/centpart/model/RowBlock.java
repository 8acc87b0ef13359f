package org.centpart.model;

import java.util.Arrays;

/** The deviations of a run of distinct rows, few enough for a pass to stay in the first cache. */
final class RowBlock {
  static final int MOST_ROWS = 512;

  final int size;
  final double[] weights;

  /** Where each run of equal weights ends. */
  final int[] runEnds;

  /** One array for each dense column. */
  final double[][] dense;

  /** The rows' patterns in each group of trees. */
  final long[][] codes;

  /** The entries of the sparse columns, column by column. */
  final Entries byColumn;

  /** The entries of the sparse and binary columns, row by row, in the order of the columns. */
  final Entries byRow;

  /** A compressed sparse matrix: line k has the entries from {@code starts[k]}. */
  static final class Entries {
    final int[] starts;
    final int[] positions;
    final double[] values;

    private Entries(int[] starts) {
      this.starts = starts;
      positions = new int[starts[starts.length - 1]];
      values = new double[positions.length];
    }

    /** The inner product of a line and a vector. */
    double dot(int line, double[] vector) {
      double sum = 0;
      for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
        sum += values[e] * vector[positions[e]];
      }
      return sum;
    }

    /** Adds a multiple of a line to a vector. */
    void addScaled(int line, double scale, double[] vector) {
      for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
        vector[positions[e]] += scale * values[e];
      }
    }
  }

  RowBlock(
      double[][] values,
      Columns columns,
      PatternGroup[] groups,
      DistinctRows distinct,
      int from,
      int to) {
    size = to - from;
    weights = Arrays.copyOfRange(distinct.weights, from, to);
    runEnds = runEnds(weights);
    int[] rows = Arrays.copyOfRange(distinct.rows, from, to);
    dense = new double[columns.dense.length][size];
    for (int d = 0; d < dense.length; d++) {
      int c = columns.dense[d];
      for (int j = 0; j < size; j++) {
        dense[d][j] = values[c][rows[j]] - columns.base[c];
      }
    }
    codes = new long[groups.length][];
    for (int g = 0; g < groups.length; g++) {
      codes[g] = groups[g].codes(from, to);
    }
    byColumn = byColumn(values, columns, columns.sparse, rows);
    int[] mostlyZero = Arrays.copyOf(columns.sparse, columns.count() - dense.length);
    System.arraycopy(columns.binary, 0, mostlyZero, columns.sparse.length, columns.binary.length);
    Arrays.sort(mostlyZero);
    byRow = transpose(byColumn(values, columns, mostlyZero, rows), mostlyZero, size);
  }

  /** The positions among {@code rows} at which a column differs from its base. */
  static int[] exceptions(double[] column, double base, int[] rows) {
    int[] found = new int[rows.length + 1];
    int count = 0;
    for (int j = 0; j < rows.length; j++) {
      found[count] = j;
      count += column[rows[j]] != base ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  private static int[] runEnds(double[] weights) {
    int[] ends = new int[weights.length];
    int runs = 0;
    for (int j = 1; j <= weights.length; j++) {
      if (j == weights.length || weights[j] != weights[j - 1]) {
        ends[runs++] = j;
      }
    }
    return Arrays.copyOf(ends, runs);
  }

  private static Entries byColumn(double[][] values, Columns columns, int[] chosen, int[] rows) {
    int[][] found = new int[chosen.length][];
    int[] starts = new int[chosen.length + 1];
    for (int k = 0; k < chosen.length; k++) {
      found[k] = exceptions(values[chosen[k]], columns.base[chosen[k]], rows);
      starts[k + 1] = starts[k] + found[k].length;
    }
    Entries entries = new Entries(starts);
    for (int k = 0; k < chosen.length; k++) {
      int e = starts[k];
      for (int j : found[k]) {
        entries.positions[e] = j;
        entries.values[e++] = values[chosen[k]][rows[j]] - columns.base[chosen[k]];
      }
    }
    return entries;
  }

  private static Entries transpose(Entries byColumn, int[] chosen, int size) {
    int[] starts = new int[size + 1];
    for (int j : byColumn.positions) {
      starts[j + 1]++;
    }
    for (int j = 0; j < size; j++) {
      starts[j + 1] += starts[j];
    }
    Entries entries = new Entries(starts);
    int[] next = starts.clone();
    for (int k = 0; k < chosen.length; k++) {
      for (int e = byColumn.starts[k]; e < byColumn.starts[k + 1]; e++) {
        int place = next[byColumn.positions[e]]++;
        entries.positions[place] = chosen[k];
        entries.values[place] = byColumn.values[e];
      }
    }
    return entries;
  }
}
