/**
 * The samplers as a caller sees them, and {@link org.centpart.sampler.ChainRunner}, which runs
 * their chains on threads and takes checkpoints. Each algorithm is in a package below this one.
 *
 * <p>It may use {@code runtime}, {@code partition}, {@code prior}, {@code model} and the packages
 * below it. Those may use nothing from here but {@code Chain} and {@code Draw}.
 */
package org.centpart.sampler;
