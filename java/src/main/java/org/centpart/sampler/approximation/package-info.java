/**
 * Gaussian approximations to the posterior of items that share their slopes: second-order
 * expansions with the intercepts integrated out, Newton's method, and the Laplace evidence. Nothing
 * here is random.
 *
 * <p>It works with any family, and may use {@code runtime} and {@code model}.
 */
package org.centpart.sampler.approximation;
