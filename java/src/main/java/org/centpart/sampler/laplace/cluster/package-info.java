/**
 * The state of a chain, cluster by cluster: the map from standard normal variables to a cluster's
 * parameters, their exact density, Hamiltonian steps, and annealed births and deaths.
 *
 * <p>It may use {@code runtime}, {@code model} and {@code sampler.approximation}.
 */
package org.centpart.sampler.laplace.cluster;
