package org.centpart.model;

import java.util.Arrays;

/**
 * The patterns that the rows show in a run of binary columns, as a tree: a pattern is its parent
 * with one more column set, and pattern 0 has none set. A table with one multiplication per pattern
 * then gives each row's odds by one lookup, and a gradient flows back the same way.
 */
final class PatternTree {
  private int[] columns = new int[0];

  /** The patterns whose last column is {@code columns[k]} are those from {@code starts[k]}. */
  private int[] starts = {1};

  private final char[] parents;

  /** Each row's pattern. */
  final char[] codes;

  PatternTree(int rows, int mostPatterns) {
    parents = new char[mostPatterns];
    codes = new char[rows];
  }

  /** The length of a table: a power of two, so that a mask replaces the bounds check. */
  int tableLength() {
    return Integer.highestOneBit(2 * patterns() - 1);
  }

  int patterns() {
    return starts[columns.length];
  }

  /** Adds a column, given the rows in which it is set, unless that makes too many patterns. */
  boolean add(int column, int[] rows) {
    char[] children = new char[patterns()];
    int count = patterns();
    for (int row : rows) {
      if (children[codes[row]] == 0) {
        if (count == parents.length) {
          return false;
        }
        parents[count] = codes[row];
        children[codes[row]] = (char) count++;
      }
    }
    for (int row : rows) {
      codes[row] = children[codes[row]];
    }
    columns = Arrays.copyOf(columns, columns.length + 1);
    columns[columns.length - 1] = column;
    starts = Arrays.copyOf(starts, starts.length + 1);
    starts[columns.length] = count;
    return true;
  }

  /** Writes, for each pattern, the product of the factors of the columns that it has set. */
  void products(double[] factors, double[] table) {
    int mask = table.length - 1;
    table[0] = 1;
    for (int k = 0; k < columns.length; k++) {
      double factor = factors[columns[k]];
      for (int pattern = starts[k], end = starts[k + 1]; pattern < end; pattern++) {
        table[pattern] = factor * table[parents[pattern] & mask];
      }
    }
  }

  /** Writes each column's total over the patterns that have it set, and clears the table. */
  void drain(double[] table, double[] totals) {
    int mask = table.length - 1;
    for (int k = columns.length - 1; k >= 0; k--) {
      double total = 0;
      for (int pattern = starts[k], end = starts[k + 1]; pattern < end; pattern++) {
        double value = table[pattern];
        table[parents[pattern] & mask] += value;
        total += value;
      }
      totals[columns[k]] = total;
    }
    Arrays.fill(table, 0, patterns(), 0);
  }

  /** Multiplies each row's odds by its entry of a table. */
  static void gather(char[] codes, double[] table, double[] odds, int n) {
    int mask = table.length - 1;
    for (int j = 0; j < n; j++) {
      odds[j] *= table[codes[j] & mask];
    }
  }

  /** Multiplies each row's odds by its entries of the three tables from {@code first}. */
  static void gatherThree(char[][] codes, double[][] tables, int first, double[] odds, int n) {
    char[] a = codes[first];
    char[] b = codes[first + 1];
    char[] c = codes[first + 2];
    double[] x = tables[first];
    double[] y = tables[first + 1];
    double[] z = tables[first + 2];
    for (int j = 0; j < n; j++) {
      odds[j] *= x[a[j] & (x.length - 1)] * y[b[j] & (y.length - 1)] * z[c[j] & (z.length - 1)];
    }
  }

  /** Adds each row's value to its entry of a table. */
  static void scatter(char[] codes, double[] table, double[] values, int n) {
    int mask = table.length - 1;
    for (int j = 0; j < n; j++) {
      table[codes[j] & mask] += values[j];
    }
  }

  /** Adds each row's value to its entries of the three tables from {@code first}. */
  static void scatterThree(char[][] codes, double[][] tables, int first, double[] values, int n) {
    char[] a = codes[first];
    char[] b = codes[first + 1];
    char[] c = codes[first + 2];
    double[] x = tables[first];
    double[] y = tables[first + 1];
    double[] z = tables[first + 2];
    for (int j = 0; j < n; j++) {
      double value = values[j];
      x[a[j] & (x.length - 1)] += value;
      y[b[j] & (y.length - 1)] += value;
      z[c[j] & (z.length - 1)] += value;
    }
  }
}
