package org.centpart.model;

/**
 * A grouped regression with the priors of its parameters, on the scale on which it is sampled.
 *
 * @param family the likelihood
 * @param data the rows
 * @param clusterIntercept whether a cluster's items share their intercept too
 * @param interceptMean the prior mean of each intercept
 * @param interceptVariance the prior variance of each intercept
 * @param coefficients the prior of a cluster's coefficients or, in a hierarchical model, of their
 *     common mean
 * @param hierarchicalScale the scale of the half-normal prior on the standard deviation of the
 *     clusters' coefficients about their common mean; 0 for a model that is not hierarchical
 * @param common the prior of the common terms' coefficients
 * @param varianceShape the inverse-gamma shape of a Gaussian cluster's variance
 * @param varianceRate the inverse-gamma rate of a Gaussian cluster's variance
 */
public record ModelSpec(
    Family family,
    RegressionData data,
    boolean clusterIntercept,
    double interceptMean,
    double interceptVariance,
    NormalPrior coefficients,
    double hierarchicalScale,
    NormalPrior common,
    double varianceShape,
    double varianceRate) {
  /** The likelihoods. */
  public enum Family {
    BINOMIAL,
    MULTINOMIAL,
    GAUSSIAN
  }

  /** The logistic model with item intercepts and independent priors about 0. */
  public static ModelSpec logistic(
      RegressionData data, double interceptVariance, double coefficientVariance) {
    return new ModelSpec(
        Family.BINOMIAL,
        data,
        false,
        0,
        interceptVariance,
        NormalPrior.isotropic(data.terms(), 0, coefficientVariance),
        0,
        NormalPrior.isotropic(data.commonTerms(), 0, coefficientVariance),
        0,
        0);
  }

  /** The priors of the intercepts and the coefficients. */
  public ParameterPriors priors() {
    return new ParameterPriors(
        clusterIntercept,
        interceptMean,
        interceptVariance,
        coefficients,
        hierarchicalScale,
        common);
  }

  /** Whether the coefficients' mean and scale are learned. */
  public boolean hierarchical() {
    return hierarchicalScale > 0;
  }
}
