package org.centpart.model;

/**
 * A grouped regression with the priors of its parameters, on the scale on which it is sampled.
 *
 * @param family the likelihood and its rows. If a cluster shares its intercept, the first column is
 *     one of ones, as from {@link RegressionData#withOnes}.
 * @param priors the priors of the intercepts and the coefficients
 */
public record ModelSpec(Family family, ParameterPriors priors) {
  /** The logistic model with item intercepts and independent priors about 0. */
  public static ModelSpec logistic(
      RegressionData data, double interceptVariance, double coefficientVariance) {
    return new ModelSpec(
        new Binomial(data),
        new ParameterPriors(
            false,
            0,
            interceptVariance,
            NormalPrior.isotropic(data.terms(), 0, coefficientVariance),
            0,
            NormalPrior.isotropic(data.commonTerms(), 0, coefficientVariance)));
  }
}
