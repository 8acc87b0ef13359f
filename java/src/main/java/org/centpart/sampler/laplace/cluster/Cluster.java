package org.centpart.sampler.laplace.cluster;

/**
 * A cluster with its parameters.
 *
 * @param reference the map from {@code z} to the parameters
 * @param z the whitened parameters, which are the chain's state
 * @param coefficients the slopes, then the common coefficients
 * @param intercepts those of the reference's items
 * @param logLikelihood under the shared parameters at which it was evaluated
 * @param logPrior the log prior density of the slopes and intercepts
 * @param weight the log of the posterior density of {@code z} over the standard normal one; its
 *     exponential's mean under the latter is the cluster's evidence
 */
@SuppressWarnings("ArrayRecordComponent")
public record Cluster(
    Reference reference,
    double[] z,
    double[] coefficients,
    double[] intercepts,
    double logLikelihood,
    double logPrior,
    double weight) {}
