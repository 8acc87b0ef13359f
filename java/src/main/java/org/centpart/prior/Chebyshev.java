package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A smooth function from 0 up, interpolated by Chebyshev series on panels. Immutable. */
final class Chebyshev {
  private static final int NODES = 16;
  private static final double TOLERANCE = 1e-8;
  private static final int MOST_HALVINGS = 12;

  private final double[] ends;
  private final double[][] series;

  /** Panels double in width from the first until they pass {@code last}, and halve if need be. */
  Chebyshev(DoubleUnaryOperator function, double first, double last) {
    List<Double> found = new ArrayList<>();
    List<double[]> fitted = new ArrayList<>();
    double from = 0;
    for (double to = first; from < last; to *= 2) {
      cover(function, from, to, 0, found, fitted);
      from = to;
    }
    ends = found.stream().mapToDouble(Double::doubleValue).toArray();
    series = fitted.toArray(new double[0][]);
  }

  private static void cover(
      DoubleUnaryOperator function,
      double from,
      double to,
      int depth,
      List<Double> ends,
      List<double[]> series) {
    double[] coefficients = new double[NODES];
    for (int node = 0; node < NODES; node++) {
      double angle = Math.PI * (node + 0.5) / NODES;
      double value = function.applyAsDouble((from + to + (to - from) * Math.cos(angle)) / 2);
      for (int k = 0; k < NODES; k++) {
        coefficients[k] += (k == 0 ? 1 : 2) * value * Math.cos(k * angle) / NODES;
      }
    }
    double error = Math.abs(coefficients[NODES - 1]) + Math.abs(coefficients[NODES - 2]);
    // Far out, the function's own rounding grows with its argument.
    if (error > TOLERANCE + 1e-13 * to && depth < MOST_HALVINGS) {
      cover(function, from, (from + to) / 2, depth + 1, ends, series);
      cover(function, (from + to) / 2, to, depth + 1, ends, series);
    } else {
      ends.add(to);
      series.add(coefficients);
    }
  }

  /** The value at a point from 0 to {@code last}, by Clenshaw's recurrence. */
  double value(double x) {
    int found = Arrays.binarySearch(ends, x);
    int panel = Math.min(found < 0 ? -found - 1 : found, ends.length - 1);
    double from = panel == 0 ? 0 : ends[panel - 1];
    double t = 2 * (x - from) / (ends[panel] - from) - 1;
    double next = 0;
    double afterNext = 0;
    for (int k = NODES - 1; k > 0; k--) {
      double current = series[panel][k] + 2 * t * next - afterNext;
      afterNext = next;
      next = current;
    }
    return series[panel][0] + t * next - afterNext;
  }
}
