/**
 * What is computed once sampling is over: convergence diagnostics, similarities, point estimates of
 * the partition, and the items' scores at the estimated clusters.
 *
 * <p>A class belongs here if it reads finished draws or estimates, and gives the same answer every
 * time. It takes plain arrays, so that R can send a stored fit a piece at a time. It may use {@code
 * runtime}, {@code partition} and {@code model}, but no sampler, and only {@code bridge} uses it.
 */
package org.centpart.summary;
