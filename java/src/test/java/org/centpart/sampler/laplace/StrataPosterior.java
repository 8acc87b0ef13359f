package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.model.ModelSpec;
import org.centpart.model.RegressionData;

/**
 * A common and a rare item with 90 covariates, whose posterior is known. Each covariate marks a
 * stratum of its own, so the slopes are independent given the two intercepts. The rare item has 12
 * cases, and alone it is far from normal.
 */
public final class StrataPosterior {
  static final int TERMS = 90;

  private static final double SLOPE_VARIANCE = 6;
  private static final double INTERCEPT_VARIANCE = 25;
  private static final int CONTROLS = 40;

  /** A kind of stratum: how many there are, and the cases of each item in one. */
  private static final int[][] KINDS = {{2, 8, 2}, {5, 6, 1}, {2, 2, 1}, {41, 5, 0}, {40, 2, 0}};

  /** The stratum that no covariate marks: its controls, and the cases of each item. */
  private static final int[] UNMARKED = {400, 40, 1};

  private StrataPosterior() {}

  public static ModelSpec spec() {
    int rows = 3 * (TERMS + 1);
    int[] item = new int[rows];
    double[][] columns = new double[TERMS][rows];
    double[] weights = new double[rows];
    Arrays.setAll(item, row -> row % 3 - 1);
    int term = 0;
    for (int[] kind : KINDS) {
      for (int copy = 0; copy < kind[0]; copy++, term++) {
        for (int k = 0; k < 3; k++) {
          columns[term][3 * term + k] = 1;
          weights[3 * term + k] = k == 0 ? CONTROLS : kind[k];
        }
      }
    }
    for (int k = 0; k < 3; k++) {
      weights[3 * TERMS + k] = UNMARKED[k];
    }
    double[] response = Arrays.stream(item).mapToDouble(i -> i < 0 ? 0 : 1).toArray();
    RegressionData d = RegressionData.of(2, item, columns, response);
    return ModelSpec.logistic(
        new RegressionData(2, item, columns, 0, response, d.trials(), weights, d.offset()),
        INTERCEPT_VARIANCE,
        SLOPE_VARIANCE);
  }

  /**
   * For the cluster of the chosen items: its log evidence, and the posterior means of the first
   * slope and of the rare item's intercept.
   */
  public static double[] cluster(boolean common, boolean rare) {
    double step = 0.08;
    double[] sums = new double[3];
    double shift = Double.NaN;
    int reach = 60;
    for (int a = common ? -reach / 4 : 0; a <= (common ? reach / 4 : 0); a++) {
      for (int b = rare ? -reach : 0; b <= (rare ? reach : 0); b++) {
        double[] levels = {
          common ? -2.4 + a * step : Double.NaN, rare ? -6 + b * step : Double.NaN
        };
        double logMass = binomial(UNMARKED[0], UNMARKED, levels, 0);
        for (double level : levels) {
          logMass += Double.isNaN(level) ? 0 : logNodeMass(level, INTERCEPT_VARIANCE, step);
        }
        double firstSlope = 0;
        for (int k = 0; k < KINDS.length; k++) {
          double[] stratum = stratum(KINDS[k], levels);
          logMass += KINDS[k][0] * Math.log(stratum[0]);
          firstSlope = k == 0 ? stratum[1] / stratum[0] : firstSlope;
        }
        shift = Double.isNaN(shift) ? logMass : shift;
        double mass = Math.exp(logMass - shift);
        sums[0] += mass;
        sums[1] += mass * firstSlope;
        sums[2] += mass * levels[1];
      }
    }
    return new double[] {shift + Math.log(sums[0]), sums[1] / sums[0], sums[2] / sums[0]};
  }

  private static double[] stratum(int[] kind, double[] levels) {
    double step = 0.2;
    double[] sums = new double[2];
    for (int node = -70; node <= 50; node++) {
      double slope = node * step;
      double mass =
          Math.exp(
              binomial(CONTROLS, kind, levels, slope) + logNodeMass(slope, SLOPE_VARIANCE, step));
      sums[0] += mass;
      sums[1] += mass * slope;
    }
    return sums;
  }

  private static double binomial(int controls, int[] cases, double[] levels, double slope) {
    double sum = 0;
    for (int item = 0; item < 2; item++) {
      if (!Double.isNaN(levels[item])) {
        double linear = levels[item] + slope;
        sum +=
            cases[item + 1] * linear - (cases[item + 1] + controls) * Math.log1p(Math.exp(linear));
      }
    }
    return sum;
  }

  private static double logNodeMass(double x, double variance, double step) {
    return Math.log(step) - (x * x / variance + Math.log(2 * Math.PI * variance)) / 2;
  }
}
