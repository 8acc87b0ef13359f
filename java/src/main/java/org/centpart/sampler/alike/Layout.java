package org.centpart.sampler.alike;

import org.centpart.model.Family;
import org.centpart.model.JointLikelihood;

/**
 * Where each parameter stands in the sampler's vectors.
 *
 * <p>The vector of an item or a cluster holds its terms and then the shared parameters: the common
 * coefficients and, with shared controls, the controls' intercept. The top vector holds the overall
 * mean, the shared parameters and, with shared controls, the controls' slopes.
 *
 * <p>Giving the controls parameters of their own makes the items nearly independent. Every slope
 * and intercept is then the model's plus that of the controls, which a draw takes off again.
 *
 * @param items the number of items
 * @param terms the number of clustered terms
 * @param columns the number of clustered and common terms
 * @param intercepts whether the items have intercepts
 * @param controls whether the items share their controls
 */
record Layout(int items, int terms, int columns, boolean intercepts, boolean controls) {
  static Layout of(AlikeModel model, JointLikelihood likelihood) {
    Family family = model.family();
    return new Layout(
        family.items(),
        model.terms(),
        family.columns(),
        family.hasIntercepts(),
        likelihood.hasControls());
  }

  /** The length of an item's or a cluster's vector. */
  int width() {
    return controls ? columns + 1 : columns;
  }

  /** The length of the top vector. */
  int top() {
    return controls ? 2 * columns + 1 : columns;
  }

  double controlIntercept(double[] top) {
    return controls ? top[columns] : 0;
  }

  /** Writes some of the model's own slopes, from an item's, a cluster's or the top vector. */
  double[] slopes(double[] vector, double[] top, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = controls ? vector[j] - top[columns + 1 + j] : vector[j];
    }
    return out;
  }
}
