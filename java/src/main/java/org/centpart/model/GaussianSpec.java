package org.centpart.model;

/**
 * Grouped linear regressions with their priors, on the scale on which they are sampled. Each
 * cluster has a variance of its own, so this is no {@link Family}.
 *
 * @param data the rows
 * @param priors the priors of the intercepts and coefficients, in units of that variance
 * @param varianceShape the inverse-gamma shape of a cluster's variance
 * @param varianceRate the inverse-gamma rate of a cluster's variance
 */
public record GaussianSpec(
    RegressionData data, ParameterPriors priors, double varianceShape, double varianceRate) {}
