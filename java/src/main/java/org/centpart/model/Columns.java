package org.centpart.model;

import java.util.Arrays;

/**
 * How each column is stored. A value is split into the column's base and a deviation from it, so
 * that most deviations of a binary or sparse column are 0 and those of a dense one are centered.
 */
final class Columns {
  /** A column with this share of equal values is cheaper to store by its exceptions. */
  private static final double SPARSE_SHARE = 0.85;

  /** Where exp is needed anyway, so few binary columns are cheaper as dense ones. */
  private static final int FEW_BINARY = 3;

  final double[] base;

  /** Each column's least deviation, at most 0. */
  final double[] least;

  /** Each column's greatest deviation, at least 0. */
  final double[] greatest;

  final int[] dense;
  final int[] sparse;
  final int[] binary;

  private enum Kind {
    DENSE,
    SPARSE,
    BINARY
  }

  Columns(double[][] values) {
    base = new double[values.length];
    least = new double[values.length];
    greatest = new double[values.length];
    Kind[] kinds = new Kind[values.length];
    for (int c = 0; c < values.length; c++) {
      kinds[c] = inspect(values[c], c);
    }
    int[] twoValued = select(kinds, Kind.BINARY);
    if (twoValued.length <= FEW_BINARY && twoValued.length < values.length) {
      for (int c : twoValued) {
        kinds[c] = Kind.DENSE;
      }
    }
    dense = select(kinds, Kind.DENSE);
    sparse = select(kinds, Kind.SPARSE);
    binary = select(kinds, Kind.BINARY);
  }

  int count() {
    return base.length;
  }

  /** The one deviation of a binary column that is not 0. */
  double step(int column) {
    return least[column] + greatest[column];
  }

  private Kind inspect(double[] column, int c) {
    if (column.length == 0) {
      return Kind.BINARY;
    }
    double usual = majority(column);
    double low = usual;
    double high = usual;
    double total = 0;
    for (double value : column) {
      low = value < low ? value : low;
      high = value > high ? value : high;
      total += value;
    }
    Kind kind = Kind.DENSE;
    if (low == high || occurrences(column, low) + occurrences(column, high) == column.length) {
      kind = Kind.BINARY;
    } else if (occurrences(column, usual) >= SPARSE_SHARE * column.length) {
      kind = Kind.SPARSE;
    }
    base[c] = kind == Kind.DENSE ? total / column.length : usual;
    least[c] = Math.min(0, low - base[c]);
    greatest[c] = Math.max(0, high - base[c]);
    return kind;
  }

  /** The value that most entries have, if there is one (Boyer and Moore's vote). */
  private static double majority(double[] column) {
    double candidate = 0;
    int lead = 0;
    for (double value : column) {
      if (lead == 0) {
        candidate = value;
      }
      lead += value == candidate ? 1 : -1;
    }
    return candidate;
  }

  private static int occurrences(double[] column, double wanted) {
    int count = 0;
    for (double value : column) {
      count += value == wanted ? 1 : 0;
    }
    return count;
  }

  private static int[] select(Kind[] kinds, Kind wanted) {
    int[] chosen = new int[kinds.length];
    int count = 0;
    for (int c = 0; c < kinds.length; c++) {
      if (kinds[c] == wanted) {
        chosen[count++] = c;
      }
    }
    return Arrays.copyOf(chosen, count);
  }
}
