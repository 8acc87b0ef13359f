/**
 * The paper's sampler of the logistic model: Polya-Gamma variables and Algorithm 8 of Neal (2000).
 *
 * <p>It may use {@code runtime}, {@code partition}, {@code prior}, {@code model} and {@code
 * sampler.moves}, and no other sampler.
 */
package org.centpart.sampler.gibbs;
