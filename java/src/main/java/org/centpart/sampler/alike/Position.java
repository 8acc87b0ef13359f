package org.centpart.sampler.alike;

/**
 * A point of the chain. Nothing writes to its arrays.
 *
 * @param whitening the partition and the scales, with the Gaussian posterior given them
 * @param coefficients the other parameters
 */
record Position(Whitening whitening, Coefficients coefficients) {}
