/**
 * The samplers of the Gaussian family, in which the evidence of a cluster has a closed form.
 *
 * <p>It may use {@code runtime}, {@code partition}, {@code prior}, {@code model} and {@code
 * sampler.moves}, and no other sampler.
 */
package org.centpart.sampler.conjugate;
