package org.centpart.model;

import java.util.Arrays;

/**
 * A multivariate normal prior.
 *
 * @param mean the mean
 * @param precision the inverse of the variance, as a full symmetric matrix
 */
@SuppressWarnings("ArrayRecordComponent")
public record NormalPrior(double[] mean, double[][] precision) {
  /** Independent coordinates with one mean and one variance. */
  public static NormalPrior isotropic(int size, double mean, double variance) {
    double[] means = new double[size];
    Arrays.fill(means, mean);
    double[][] precision = new double[size][size];
    for (int j = 0; j < size; j++) {
      precision[j][j] = 1 / variance;
    }
    return new NormalPrior(means, precision);
  }

  /** The number of coordinates. */
  public int size() {
    return mean.length;
  }
}
