package org.centpart.sampler;

/**
 * One posterior draw. An array that the model has no use for is empty.
 *
 * @param labels each item's cluster, from 0, in order of first appearance
 * @param coefficients each cluster's coefficients
 * @param intercepts each item's intercept
 * @param sigmas each Gaussian cluster's residual standard deviation
 * @param common the coefficients of the common terms
 * @param hyperparameters in a hierarchical model, the coefficients' mean and then their scale
 * @param psi the penalty
 * @param distance the partition's distance from the center
 * @param logPosterior the log posterior density, up to a constant
 */
@SuppressWarnings("ArrayRecordComponent")
public record Draw(
    int[] labels,
    double[][] coefficients,
    double[] intercepts,
    double[] sigmas,
    double[] common,
    double[] hyperparameters,
    double psi,
    double distance,
    double logPosterior) {}
