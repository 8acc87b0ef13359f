package org.centpart.sampler.laplace.coupling;

import org.centpart.model.Cholesky;
import org.centpart.model.ControlPredictor;
import org.centpart.model.Kernels;

/**
 * The log-linear trend by which drawn exposures differ from the typical ones under which the
 * references were made. Such a trend moves every cluster's mode alike, so with it taken out the
 * references fit again. It is a Poisson regression, and need not converge for a chain to be exact.
 */
final class ExposureTrend {
  private static final int MOST_STEPS = 30;

  /** The search stops within the root of this many standard errors of the mode. */
  private static final double CLOSE = 0.05;

  /** The share of each diagonal entry that is added to it, for the sake of collinear columns. */
  private static final double RIDGE = 1e-9;

  private final ControlPredictor controls;
  private final double[][] people;
  private final double[][] work;
  private final double[] sums;
  private final double[] factor;
  private final int size;

  ExposureTrend(ControlPredictor controls, double[][] people, double[][] work) {
    this.controls = controls;
    this.people = people;
    this.work = work;
    size = controls.size;
    sums = controls.sums(people);
    // At the mode the fitted values are near the rows' people, so this curvature serves every step.
    factor = controls.crossProducts(people);
    for (int j = 0; j < size; j++) {
      int at = Cholesky.size(j) + j;
      factor[at] = factor[at] > 0 ? factor[at] * (1 + RIDGE) : 1;
    }
    Cholesky.factor(factor, size);
  }

  /** Finds the trend s, from a start, and multiplies each exposure by its row's exp(x's). */
  double[] remove(double[][] exposures, double[][] typical, double[] start) {
    double[] trend = start;
    double[] fitted = fittedSums(trend, exposures, typical);
    double[] step = new double[size];
    double length = 1;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      for (int j = 0; j < size; j++) {
        step[j] = sums[j] - fitted[j];
      }
      Cholesky.solveLower(factor, size, step);
      if (!(Kernels.dot(step, step, size) > CLOSE)) {
        break;
      }
      Cholesky.solveUpper(factor, size, step);
      double[] next = trend.clone();
      Kernels.addScaled(length, step, next, size);
      double[] nextFitted = fittedSums(next, exposures, typical);
      if (length * Kernels.dot(step, sums, size) > nextFitted[0] - fitted[0]) {
        trend = next;
        fitted = nextFitted;
        length = Math.min(1, 2 * length);
      } else {
        length /= 4;
      }
    }
    controls.exponentials(trend, work);
    for (int b = 0; b < work.length; b++) {
      Kernels.multiply(exposures[b], work[b], exposures[b], work[b].length);
    }
    return trend;
  }

  private double[] fittedSums(double[] trend, double[][] exposures, double[][] typical) {
    controls.exponentials(trend, work);
    for (int b = 0; b < work.length; b++) {
      double[] fitted = work[b];
      for (int j = 0; j < fitted.length; j++) {
        fitted[j] *= people[b][j] * exposures[b][j] / typical[b][j];
      }
    }
    return controls.sums(work);
  }
}
