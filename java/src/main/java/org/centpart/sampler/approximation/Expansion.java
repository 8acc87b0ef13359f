package org.centpart.sampler.approximation;

import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;

/**
 * The log-likelihood of some items to second order, with their intercepts integrated out: constant
 * + linear'x - x'(curvature)x / 2. Here x holds the slopes, then the common coefficients' departure
 * from those of the shared parameters. It is written about 0, so expansions about different points
 * add.
 */
public final class Expansion {
  /**
   * How an item's intercept depends on the coefficients: its mode is {@code origin - tilt'x}.
   *
   * @param information the likelihood's second derivative, negated
   * @param skew its third derivative, negated
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Intercept(double origin, double[] tilt, double information, double skew) {}

  public final Intercept[] intercepts;
  public final double[] curvature;
  public final double[] linear;

  /** The third derivative in each coefficient, negated. */
  public final double[] skew;

  /** The sum over the parts of their curvature times the point about which each was expanded. */
  final double[] anchor;

  /** The like sum of point'(curvature)point. */
  double anchorSquare;

  double constant;

  /** About the number of cases: the sum of the intercepts' information, where there are any. */
  public double information;

  public Expansion(int items, int width) {
    intercepts = new Intercept[items];
    curvature = new double[Cholesky.size(width)];
    linear = new double[width];
    skew = new double[width];
    anchor = new double[width];
  }

  /** Adds the expansion of one item, which becomes the k-th. */
  public void add(int k, Expansion item) {
    intercepts[k] = item.intercepts[0];
    Kernels.addScaled(1, item.curvature, curvature, curvature.length);
    for (int j = 0; j < linear.length; j++) {
      linear[j] += item.linear[j];
      skew[j] += item.skew[j];
      anchor[j] += item.anchor[j];
    }
    anchorSquare += item.anchorSquare;
    constant += item.constant;
    information += item.information;
  }

  /** The value at some slopes. */
  public double at(double[] slopes) {
    int n = slopes.length;
    double[] product = new double[n];
    Cholesky.multiply(curvature, n, slopes, product);
    return constant + Kernels.dot(linear, slopes, n) - Kernels.dot(product, slopes, n) / 2;
  }

  /** The mode of the k-th item's intercept at some slopes. */
  public double intercept(int k, double[] slopes) {
    return intercepts[k].origin - Kernels.dot(intercepts[k].tilt, slopes, slopes.length);
  }

  public long bytes() {
    return 160 + 8L * curvature.length + (3L + intercepts.length) * (8L * linear.length + 64);
  }
}
