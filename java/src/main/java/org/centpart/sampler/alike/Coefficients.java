package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.model.Kernels;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Rng;

/**
 * A value for every continuous parameter but the scales, in the vectors of a {@link Layout}. It
 * holds the parameters themselves, their whitened variables, or a gradient by either.
 *
 * @param top the top vector
 * @param clusters each cluster's vector
 * @param items each item's vector
 * @param intercepts for each item, the standard normal variable behind its intercept; none if the
 *     family has no intercepts
 */
@SuppressWarnings("ArrayRecordComponent")
record Coefficients(double[] top, double[][] clusters, double[][] items, double[] intercepts) {
  /** Zeros, for the parameters themselves. */
  static Coefficients zeros(Layout layout, int clusters) {
    return new Coefficients(
        new double[layout.top()],
        new double[clusters][layout.width()],
        new double[layout.items()][layout.width()],
        new double[layout.intercepts() ? layout.items() : 0]);
  }

  Coefficients copy() {
    return new Coefficients(top.clone(), copy(clusters), copy(items), intercepts.clone());
  }

  private static double[][] copy(double[][] rows) {
    double[][] copy = new double[rows.length][];
    for (int k = 0; k < rows.length; k++) {
      copy[k] = rows[k].clone();
    }
    return copy;
  }

  /** All of the arrays, which are not copied. */
  double[][] rows() {
    double[][] rows = new double[2 + clusters.length + items.length][];
    rows[0] = top;
    rows[1] = intercepts;
    System.arraycopy(clusters, 0, rows, 2, clusters.length);
    System.arraycopy(items, 0, rows, 2 + clusters.length, items.length);
    return rows;
  }

  /** Standard normal draws, in the shape of these values. */
  Coefficients noise(Rng rng) {
    Coefficients noise = copy();
    for (double[] row : noise.rows()) {
      for (int j = 0; j < row.length; j++) {
        row[j] = rng.normal();
      }
    }
    return noise;
  }

  /** Adds a multiple of other values of the same shape, in place. */
  void addScaled(double scale, Coefficients other) {
    double[][] own = rows();
    double[][] others = other.rows();
    for (int k = 0; k < own.length; k++) {
      Kernels.addScaled(scale, others[k], own[k], own[k].length);
    }
  }

  double sumOfSquares() {
    double sum = 0;
    for (double[] row : rows()) {
      sum += Kernels.dot(row, row, row.length);
    }
    return sum;
  }

  /** Turns these values and their momenta through an angle, in place. */
  void rotate(Coefficients momenta, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double[][] own = rows();
    double[][] others = momenta.rows();
    for (int k = 0; k < own.length; k++) {
      double[] x = own[k];
      double[] momentum = others[k];
      for (int j = 0; j < x.length; j++) {
        double before = x[j];
        x[j] = cos * before + sin * momentum[j];
        momentum[j] = cos * momentum[j] - sin * before;
      }
    }
  }

  void save(DataOutput out) throws IOException {
    ArrayIo.write(out, top);
    ArrayIo.write(out, clusters);
    ArrayIo.write(out, items);
    ArrayIo.write(out, intercepts);
  }

  static Coefficients restore(DataInput in) throws IOException {
    return new Coefficients(
        ArrayIo.doubles(in), ArrayIo.blocks(in), ArrayIo.blocks(in), ArrayIo.doubles(in));
  }
}
