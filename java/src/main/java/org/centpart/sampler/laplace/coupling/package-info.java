/**
 * What ties a family's items together, and the steps that this adds to a chain. It is the only part
 * of the Laplace sampler that may name a particular family.
 *
 * <p>It may use {@code sampler.laplace.cluster} and whatever that uses.
 */
package org.centpart.sampler.laplace.coupling;
