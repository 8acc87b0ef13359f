package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Derivatives;
import org.centpart.model.Kernels;

/**
 * One item's log-likelihood to second order, with its intercept integrated out, and the map that
 * gives the intercept from a standard normal variable and the item's vector.
 *
 * <p>A rare item's intercept is skewed, like the log of a gamma variable, and its mode falls as the
 * slopes leave their own and raise the mean odds. The map follows both, so that what is left is
 * nearly Gaussian. Any such map leaves the sampler exact.
 */
final class ItemExpansion {
  /** In standard deviations; beyond this the third derivative stops being a good guide. */
  private static final double MOST_SKEW = 1.2;

  /** The expansion, as a function of the item's vector. */
  final Quadratic quadratic;

  /** The curvature's rows for the terms, unpacked. */
  final double[][] rows;

  /** The vector about which the item was expanded. */
  final double[] point;

  /** The intercept at that point. */
  final double pointIntercept;

  /** The intercept's information, and the covariates' centroid under it. */
  final double information;

  final double[] centroid;

  /** The curvature times the point. */
  private final double[] anchor;

  /** The share of the intercept's precision that its prior gives, times its information. */
  private final double priorTie;

  /** The centroid, and then 1 for the controls' intercept. */
  private final double[] direction;

  private final double[] tilt;
  private final double origin;
  private final double sd;
  private final double skew;
  private final double curving;
  private double median;

  /** The derivatives of a log-likelihood at a point. */
  @SuppressWarnings("ArrayRecordComponent")
  record Local(
      double intercept,
      double[] slopes,
      double byIntercept,
      double[] bySlope,
      Derivatives higher) {}

  ItemExpansion(AlikeModel model, Layout layout, Local at) {
    int width = layout.width();
    int columns = layout.columns();
    point = Arrays.copyOf(at.slopes, width);
    pointIntercept = at.intercept;
    information = at.higher.information[0];
    centroid = at.higher.centroids[0];
    quadratic =
        new Quadratic(
            Arrays.copyOf(at.higher.scatter, Cholesky.size(width)),
            Arrays.copyOf(at.bySlope, width));
    direction = Arrays.copyOf(centroid, width);
    Arrays.fill(direction, columns, width, 1);

    double score = layout.intercepts() ? at.byIntercept : 0;
    double priorPrecision = 1 / model.interceptVariance();
    double precision = information + priorPrecision;
    double priorShare = priorPrecision / precision;
    double gap = model.interceptMean() - at.intercept;
    priorTie = information * priorShare;
    Kernels.addScaled(-score, centroid, quadratic.linear, columns);
    Kernels.addScaled(priorShare * (score - information * gap), direction, quadratic.linear, width);
    Cholesky.addOuter(quadratic.curvature, width, priorTie, direction);
    anchor = new double[width];
    Cholesky.multiply(quadratic.curvature, width, point, anchor);
    Kernels.addScaled(1, anchor, quadratic.linear, width);
    rows = new double[layout.terms()][];
    for (int j = 0; j < rows.length; j++) {
      rows[j] = quadratic.row(j);
    }

    tilt = Arrays.copyOf(centroid, width);
    Kernels.addScaled(-priorShare, direction, tilt, width);
    origin = at.intercept + (score + priorPrecision * gap) / precision;
    sd = 1 / Math.sqrt(precision);
    double ratio = at.higher.interceptSkew[0] / precision;
    skew = Math.max(-MOST_SKEW, Math.min(MOST_SKEW, ratio * sd));
    curving = information > 0 ? ratio / information : 0;
    median = -skew / 3;
  }

  /** The intercept's mode under the expansion, given the item's vector. */
  double linearIntercept(double[] vector) {
    double intercept = origin;
    for (int j = 0; j < point.length; j++) {
      intercept -= tilt[j] * (vector[j] - point[j]);
    }
    return intercept;
  }

  /** The skewing of an intercept's standard normal variable. */
  LogGammaMap skewing(double variable) {
    return LogGammaMap.at(skew * (variable + median));
  }

  /**
   * The item's intercept.
   *
   * @param residual the expansion's gradient at the vector
   */
  double intercept(double variable, LogGammaMap skewing, double[] vector, double[] residual) {
    double square = 0;
    double along = 0;
    for (int j = 0; j < point.length; j++) {
      double away = vector[j] - point[j];
      square += away * (quadratic.linear[j] - residual[j] - anchor[j]);
      along += direction[j] * away;
    }
    double bent = (variable + median) * skewing.ratio();
    return linearIntercept(vector) - curving * (square - priorTie * along * along) / 2 + sd * bent;
  }

  /**
   * Carries a gradient by the intercept back through {@link #intercept}. Adds that by the vector,
   * and returns that by the variable, with the gradient of the log of the skewing's slope.
   */
  double pullBack(
      double byIntercept,
      LogGammaMap skewing,
      double[] vector,
      double[] residual,
      double[] byVector) {
    double along = 0;
    for (int j = 0; j < point.length; j++) {
      along += direction[j] * (vector[j] - point[j]);
    }
    for (int j = 0; j < point.length; j++) {
      double product = quadratic.linear[j] - residual[j] - anchor[j];
      byVector[j] -=
          byIntercept * (tilt[j] + curving * (product - priorTie * along * direction[j]));
    }
    return byIntercept * sd * skewing.slope() + skew * skewing.logSlopeDerivative();
  }

  /** Adds to the expansion's gradient everywhere, and moves the median of the intercept's map. */
  void shift(double[] byVector, double byVariable) {
    Kernels.addScaled(1, byVector, quadratic.linear, point.length);
    median += byVariable;
  }
}
