package org.centpart.model;

/**
 * The log-likelihood of all items, each with an intercept and slopes of its own, for one thread. No
 * method changes its inputs, and a point so far out that it overflows has a value that is not
 * finite.
 */
public interface JointLikelihood {
  /** The log-likelihood, up to a constant. */
  double value(double[] intercepts, double[][] slopes);

  /** Writes the gradient. */
  void gradient(double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope);

  /**
   * Each item's higher derivatives. Where items are not independent they are approximate, since
   * they only shape proposals. If {@link #hasControls}, one more entry follows for the controls.
   */
  Derivatives[] curvature(double[] intercepts, double[][] slopes);

  /**
   * Whether the items are all measured against one set of controls, whose sampling error shifts
   * every item's parameters alike.
   */
  default boolean hasControls() {
    return false;
  }
}
