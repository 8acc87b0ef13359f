package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Curvature;
import org.centpart.model.Derivatives;
import org.centpart.model.Design;
import org.centpart.model.Kernels;
import org.centpart.model.Likelihood;
import org.centpart.runtime.Monitor;

/** Expands the log-likelihood of a set of items, at a point or at its mode. For one thread. */
final class Expander {
  private static final int MOST_STEPS = 60;
  private static final int MOST_HALVINGS = 30;

  /** Newton's method stops within the root of this many standard errors of the mode. */
  private static final double CLOSE = 0.05;

  /**
   * An expansion with its point.
   *
   * @param height the log posterior there, at the intercepts' modes
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Located(Expansion expansion, double[] point, double height) {}

  private final Problem problem;
  private final Design design;
  private final Likelihood likelihood;
  private final Curvature curvature;

  Expander(Problem problem, Monitor monitor) {
    this.problem = problem;
    design = problem.design;
    likelihood = new Likelihood(design);
    curvature = new Curvature(design, monitor);
  }

  /** The expansion about the posterior mode, found by Newton's method with step halving. */
  Located atMode(int[] items, double[] start, Conditions conditions) {
    Located here = at(items, start, conditions);
    int n = problem.slopes;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      GaussianFit fit = new GaussianFit(here.expansion, conditions.prior());
      double[] step = fit.mode.clone();
      Kernels.addScaled(-1, here.point, step, n);
      double[] product = new double[n];
      conditions.prior().multiply(step, product);
      if (fit.displacement + Kernels.dot(step, product, n) < CLOSE) {
        break;
      }
      Located next =
          climb(items, here, step, Math.min(1, 2 / Math.sqrt(fit.stretch())), conditions);
      if (next == null) {
        break;
      }
      here = next;
    }
    return here;
  }

  /** The first of ever shorter steps that gains height, or null. */
  private Located climb(
      int[] items, Located from, double[] step, double longest, Conditions conditions) {
    double length = longest;
    for (int halving = 0; halving < MOST_HALVINGS; halving++, length /= 2) {
      double[] point = from.point.clone();
      Kernels.addScaled(length, step, point, point.length);
      double[] coefficients = coefficients(point, conditions);
      double[] intercepts = new double[items.length];
      for (int k = 0; k < items.length; k++) {
        intercepts[k] = from.expansion.intercept(k, point);
      }
      double gain = profile(items, intercepts, coefficients, conditions);
      double height = height(items, intercepts, coefficients, conditions) + gain;
      if (height > from.height) {
        return new Located(
            expand(items, intercepts, coefficients, conditions, height), point, height);
      }
    }
    return null;
  }

  /** The expansion about some slopes. */
  Located at(int[] items, double[] point, Conditions conditions) {
    double[] coefficients = coefficients(point, conditions);
    double[] intercepts = new double[items.length];
    double typical = curvature.typicalPredictor(coefficients);
    for (int k = 0; k < items.length && problem.itemIntercepts; k++) {
      double events = design.events(items[k]);
      intercepts[k] = Math.log((events + 0.5) / (design.trials(items[k]) - events + 0.5)) - typical;
    }
    double gain = profile(items, intercepts, coefficients, conditions);
    double height = height(items, intercepts, coefficients, conditions) + gain;
    return new Located(expand(items, intercepts, coefficients, conditions, height), point, height);
  }

  private double[] coefficients(double[] point, Conditions conditions) {
    double[] coefficients = Arrays.copyOf(point, problem.width);
    double[] common = conditions.common();
    System.arraycopy(common, 0, coefficients, point.length, common.length);
    return coefficients;
  }

  /**
   * Moves each intercept near its mode, by Newton steps kept within a bracket, and returns the
   * height that is left to gain.
   */
  private double profile(
      int[] items, double[] intercepts, double[] coefficients, Conditions conditions) {
    if (!problem.itemIntercepts) {
      return 0;
    }
    double[] low = new double[items.length];
    double[] high = new double[items.length];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    double[] next = new double[items.length];
    for (int iteration = 0; ; iteration++) {
      Derivatives at = curvature.at(items, intercepts, coefficients, conditions.weights(), false);
      double gain = 0;
      double longest = Math.scalb(2.0, iteration);
      for (int k = 0; k < items.length; k++) {
        double slope = interceptSlope(items[k], intercepts[k], at.expected[k]);
        double precision = at.information[k] + problem.interceptPrecision;
        gain += slope * slope / precision / 2;
        (slope > 0 ? low : high)[k] = intercepts[k];
        // Where the odds are small the expected count is exponential in the intercept.
        double bend = Math.abs(at.interceptSkew[k]) > 0 ? at.interceptSkew[k] / precision : 1e-9;
        double step = Math.log1p(Math.max(-0.99, bend * slope / precision)) / bend;
        next[k] = intercepts[k] + Math.max(-longest, Math.min(longest, step));
        if (!(next[k] >= low[k] && next[k] <= high[k])) {
          next[k] = Math.max(intercepts[k] - longest, (low[k] + high[k]) / 2);
        }
      }
      if (gain < CLOSE / 10 || iteration == MOST_STEPS) {
        return gain;
      }
      System.arraycopy(next, 0, intercepts, 0, next.length);
    }
  }

  private double interceptSlope(int item, double intercept, double expected) {
    return design.events(item)
        - expected
        - problem.interceptPrecision * (intercept - problem.interceptMean);
  }

  private double height(
      int[] items, double[] intercepts, double[] coefficients, Conditions conditions) {
    double height = likelihood.value(items, intercepts, coefficients, conditions.weights());
    for (int k = 0; k < items.length && problem.itemIntercepts; k++) {
      double away = intercepts[k] - problem.interceptMean;
      height -= problem.interceptPrecision * away * away / 2;
    }
    return height + conditions.prior().logDensity(coefficients);
  }

  /** Eliminates the intercepts by their Schur complement, and moves the origin to 0. */
  private Expansion expand(
      int[] items,
      double[] intercepts,
      double[] coefficients,
      Conditions conditions,
      double height) {
    int width = problem.width;
    double[] point = Arrays.copyOf(Arrays.copyOf(coefficients, problem.slopes), width);
    Derivatives at = curvature.at(items, intercepts, coefficients, conditions.weights(), true);
    Expansion out = new Expansion(items.length, width);
    double[] gradient = out.linear;
    likelihood.gradient(
        items, intercepts, coefficients, conditions.weights(), new double[items.length], gradient);
    System.arraycopy(at.scatter, 0, out.curvature, 0, out.curvature.length);
    System.arraycopy(at.slopeSkew, 0, out.skew, 0, width);
    double value = height - conditions.prior().logDensity(coefficients);
    for (int k = 0; k < items.length; k++) {
      double information = at.information[k];
      double[] tilt = new double[width];
      double origin = 0;
      double held = 1;
      if (problem.itemIntercepts) {
        double precision = information + problem.interceptPrecision;
        double slope = interceptSlope(items[k], intercepts[k], at.expected[k]);
        held = problem.interceptPrecision / precision;
        Kernels.addScaled(information / precision, at.centroids[k], tilt, width);
        Kernels.addScaled(-slope, tilt, gradient, width);
        origin = intercepts[k] + slope / precision + Kernels.dot(tilt, point, width);
        value += Math.log(held) / 2;
      }
      Cholesky.addOuter(out.curvature, width, information * held, at.centroids[k]);
      out.intercepts[k] = new Expansion.Intercept(origin, tilt, information, at.interceptSkew[k]);
      out.information += information;
    }
    if (!problem.itemIntercepts) {
      out.skew[0] = Arrays.stream(at.interceptSkew).sum();
    }
    Cholesky.multiply(out.curvature, width, point, out.anchor);
    out.anchorSquare = Kernels.dot(out.anchor, point, width);
    out.constant = value - Kernels.dot(gradient, point, width) - out.anchorSquare / 2;
    Kernels.addScaled(1, out.anchor, out.linear, width);
    return out;
  }
}
