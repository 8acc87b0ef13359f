package org.centpart.model;

/**
 * The flat loops of a pass over the data. Each reads and writes its arrays at one index from 0 and
 * has a short body, which is what HotSpot needs to use the vector units. It will not reorder a sum
 * or a product, so those run in several scalar chains that the processor overlaps.
 */
public final class Kernels {
  /** The greatest magnitude for which {@link #exp} has a relative error below 1e-12. */
  public static final double EXP_RANGE = 36;

  private Kernels() {}

  /** Adds a multiple of x to y. */
  public static void addScaled(double scale, double[] x, double[] y, int n) {
    for (int j = 0; j < n; j++) {
      y[j] += scale * x[j];
    }
  }

  /** Adds multiples of two columns to y. */
  public static void addScaled(double a, double[] x, double b, double[] z, double[] y, int n) {
    for (int j = 0; j < n; j++) {
      y[j] += a * x[j] + b * z[j];
    }
  }

  /** Writes the sums of x and y. */
  public static void add(double[] x, double[] y, double[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = x[j] + y[j];
    }
  }

  /** Writes the ratios of x to y. */
  public static void divide(double[] x, double[] y, double[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = x[j] / y[j];
    }
  }

  /** Writes the products of x and y. */
  public static void multiply(double[] x, double[] y, double[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = x[j] * y[j];
    }
  }

  /**
   * Overwrites x with exp(x), as the 256th power of a Taylor polynomial in x / 256. Unlike {@link
   * Math#exp} it has no branch and no table, so it vectorises.
   */
  public static void exp(double[] x, int n) {
    for (int j = 0; j < n; j++) {
      double r = x[j] * (1.0 / 256);
      double r2 = r * r;
      double r4 = r2 * r2;
      double low = r + r2 * (1.0 / 2 + r * (1.0 / 6));
      double middle = 1.0 / 24 + r * (1.0 / 120) + r2 * (1.0 / 720 + r * (1.0 / 5040));
      double high = 1.0 / 40320 + r * (1.0 / 362880);
      x[j] = 1 + (low + r4 * (middle + r4 * high));
    }
    for (int j = 0; j < n; j++) {
      double power = x[j] * x[j];
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      x[j] = power * power;
    }
  }

  /** Multiplies each factor by (1 + a odds)(1 + b odds). */
  public static void multiplyFactors(double a, double b, double[] odds, double[] factors, int n) {
    for (int j = 0; j < n; j++) {
      factors[j] *= (1 + a * odds[j]) * (1 + b * odds[j]);
    }
  }

  /** Writes the probabilities whose odds are {@code scale * odds}. */
  public static void probabilities(double scale, double[] odds, double[] out, int n) {
    for (int j = 0; j < n; j++) {
      double scaled = scale * odds[j];
      out[j] = scaled / (1 + scaled);
    }
  }

  /** The sum of the logs of factors that are at least 1, with one log unless that overflows. */
  public static double logProduct(double[] factors, int from, int to) {
    double p0 = 1;
    double p1 = 1;
    double p2 = 1;
    double p3 = 1;
    int j = from;
    for (; j < to - 3; j += 4) {
      p0 *= factors[j];
      p1 *= factors[j + 1];
      p2 *= factors[j + 2];
      p3 *= factors[j + 3];
    }
    for (; j < to; j++) {
      p0 *= factors[j];
    }
    double product = p0 * p1 * (p2 * p3);
    if (product < Double.POSITIVE_INFINITY || to - from == 1) {
      return Math.log(product);
    }
    int middle = (from + to) >>> 1;
    return logProduct(factors, from, middle) + logProduct(factors, middle, to);
  }

  /** Adds the inner product of y and each of the first columns to {@code out[from + places[c]]}. */
  static void addDots(
      double[][] columns, int count, double[] y, int n, double[] out, int from, int[] places) {
    int c = 0;
    for (; c < count - 3; c += 4) {
      double[] x0 = columns[c];
      double[] x1 = columns[c + 1];
      double[] x2 = columns[c + 2];
      double[] x3 = columns[c + 3];
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int j = 0; j < n; j++) {
        double value = y[j];
        s0 += x0[j] * value;
        s1 += x1[j] * value;
        s2 += x2[j] * value;
        s3 += x3[j] * value;
      }
      out[from + places[c]] += s0;
      out[from + places[c + 1]] += s1;
      out[from + places[c + 2]] += s2;
      out[from + places[c + 3]] += s3;
    }
    for (; c < count; c++) {
      out[from + places[c]] += dot(columns[c], y, n);
    }
  }

  /** The inner product of the first n entries. */
  public static double dot(double[] x, double[] y, int n) {
    return Cholesky.dot(x, 0, y, 0, n);
  }
}
