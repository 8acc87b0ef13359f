package org.centpart.sampler.approximation;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.ClusterLikelihood;
import org.centpart.model.Derivatives;
import org.centpart.model.Kernels;
import org.centpart.model.LatentLikelihood;
import org.centpart.runtime.Monitor;

/** Expands the log-likelihood of a set of items, at a point or at its mode. For one thread. */
public final class Expander {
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
  public record Located(Expansion expansion, double[] point, double height) {}

  private final ClusterModel model;
  private final LatentLikelihood likelihoods;

  public Expander(ClusterModel model, Monitor monitor) {
    this.model = model;
    likelihoods = model.family.latentLikelihood(monitor);
  }

  private ClusterLikelihood likelihood(SharedParameters shared) {
    return likelihoods.given(shared.latents().rows());
  }

  /** The expansion about the posterior mode, found by Newton's method with step halving. */
  public Located atMode(int[] items, double[] start, SharedParameters shared) {
    Located here = at(items, start, shared);
    int n = model.slopes;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      GaussianFit fit = new GaussianFit(here.expansion, shared.prior());
      double[] step = fit.mode.clone();
      Kernels.addScaled(-1, here.point, step, n);
      double[] product = new double[n];
      shared.prior().multiply(step, product);
      if (fit.displacement + Kernels.dot(step, product, n) < CLOSE) {
        break;
      }
      Located next = climb(items, here, step, Math.min(1, 2 / Math.sqrt(fit.stretch())), shared);
      if (next == null) {
        break;
      }
      here = next;
    }
    return here;
  }

  /** The first of ever shorter steps that gains height, or null. */
  private Located climb(
      int[] items, Located from, double[] step, double longest, SharedParameters shared) {
    double length = longest;
    for (int halving = 0; halving < MOST_HALVINGS; halving++, length /= 2) {
      double[] point = from.point.clone();
      Kernels.addScaled(length, step, point, point.length);
      double[] coefficients = coefficients(point, shared);
      double[] intercepts = new double[items.length];
      for (int k = 0; k < items.length; k++) {
        intercepts[k] = from.expansion.intercept(k, point);
      }
      double gain = profile(items, intercepts, coefficients, shared);
      double height = height(items, intercepts, coefficients, shared) + gain;
      if (height > from.height) {
        return new Located(expand(items, intercepts, coefficients, shared, height), point, height);
      }
    }
    return null;
  }

  /** The expansion about some slopes. */
  public Located at(int[] items, double[] point, SharedParameters shared) {
    double[] coefficients = coefficients(point, shared);
    double[] intercepts = new double[items.length];
    for (int k = 0; k < items.length && model.itemIntercepts; k++) {
      intercepts[k] = model.family.startingIntercept(items[k], coefficients);
    }
    double gain = profile(items, intercepts, coefficients, shared);
    double height = height(items, intercepts, coefficients, shared) + gain;
    return new Located(expand(items, intercepts, coefficients, shared, height), point, height);
  }

  private double[] coefficients(double[] point, SharedParameters shared) {
    double[] coefficients = Arrays.copyOf(point, model.width);
    double[] common = shared.common();
    System.arraycopy(common, 0, coefficients, point.length, common.length);
    return coefficients;
  }

  /**
   * Moves each intercept near its mode, by Newton steps kept within a bracket, and returns the
   * height that is left to gain.
   */
  private double profile(
      int[] items, double[] intercepts, double[] coefficients, SharedParameters shared) {
    if (!model.itemIntercepts) {
      return 0;
    }
    double[] low = new double[items.length];
    double[] high = new double[items.length];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    double[] next = new double[items.length];
    for (int iteration = 0; ; iteration++) {
      Derivatives at = likelihood(shared).curvature(items, intercepts, coefficients, false);
      double gain = 0;
      double longest = Math.scalb(2.0, iteration);
      for (int k = 0; k < items.length; k++) {
        double slope = interceptSlope(at.interceptScore[k], intercepts[k], shared);
        double precision = at.information[k] + model.interceptPrecision;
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

  private double interceptSlope(double score, double intercept, SharedParameters shared) {
    return score - model.interceptPrecision * (intercept - shared.interceptMean());
  }

  private double height(
      int[] items, double[] intercepts, double[] coefficients, SharedParameters shared) {
    double height = likelihood(shared).value(items, intercepts, coefficients);
    for (int k = 0; k < items.length && model.itemIntercepts; k++) {
      double away = intercepts[k] - shared.interceptMean();
      height -= model.interceptPrecision * away * away / 2;
    }
    return height + shared.prior().logDensity(coefficients);
  }

  /** Eliminates the intercepts by their Schur complement, and moves the origin to 0. */
  private Expansion expand(
      int[] items,
      double[] intercepts,
      double[] coefficients,
      SharedParameters shared,
      double height) {
    int width = model.width;
    double[] point = Arrays.copyOf(Arrays.copyOf(coefficients, model.slopes), width);
    Derivatives at = likelihood(shared).curvature(items, intercepts, coefficients, true);
    Expansion out = new Expansion(items.length, width);
    double[] gradient = out.linear;
    likelihood(shared)
        .gradient(items, intercepts, coefficients, new double[items.length], gradient);
    System.arraycopy(at.scatter, 0, out.curvature, 0, out.curvature.length);
    System.arraycopy(at.slopeSkew, 0, out.skew, 0, width);
    double value = height - shared.prior().logDensity(coefficients);
    for (int k = 0; k < items.length; k++) {
      double information = at.information[k];
      double[] tilt = new double[width];
      double origin = 0;
      double held = 1;
      if (model.itemIntercepts) {
        double precision = information + model.interceptPrecision;
        double slope = interceptSlope(at.interceptScore[k], intercepts[k], shared);
        held = model.interceptPrecision / precision;
        Kernels.addScaled(information / precision, at.centroids[k], tilt, width);
        Kernels.addScaled(-slope, tilt, gradient, width);
        origin = intercepts[k] + slope / precision + Kernels.dot(tilt, point, width);
        value += Math.log(held) / 2;
      }
      Cholesky.addOuter(out.curvature, width, information * held, at.centroids[k]);
      out.intercepts[k] = new Expansion.Intercept(origin, tilt, information, at.interceptSkew[k]);
      out.information +=
          model.family.hasIntercepts() ? information : model.family.effectiveCases(items[k]);
    }
    if (model.firstCovariate > 0) {
      out.skew[0] = Arrays.stream(at.interceptSkew).sum();
    }
    Cholesky.multiply(out.curvature, width, point, out.anchor);
    out.anchorSquare = Kernels.dot(out.anchor, point, width);
    out.constant = value - Kernels.dot(gradient, point, width) - out.anchorSquare / 2;
    Kernels.addScaled(1, out.anchor, out.linear, width);
    return out;
  }
}
