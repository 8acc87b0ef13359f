package org.centpart.sampler.gibbs;

import org.centpart.model.Cholesky;
import org.centpart.model.RegressionData;

/** The binomial rows of one item, or of the shared controls, without their zeros. Immutable. */
final class SparseRows {
  /** A product of factors from 1 to 2 gives way to its log before it can overflow. */
  private static final double LARGEST_PRODUCT = 1e300;

  final int size;

  /** Each row's events and trials, times its weight. */
  final double[] events;

  final double[] trials;
  final double[] offset;
  private final int[] start;
  private final int[] column;
  private final double[] value;

  /** Copies the given rows, with a last column of ones if {@code ones} is set. */
  SparseRows(RegressionData data, int[] rows, boolean ones) {
    double[][] columns = data.columns();
    size = rows.length;
    events = new double[size];
    trials = new double[size];
    offset = new double[size];
    start = new int[size + 1];
    int entries = ones ? size : 0;
    for (double[] x : columns) {
      for (int row : rows) {
        entries += x[row] == 0 ? 0 : 1;
      }
    }
    column = new int[entries];
    value = new double[entries];
    int at = 0;
    for (int r = 0; r < size; r++) {
      int row = rows[r];
      events[r] = data.weights()[row] * data.response()[row];
      trials[r] = data.weights()[row] * data.trials()[row];
      offset[r] = data.offset()[row];
      for (int j = 0; j < columns.length + (ones ? 1 : 0); j++) {
        double x = j < columns.length ? columns[j][row] : 1;
        if (x != 0) {
          column[at] = j;
          value[at++] = x;
        }
      }
      start[r + 1] = at;
    }
  }

  /** Writes each row's linear predictor, with the offset and without an item's intercept. */
  void predict(double[] coefficients, double[] out) {
    for (int r = 0; r < size; r++) {
      double sum = offset[r];
      for (int at = start[r]; at < start[r + 1]; at++) {
        sum += value[at] * coefficients[column[at]];
      }
      out[r] = sum;
    }
  }

  /** The log-likelihood at the predictors plus an intercept, without binomial coefficients. */
  double logLikelihood(double[] predictor, double intercept) {
    double sum = 0;
    double product = 1;
    for (int r = 0; r < size; r++) {
      double logOdds = predictor[r] + intercept;
      double magnitude = Math.abs(logOdds);
      double odds = Math.exp(-magnitude);
      sum += events[r] * logOdds - trials[r] * 0.5 * (logOdds + magnitude);
      if (trials[r] == 1) {
        product *= 1 + odds;
        if (product > LARGEST_PRODUCT) {
          sum -= Math.log(product);
          product = 1;
        }
      } else {
        sum -= trials[r] * Math.log1p(odds);
      }
    }
    return sum - Math.log(product);
  }

  /** Adds X' diag(weight) X to a packed precision matrix, and X' response to {@code shift}. */
  void accumulate(double[] weight, double[] response, double[] precision, double[] shift) {
    for (int r = 0; r < size; r++) {
      int first = start[r];
      for (int at = first; at < start[r + 1]; at++) {
        int row = Cholesky.size(column[at]);
        double scaled = weight[r] * value[at];
        shift[column[at]] += response[r] * value[at];
        for (int other = first; other <= at; other++) {
          precision[row + column[other]] += scaled * value[other];
        }
      }
    }
  }
}
