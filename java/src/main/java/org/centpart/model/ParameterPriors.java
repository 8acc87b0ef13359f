package org.centpart.model;

/**
 * The priors of a grouped regression's parameters, on the scale on which it is sampled.
 *
 * @param clusterIntercept whether a cluster's items share their intercept too
 * @param interceptMean the prior mean of each intercept
 * @param interceptVariance the prior variance of each intercept
 * @param coefficients the prior of a cluster's coefficients or, in a hierarchical model, of their
 *     common mean
 * @param hierarchicalScale the scale of the half-normal prior on the standard deviation of the
 *     clusters' coefficients about their common mean; 0 for a model that is not hierarchical
 * @param common the prior of the common terms' coefficients
 */
public record ParameterPriors(
    boolean clusterIntercept,
    double interceptMean,
    double interceptVariance,
    NormalPrior coefficients,
    double hierarchicalScale,
    NormalPrior common) {
  /** Whether the coefficients' mean and scale are learned. */
  public boolean hierarchical() {
    return hierarchicalScale > 0;
  }
}
