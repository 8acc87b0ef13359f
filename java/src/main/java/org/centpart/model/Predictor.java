package org.centpart.model;

import java.util.Arrays;

/**
 * The product of a design and one cluster's coefficients, a block at a time, and the transposed
 * product that gives a gradient. It holds a thread's work space.
 */
final class Predictor {
  /** Two exponentials of at most this magnitude have a finite product. */
  private static final double SAFE_EXPONENT = 350;

  /** The coefficients, with 1 for an offset. */
  final double[] coefficients;

  /** Each item's intercept at the columns' bases. */
  final double[] intercepts;

  /** The exponentials of the intercepts. */
  final double[] scales;

  /** The loaded block's exp(x'b) if {@link #bounded}, else its x'b. */
  final double[] rows = new double[RowBlock.MOST_ROWS];

  /** Whether no row's odds can overflow. */
  boolean bounded;

  private final Design design;
  private final Columns columns;
  private final double[] factors;
  private final double[][] products;
  private final double[][] patternTotals;
  private final double[] totals;
  private boolean polynomial;

  Predictor(Design design) {
    this.design = design;
    columns = design.columns;
    coefficients = new double[columns.count()];
    Arrays.fill(coefficients, 1);
    intercepts = new double[design.items()];
    scales = new double[design.items()];
    factors = new double[columns.count()];
    totals = new double[columns.count()];
    products = new double[design.groups.length][];
    patternTotals = new double[design.groups.length][];
    for (int g = 0; g < products.length; g++) {
      products[g] = new double[design.groups[g].tableLength];
      patternTotals[g] = new double[products[g].length];
    }
  }

  /** Leaves the offset out of every later linear predictor. */
  void dropOffset() {
    Arrays.fill(coefficients, design.terms(), coefficients.length, 0);
  }

  /** Takes a cluster's parameters. */
  void set(double[] itemIntercepts, double[] slopes) {
    System.arraycopy(slopes, 0, coefficients, 0, design.terms());
    double shift = Kernels.dot(coefficients, columns.base, coefficients.length);
    double smooth = reach(columns.dense) + reach(columns.sparse);
    polynomial = smooth <= Kernels.EXP_RANGE;
    bounded = smooth + reach(columns.binary) <= SAFE_EXPONENT;
    for (int k = 0; k < itemIntercepts.length; k++) {
      intercepts[k] = itemIntercepts[k] + shift;
      scales[k] = Math.exp(intercepts[k]);
      bounded &= intercepts[k] <= SAFE_EXPONENT;
    }
    for (int c : columns.binary) {
      factors[c] = Math.exp(coefficients[c] * columns.step(c));
    }
    for (int g = 0; g < products.length; g++) {
      design.groups[g].products(factors, products[g]);
    }
  }

  /** The most that some columns can add to, or take from, a row's linear predictor. */
  private double reach(int[] chosen) {
    double up = 0;
    double down = 0;
    for (int c : chosen) {
      double low = coefficients[c] * columns.least[c];
      double high = coefficients[c] * columns.greatest[c];
      up += Math.max(low, high);
      down -= Math.min(low, high);
    }
    return Math.max(up, down);
  }

  /** Fills {@link #rows}. */
  void load(RowBlock block) {
    int n = block.size;
    if (!bounded) {
      loadDense(block);
      for (int j = 0; j < n; j++) {
        rows[j] += block.byRow.dot(j, coefficients);
      }
      return;
    }
    if (columns.binary.length == columns.count()) {
      Arrays.fill(rows, 0, n, 1);
    } else {
      loadDense(block);
      for (int s = 0; s < columns.sparse.length; s++) {
        block.byColumn.addScaled(s, coefficients[columns.sparse[s]], rows);
      }
      exponentiate(n);
    }
    for (int g = 0; g < products.length; g++) {
      design.groups[g].gather(block.codes[g], products[g], rows);
    }
  }

  private void loadDense(RowBlock block) {
    int[] dense = columns.dense;
    Arrays.fill(rows, 0, block.size, 0);
    int d = 0;
    for (; d + 1 < dense.length; d += 2) {
      double first = coefficients[dense[d]];
      double second = coefficients[dense[d + 1]];
      Kernels.addScaled(first, block.dense[d], second, block.dense[d + 1], rows, block.size);
    }
    if (d < dense.length) {
      Kernels.addScaled(coefficients[dense[d]], block.dense[d], rows, block.size);
    }
  }

  private void exponentiate(int n) {
    if (polynomial) {
      Kernels.exp(rows, n);
    } else {
      for (int j = 0; j < n; j++) {
        rows[j] = Math.exp(rows[j]);
      }
    }
  }

  /** Writes the k-th item's mean in each loaded row: its probability, or its rate. */
  void means(int k, int n, double[] out) {
    if (bounded && design.link == Link.LOGIT) {
      Kernels.probabilities(scales[k], rows, out, n);
    } else if (bounded) {
      Arrays.fill(out, 0, n, 0);
      Kernels.addScaled(scales[k], rows, out, n);
    } else {
      for (int j = 0; j < n; j++) {
        double linear = intercepts[k] + rows[j];
        out[j] = design.link == Link.LOG ? Math.exp(linear) : 1 / (1 + Math.exp(-linear));
      }
    }
  }

  /** Adds the product of a block's transpose and the given values to the running totals. */
  void accumulate(RowBlock block, double[] values) {
    Kernels.addDots(block.dense, block.dense.length, values, block.size, totals, 0, columns.dense);
    for (int s = 0; s < columns.sparse.length; s++) {
      totals[columns.sparse[s]] += block.byColumn.dot(s, values);
    }
    for (int g = 0; g < products.length; g++) {
      design.groups[g].scatter(block.codes[g], patternTotals[g], values);
    }
  }

  /** Writes the running totals of the terms, and clears them. */
  void drain(double[] out) {
    for (int g = 0; g < products.length; g++) {
      design.groups[g].drain(patternTotals[g], totals);
    }
    for (int c : columns.binary) {
      totals[c] *= columns.step(c);
    }
    System.arraycopy(totals, 0, out, 0, design.terms());
    Arrays.fill(totals, 0);
  }
}
