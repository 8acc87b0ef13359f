package org.centpart.model;

/**
 * The log-likelihood of some items that share their slopes, and its gradient, for one thread. In
 * every method, {@code intercepts[k]} belongs to {@code items[k]}. No method changes its inputs,
 * and a point so far out that it overflows has a value that is not finite.
 */
public interface ClusterValue {
  /** The log-likelihood, up to a constant for each item. */
  double value(int[] items, double[] intercepts, double[] slopes);

  /** Writes the gradient. */
  void gradient(
      int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope);
}
