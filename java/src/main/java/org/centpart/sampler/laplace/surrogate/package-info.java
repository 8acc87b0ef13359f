/**
 * A cheap stand-in for the evidence of any set of items, and the moves of a partition under it.
 * They make the chain's proposals, so an error here costs speed, as long as each move is
 * reversible.
 *
 * <p>It may use {@code sampler.laplace.cluster}, {@code sampler.moves} and whatever they use.
 */
package org.centpart.sampler.laplace.surrogate;
