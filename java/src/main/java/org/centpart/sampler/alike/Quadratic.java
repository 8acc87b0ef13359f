package org.centpart.sampler.alike;

import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;

/** The log of a Gaussian factor, up to a constant: linear'x - x'(curvature)x / 2. */
final class Quadratic {
  final int size;

  /** Packed, as {@link Cholesky} has it. */
  final double[] curvature;

  final double[] linear;

  /** The constant function. */
  Quadratic(int size) {
    this(new double[Cholesky.size(size)], new double[size]);
  }

  Quadratic(double[] curvature, double[] linear) {
    this.curvature = curvature;
    this.linear = linear;
    size = linear.length;
  }

  Quadratic copy() {
    return new Quadratic(curvature.clone(), linear.clone());
  }

  /** Adds a function of the first variables. */
  void add(Quadratic other) {
    Kernels.addScaled(1, other.curvature, curvature, other.curvature.length);
    Kernels.addScaled(1, other.linear, linear, other.size);
  }

  /** An entry of the curvature. */
  double at(int i, int j) {
    return i < j ? curvature[Cholesky.size(j) + i] : curvature[Cholesky.size(i) + j];
  }

  /** A row of the curvature. */
  double[] row(int i) {
    double[] row = new double[size];
    for (int j = 0; j < size; j++) {
      row[j] = at(i, j);
    }
    return row;
  }

  /** Writes the gradient at x, and returns the value. */
  double gradient(double[] x, double[] out) {
    Cholesky.multiply(curvature, size, x, out);
    double value = 0;
    for (int j = 0; j < size; j++) {
      value += x[j] * (linear[j] - out[j] / 2);
      out[j] = linear[j] - out[j];
    }
    return value;
  }
}
