/**
 * Priors on partitions: the bases, the centered prior, the priors on psi, and the exact and Monte
 * Carlo methods that normalise a prior, draw from it and calibrate it.
 *
 * <p>A class belongs here if it needs no data. Samplers see a prior only through {@link
 * org.centpart.prior.CenteredPrior} and {@link org.centpart.prior.PartitionState}, so a new base,
 * distance or prior on psi reaches them all. It may use {@code runtime} and {@code partition}.
 */
package org.centpart.prior;
