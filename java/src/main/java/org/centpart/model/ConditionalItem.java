package org.centpart.model;

/**
 * One item of a likelihood that conditions on the number of cases. Its logarithm is the sum of the
 * cases' linear predictors, less the logarithm of a denominator that depends on the slopes only
 * through the rows' relative risks. Immutable.
 */
abstract class ConditionalItem {
  /** The item's rows, which other items may share. */
  final StratifiedRows rows;

  /** The sums of the cases' covariates, and last that of their offsets. */
  final double[] caseSums;

  ConditionalItem(StratifiedRows rows, int columns) {
    this.rows = rows;
    caseSums = new double[columns + 1];
  }

  /** About how many cases' worth of information the item holds. */
  abstract double cases();

  /** The logarithm of the denominator. */
  abstract double logDenominator(double[] risks);

  /** Adds each row's expected number of cases, the derivative of that logarithm, to {@code out}. */
  abstract void addExpected(double[] risks, double[] out);

  /**
   * Adds the information in the slopes. It is the sum of the rows' outer products, whose weights
   * are added to {@code weights}, and a remainder, which is added to {@code packed}.
   *
   * @param scratch a number for each row, which may be overwritten
   */
  abstract void addInformation(double[] risks, double[] weights, double[] packed, double[] scratch);

  final int columns() {
    return caseSums.length - 1;
  }

  /** The log-likelihood, which is minus infinity where the relative risks are out of range. */
  final double value(double[] slopes, double[] risks) {
    double value = caseSums[columns()] + Kernels.dot(caseSums, slopes, columns());
    value -= logDenominator(risks);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }
}
