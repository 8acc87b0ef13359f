package org.centpart.model;

import org.centpart.runtime.Monitor;

/**
 * A curvature for each item of a multinomial model and one for the controls, as if each had a
 * likelihood of its own and only their differences were known. In that model an item's curvature
 * with the others held is its own, A, less A inverse(T) A, where T is the sum over all. These are
 * chosen to make that the true one, for every item and for the controls. They only shape proposals.
 */
final class MultinomialCurvature {
  /** Each round shrinks an item's error by about twice its share of the people. */
  private static final int ROUNDS = 4;

  private final Design design;
  private final Monitor monitor;
  private final int items;
  private final int size;

  /** For each row, 1 plus the odds of all items. */
  private final double[][] totals;

  private MultinomialCurvature(Design design, double[][] totals, Monitor monitor) {
    this.design = design;
    this.totals = totals;
    this.monitor = monitor;
    items = design.items();
    size = design.terms() + 1;
  }

  /** The derivatives for each item and last the controls, given each row's total odds. */
  static Derivatives[] at(
      Design design, double[] intercepts, double[][] slopes, double[][] totals, Monitor monitor) {
    return new MultinomialCurvature(design, totals, monitor).at(intercepts, slopes);
  }

  private Derivatives[] at(double[] intercepts, double[][] slopes) {
    double[][] held = new double[items + 1][];
    double[] skews = new double[items + 1];
    Outcome[] byThread = new Outcome[monitor.pool().threads()];
    monitor
        .pool()
        .run(
            items + 1,
            (thread, i) -> {
              byThread[thread] = byThread[thread] == null ? new Outcome() : byThread[thread];
              Outcome outcome = byThread[thread];
              held[i] =
                  i < items
                      ? outcome.curvature(intercepts[i], slopes[i], false)
                      : outcome.curvature(0, new double[size - 1], true);
              skews[i] = outcome.skew;
            });
    double[][] own = held.clone();
    for (int round = 0; round < ROUNDS; round++) {
      double[] total = sumOfItems(own);
      Kernels.addScaled(1, controls(total.clone(), held[items]), total, total.length);
      factor(total);
      for (int i = 0; i < items; i++) {
        monitor.check();
        own[i] = plusSquare(held[i], own[i], total);
      }
    }
    own[items] = controls(sumOfItems(own), held[items]);
    Derivatives[] all = new Derivatives[items + 1];
    for (int i = 0; i <= items; i++) {
      all[i] = Uncentered.derivatives(own[i], size - 1);
      all[i].interceptSkew[0] = skews[i] * all[i].information[0];
    }
    return all;
  }

  private double[] sumOfItems(double[][] curvatures) {
    double[] sum = new double[Cholesky.size(size)];
    for (int i = 0; i < items; i++) {
      Kernels.addScaled(1, curvatures[i], sum, sum.length);
    }
    return sum;
  }

  /**
   * What gives the controls' true curvature H in series with the items' sum, which it overwrites.
   */
  private double[] controls(double[] itemSum, double[] held) {
    // Where the items are independent the answer is infinite, and a thousand times H serves.
    for (int k = 0; k < itemSum.length; k++) {
      itemSum[k] = 1.001 * itemSum[k] - held[k];
    }
    factor(itemSum);
    return plusSquare(held, held, itemSum);
  }

  /** A ridge keeps collinear columns from making the matrix singular. */
  private void factor(double[] matrix) {
    for (int j = 0; j < size; j++) {
      matrix[Cholesky.size(j) + j] = Math.abs(matrix[Cholesky.size(j) + j]) * (1 + 1e-8) + 1e-12;
    }
    Cholesky.factor(matrix, size);
  }

  /** The base plus A inverse(LL') A. */
  private double[] plusSquare(double[] base, double[] a, double[] factor) {
    double[] sum = base.clone();
    double[][] solved = new double[size][size];
    for (int i = 0, at = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        solved[i][j] = a[Cholesky.size(Math.max(i, j)) + Math.min(i, j)];
      }
      Cholesky.solveLower(factor, size, solved[i]);
      for (int j = 0; j <= i; j++) {
        sum[at++] += Kernels.dot(solved[i], solved[j], size);
      }
    }
    return sum;
  }

  /** One thread's work space. */
  private final class Outcome {
    private final Predictor predictor = new Predictor(design);
    private final Curvature curvature = new Curvature(design, monitor);
    private final double[][] weights = design.sharedWeights();
    private final double[] odds = new double[RowBlock.MOST_ROWS];

    /** The last outcome's third derivative in its intercept, over the second. */
    private double skew;

    /** An outcome's true curvature with the others held: that of a logistic regression. */
    private double[] curvature(double intercept, double[] slopes, boolean controls) {
      double[] intercepts = {intercept};
      predictor.set(intercepts, slopes);
      double second = Double.MIN_NORMAL;
      double third = 0;
      for (int b = 0; b < weights.length; b++) {
        RowBlock block = design.shared[b];
        predictor.load(block);
        predictor.means(0, block.size, odds);
        for (int j = 0; j < block.size; j++) {
          double probability = Math.min(1, (controls ? 1 : odds[j]) / totals[b][j]);
          double variance = block.weights[j] * probability * (1 - probability);
          second += variance;
          third += variance * (1 - 2 * probability);
          // The derivatives of a rate weigh each row by its odds.
          weights[b][j] = variance / (odds[j] + Double.MIN_NORMAL);
        }
      }
      skew = third / second;
      return Uncentered.curvature(curvature.at(new int[] {0}, intercepts, slopes, weights, true));
    }
  }
}
