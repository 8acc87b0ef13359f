/**
 * The chain of the default sampler of identical clusters: its warm-up, and the exact updates of the
 * partition and of the parameters that all clusters share. docs/sampler.md describes it.
 *
 * <p>It may use the three packages below it and whatever they use, and no other sampler.
 */
package org.centpart.sampler.laplace;
