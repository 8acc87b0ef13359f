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

  /** Writes, from an offset, each pattern's product of the factors of the columns it has set. */
  void products(double[] factors, double[] table, int offset) {
    int mask = table.length - 1;
    table[offset] = 1;
    for (int k = 0; k < columns.length; k++) {
      double factor = factors[columns[k]];
      for (int pattern = starts[k], end = starts[k + 1]; pattern < end; pattern++) {
        table[offset + pattern] = factor * table[(offset + parents[pattern]) & mask];
      }
    }
  }

  /** Writes each column's total over the patterns that have it set, and clears their entries. */
  void drain(double[] table, int offset, double[] totals) {
    int mask = table.length - 1;
    for (int k = columns.length - 1; k >= 0; k--) {
      double total = 0;
      for (int pattern = starts[k], end = starts[k + 1]; pattern < end; pattern++) {
        double value = table[offset + pattern];
        table[(offset + parents[pattern]) & mask] += value;
        total += value;
      }
      totals[columns[k]] = total;
    }
    Arrays.fill(table, offset, offset + patterns(), 0);
  }
}
