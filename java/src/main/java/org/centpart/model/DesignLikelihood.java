package org.centpart.model;

import org.centpart.runtime.Monitor;

/** The likelihood of a cluster in a {@link Design}, with given weights for the shared rows. */
final class DesignLikelihood implements ClusterLikelihood, LatentLikelihood {
  private final Likelihood likelihood;
  private final Curvature curvature;
  private double[][] sharedWeights;

  /** The weights are not copied, so a later change to them takes effect. */
  DesignLikelihood(Design design, double[][] sharedWeights, Monitor monitor) {
    this.sharedWeights = sharedWeights;
    likelihood = new Likelihood(design);
    curvature = new Curvature(design, monitor);
  }

  @Override
  public ClusterLikelihood given(double[][] weights) {
    sharedWeights = weights;
    return this;
  }

  @Override
  public double value(int[] items, double[] intercepts, double[] slopes) {
    return likelihood.value(items, intercepts, slopes, sharedWeights);
  }

  @Override
  public void gradient(
      int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope) {
    likelihood.gradient(items, intercepts, slopes, sharedWeights, byIntercept, bySlope);
  }

  @Override
  public Derivatives curvature(
      int[] items, double[] intercepts, double[] slopes, boolean withSlopes) {
    return curvature.at(items, intercepts, slopes, sharedWeights, withSlopes);
  }
}
