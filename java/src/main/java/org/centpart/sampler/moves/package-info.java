/**
 * Moves of a partition that any sampler can use, since they see the data only as the evidence of
 * each cluster or as a ratio of likelihoods.
 *
 * <p>It may use {@code runtime}, {@code partition} and {@code prior}.
 */
package org.centpart.sampler.moves;
