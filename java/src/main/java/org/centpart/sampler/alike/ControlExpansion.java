package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Derivatives;
import org.centpart.model.Kernels;
import org.centpart.model.Uncentered;

/**
 * The shared controls as one more item, with an intercept and slopes of their own.
 *
 * <p>The likelihood depends only on each item's difference from the controls, so a shift of them
 * all is free. It gets a normal distribution given the differences, which leaves their posterior as
 * it is. That distribution is the one that the sum of all the expansions implies, so the likelihood
 * times it is nearly a product over the items.
 */
final class ControlExpansion {
  /** Keeps the shift's distribution proper where the columns are collinear. */
  private static final double RIDGE = 1e-3;

  /** The expansion, about 0, in the controls' intercept and then their slopes. */
  final Quadratic quadratic;

  private final Layout layout;
  private final ItemExpansion[] items;

  /** The curvature in the intercept and then the slopes, for each item and last the controls. */
  private final double[][] curvatures;

  /** The Cholesky factor of their sum. */
  private final double[] factor;

  private final double[] away;
  private final double[] product;

  /**
   * The shift of all parameters that best explains their departures from the expansions' points.
   */
  private final double[] shift;

  ControlExpansion(
      Layout layout, ItemExpansion[] items, ItemExpansion.Local[] locals, Derivatives controls) {
    this.layout = layout;
    this.items = items;
    int size = layout.columns() + 1;
    curvatures = new double[items.length + 1][];
    double[] linear = new double[size];
    for (int item = 0; item < items.length; item++) {
      curvatures[item] = Uncentered.curvature(locals[item].higher());
      linear[0] -= locals[item].byIntercept();
      for (int j = 1; j < size; j++) {
        linear[j] -= locals[item].bySlope()[j - 1];
      }
    }
    double[] own = Uncentered.curvature(controls);
    for (int j = 0; j < size; j++) {
      own[Cholesky.size(j) + j] = own[Cholesky.size(j) + j] * (1 + 1e-9) + RIDGE;
    }
    curvatures[items.length] = own;
    quadratic = new Quadratic(own, linear);
    factor = new double[own.length];
    for (double[] curvature : curvatures) {
      Kernels.addScaled(1, curvature, factor, factor.length);
    }
    Cholesky.factor(factor, size);
    away = new double[size];
    product = new double[size];
    shift = new double[size];
  }

  /** The controls' intercept and slopes. */
  double[] parameters(double[] top) {
    return Arrays.copyOfRange(top, layout.columns(), top.length);
  }

  /** The log density of the shift, given intercepts that include that of the controls. */
  double logShiftDensity(Coefficients x, double[] intercepts) {
    int size = shift.length;
    Cholesky.multiply(curvatures[items.length], size, parameters(x.top()), shift);
    for (int item = 0; item < items.length; item++) {
      away[0] = intercepts[item] - items[item].pointIntercept;
      for (int j = 1; j < size; j++) {
        away[j] = x.items()[item][j - 1] - items[item].point[j - 1];
      }
      Cholesky.multiply(curvatures[item], size, away, product);
      Kernels.addScaled(1, product, shift, size);
    }
    Cholesky.solveLower(factor, size, shift);
    double value = -Kernels.dot(shift, shift, size) / 2;
    Cholesky.solveUpper(factor, size, shift);
    return value;
  }

  /** Adds the gradient of the last {@link #logShiftDensity}. */
  void addShiftGradient(Coefficients gradient, double[] byIntercept) {
    int size = shift.length;
    for (int item = 0; item < items.length; item++) {
      Cholesky.multiply(curvatures[item], size, shift, product);
      byIntercept[item] -= product[0];
      for (int j = 1; j < size; j++) {
        gradient.items()[item][j - 1] -= product[j];
      }
    }
    Cholesky.multiply(curvatures[items.length], size, shift, product);
    for (int j = 0; j < size; j++) {
      gradient.top()[layout.columns() + j] -= product[j];
    }
  }
}
