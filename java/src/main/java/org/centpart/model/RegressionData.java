package org.centpart.model;

import java.util.Arrays;

/**
 * The rows of a grouped regression. The arrays are shared, not copied, and nothing writes to them.
 *
 * @param items the number of items
 * @param item each row's item, or {@link #CONTROL} for a control that all items share
 * @param columns the covariates, one array a column: the clustered terms, then the common ones
 * @param commonTerms how many of the last columns have one coefficient across all items
 * @param response the number of events (1 for a case, 0 for a control), or a Gaussian response
 * @param trials the number of trials; 1 unless the response is a count
 * @param weights frequency weights, which multiply each row's log-likelihood
 * @param offset a known part of the linear predictor
 */
@SuppressWarnings("ArrayRecordComponent")
public record RegressionData(
    int items,
    int[] item,
    double[][] columns,
    int commonTerms,
    double[] response,
    double[] trials,
    double[] weights,
    double[] offset) {
  /** The item of a shared control. */
  public static final int CONTROL = -1;

  /** Rows with one trial, unit weight, no offset and no common terms. */
  public static RegressionData of(int items, int[] item, double[][] columns, double[] response) {
    double[] ones = new double[item.length];
    Arrays.fill(ones, 1);
    return new RegressionData(
        items, item, columns, 0, response, ones, ones, new double[item.length]);
  }

  /** The same rows with a leading column of ones. */
  public RegressionData withOnes() {
    double[][] wider = new double[columns.length + 1][];
    wider[0] = new double[rows()];
    Arrays.fill(wider[0], 1);
    System.arraycopy(columns, 0, wider, 1, columns.length);
    return new RegressionData(items, item, wider, commonTerms, response, trials, weights, offset);
  }

  /** The number of rows. */
  public int rows() {
    return item.length;
  }

  /** The number of terms whose coefficients a cluster shares, the intercept aside. */
  public int terms() {
    return columns.length - commonTerms;
  }
}
