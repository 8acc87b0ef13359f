package org.centpart.model;

/** A sum of logarithms that takes one logarithm for a run of factors. */
final class LogSum {
  private static final double LARGE = 1e100;
  private static final double SMALL = 1e-100;

  private double sum;
  private double product = 1;

  /** Adds {@code times * log(factor)}. */
  void add(double times, double factor) {
    if (times != 1 || factor > LARGE || factor < SMALL) {
      // A factor that has underflowed has lost its digits.
      sum += factor >= Double.MIN_NORMAL ? times * Math.log(factor) : Double.NaN;
      return;
    }
    product *= factor;
    if (product > LARGE || product < SMALL) {
      sum += Math.log(product);
      product = 1;
    }
  }

  double value() {
    return sum + Math.log(product);
  }
}
