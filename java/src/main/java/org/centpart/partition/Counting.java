package org.centpart.partition;

import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.math3.special.Gamma;

/** How many partitions there are, on the log scale. */
public final class Counting {
  private Counting() {}

  /** log(exp(a) + exp(b)), without overflow. */
  public static double logSum(double a, double b) {
    double high = Math.max(a, b);
    return Double.isInfinite(high) ? high : high + Math.log1p(Math.exp(Math.min(a, b) - high));
  }

  /** log n!. */
  public static double logFactorial(int n) {
    return Gamma.logGamma(n + 1.0);
  }

  /** The log of the Bell number, by Dobinski's formula. */
  public static double logBell(int n) {
    double sum = Double.NEGATIVE_INFINITY;
    for (double term : dobinskiTerms(n)) {
      sum = logSum(sum, term);
    }
    return sum;
  }

  /** log(k^n / (e k!)) for k from 0 until the terms no longer count in double precision. */
  static double[] dobinskiTerms(int n) {
    double[] terms = new double[n + 40];
    terms[0] = n == 0 ? -1 : Double.NEGATIVE_INFINITY;
    for (int k = 1; k < terms.length; k++) {
      terms[k] = n * Math.log(k) - logFactorial(k) - 1;
    }
    return terms;
  }

  /** The log of the number of partitions whose clusters have these sizes, given in sorted order. */
  public static double logCount(int[] configuration) {
    int n = 0;
    int run = 0;
    double divisor = 0;
    for (int k = 0; k < configuration.length; k++) {
      n += configuration[k];
      run = k > 0 && configuration[k] == configuration[k - 1] ? run + 1 : 1;
      divisor += logFactorial(configuration[k]) + Math.log(run);
    }
    return logFactorial(n) - divisor;
  }

  /** Visits each way to write n as a sum of sizes, largest first. */
  public static void forEachConfiguration(int n, Consumer<int[]> visitor) {
    extend(new int[n], 0, n, visitor);
  }

  private static void extend(int[] sizes, int used, int left, Consumer<int[]> visitor) {
    if (left == 0) {
      visitor.accept(Arrays.copyOf(sizes, used));
      return;
    }
    for (int size = used == 0 ? left : Math.min(left, sizes[used - 1]); size > 0; size--) {
      sizes[used] = size;
      extend(sizes, used + 1, left - size, visitor);
    }
  }
}
