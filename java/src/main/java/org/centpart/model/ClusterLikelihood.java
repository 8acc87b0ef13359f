package org.centpart.model;

/** The log-likelihood of some items that share their slopes, with its higher derivatives too. */
public interface ClusterLikelihood extends ClusterValue {
  /** The higher derivatives, in the intercepts alone unless {@code withSlopes}. */
  Derivatives curvature(int[] items, double[] intercepts, double[] slopes, boolean withSlopes);
}
