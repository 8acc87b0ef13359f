package org.centpart.model;

import java.util.Arrays;

/**
 * The log-likelihood of a cluster and its gradient, for one thread. Binomial coefficients are left
 * out. In the multinomial model it is the Poisson likelihood given each row's latent exposure
 * (Baker 1994), under which the clusters are independent; the exposures come as the shared weights.
 *
 * <p>In every method, {@code intercepts[k]} belongs to {@code items[k]}.
 */
public final class Likelihood {
  private final Design design;
  private final Predictor predictor;
  private final double[] work = new double[RowBlock.MOST_ROWS];
  private final double[] fitted = new double[RowBlock.MOST_ROWS];
  private final double[] exposures = new double[RowBlock.MOST_ROWS];

  /** Makes the work space for a design. */
  public Likelihood(Design design) {
    this.design = design;
    predictor = new Predictor(design);
  }

  /** The log-likelihood, at any parameters. */
  public double value(int[] items, double[] intercepts, double[] slopes, double[][] sharedWeights) {
    predictor.set(intercepts, slopes);
    double normalizer = normalizer(items, sharedWeights);
    if (predictor.bounded && !Double.isFinite(normalizer)) {
      // The odds were finite, but their product over the items was not.
      predictor.bounded = false;
      normalizer = normalizer(items, sharedWeights);
    }
    return eventTerm(items) - normalizer;
  }

  /** Writes the gradient of the log-likelihood. */
  public void gradient(
      int[] items,
      double[] intercepts,
      double[] slopes,
      double[][] sharedWeights,
      double[] byIntercept,
      double[] bySlope) {
    predictor.set(intercepts, slopes);
    Arrays.fill(byIntercept, 0, items.length, 0);
    for (int b = 0; b < design.shared.length; b++) {
      predictor.load(design.shared[b]);
      addFitted(design.shared[b], sharedWeights[b], 0, items.length, byIntercept);
    }
    for (int k = 0; k < items.length; k++) {
      for (RowBlock block : design.own[items[k]]) {
        predictor.load(block);
        addFitted(block, block.weights, k, k + 1, byIntercept);
      }
    }
    subtractFromEvents(items, byIntercept, bySlope);
  }

  /**
   * Writes the gradient of the multinomial log-likelihood itself, with no exposures.
   *
   * @param others for each row, 1 plus the odds of all the other clusters
   */
  public void gradientAmong(
      int[] items,
      double[] intercepts,
      double[] slopes,
      double[][] others,
      double[] byIntercept,
      double[] bySlope) {
    predictor.set(intercepts, slopes);
    Arrays.fill(byIntercept, 0, items.length, 0);
    for (int b = 0; b < design.shared.length; b++) {
      RowBlock block = design.shared[b];
      predictor.load(block);
      System.arraycopy(others[b], 0, exposures, 0, block.size);
      addMeans(0, items.length, block.size, exposures);
      Kernels.divide(block.weights, exposures, exposures, block.size);
      addFitted(block, exposures, 0, items.length, byIntercept);
    }
    subtractFromEvents(items, byIntercept, bySlope);
  }

  /** Turns the expected events, and the running totals of their covariates, into a gradient. */
  private void subtractFromEvents(int[] items, double[] byIntercept, double[] bySlope) {
    predictor.drain(bySlope);
    int terms = design.terms();
    for (int c = 0; c < terms; c++) {
      bySlope[c] = -bySlope[c];
    }
    for (int k = 0; k < items.length; k++) {
      byIntercept[k] = design.events(items[k]) - byIntercept[k];
      Kernels.addScaled(
          1, design.eventSums[items[k]], byIntercept[k], design.columns.base, bySlope, terms);
    }
  }

  /**
   * Writes a multinomial cluster's odds in each row, and returns the sum of its cases' linear
   * predictors.
   */
  public double odds(int[] items, double[] intercepts, double[] slopes, double[][] out) {
    predictor.set(intercepts, slopes);
    for (int b = 0; b < design.shared.length; b++) {
      RowBlock block = design.shared[b];
      predictor.load(block);
      Arrays.fill(out[b], 0);
      addMeans(0, items.length, block.size, out[b]);
    }
    return eventTerm(items);
  }

  /** The weighted sum over the shared rows of the log of their others plus their odds. */
  public double logTotals(double[][] others, double[][] odds) {
    double sum = 0;
    for (int b = 0; b < design.shared.length; b++) {
      Kernels.add(others[b], odds[b], work, odds[b].length);
      sum += weightedLogs(design.shared[b], work);
    }
    return sum;
  }

  private double eventTerm(int[] items) {
    double[] coefficients = predictor.coefficients;
    double sum = 0;
    for (int k = 0; k < items.length; k++) {
      sum += design.events(items[k]) * predictor.intercepts[k];
      sum += Kernels.dot(design.eventSums[items[k]], coefficients, coefficients.length);
    }
    return sum;
  }

  private double normalizer(int[] items, double[][] sharedWeights) {
    double sum = 0;
    for (int b = 0; b < design.shared.length; b++) {
      sum += normalizer(design.shared[b], sharedWeights[b], 0, items.length);
    }
    for (int k = 0; k < items.length; k++) {
      for (RowBlock block : design.own[items[k]]) {
        sum += normalizer(block, block.weights, k, k + 1);
      }
    }
    return sum;
  }

  /** The weighted sum of log(1 + odds), or of the rates, over a block and some items. */
  private double normalizer(RowBlock block, double[] weights, int from, int to) {
    predictor.load(block);
    int n = block.size;
    if (design.link == Link.LOG) {
      Arrays.fill(fitted, 0, n, 0);
      addMeans(from, to, n, fitted);
      return Kernels.dot(weights, fitted, n);
    }
    if (!predictor.bounded) {
      return carefulNormalizer(block, from, to);
    }
    Arrays.fill(work, 0, n, 1);
    double[] scales = predictor.scales;
    for (int k = from; k < to; k += 2) {
      Kernels.multiplyFactors(scales[k], k + 1 < to ? scales[k + 1] : 0, predictor.rows, work, n);
    }
    return weightedLogs(block, work);
  }

  static double weightedLogs(RowBlock block, double[] factors) {
    double sum = 0;
    int start = 0;
    for (int end : block.runEnds) {
      sum += block.weights[start] * Kernels.logProduct(factors, start, end);
      start = end;
    }
    return sum;
  }

  private double carefulNormalizer(RowBlock block, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      for (int j = 0; j < block.size; j++) {
        double linear = predictor.intercepts[k] + predictor.rows[j];
        sum += block.weights[j] * (Math.max(linear, 0) + Math.log(1 + Math.exp(-Math.abs(linear))));
      }
    }
    return sum;
  }

  private void addMeans(int from, int to, int n, double[] totals) {
    if (predictor.bounded) {
      Kernels.addScaled(totalScale(from, to), predictor.rows, totals, n);
      return;
    }
    for (int k = from; k < to; k++) {
      predictor.means(k, n, work);
      Kernels.addScaled(1, work, totals, n);
    }
  }

  private double totalScale(int from, int to) {
    double total = 0;
    for (int k = from; k < to; k++) {
      total += predictor.scales[k];
    }
    return total;
  }

  /**
   * Adds a loaded block's expected events to those of each item, and to the columns' running
   * totals.
   */
  private void addFitted(RowBlock block, double[] weights, int from, int to, double[] expected) {
    int n = block.size;
    Arrays.fill(fitted, 0, n, 0);
    if (design.link == Link.LOG && predictor.bounded) {
      addMeans(from, to, n, fitted);
      double exposure = Kernels.dot(weights, predictor.rows, n);
      for (int k = from; k < to; k++) {
        expected[k] += predictor.scales[k] * exposure;
      }
    } else {
      for (int k = from; k < to; k++) {
        predictor.means(k, n, work);
        expected[k] += Kernels.dot(weights, work, n);
        Kernels.addScaled(1, work, fitted, n);
      }
    }
    Kernels.multiply(fitted, weights, fitted, n);
    predictor.accumulate(block, fitted);
  }
}
