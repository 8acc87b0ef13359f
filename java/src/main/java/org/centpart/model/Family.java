package org.centpart.model;

import org.centpart.runtime.Monitor;

/**
 * A likelihood together with its rows. It is all that the samplers know of the data, so a family
 * may merge, sort or summarise the rows as its likelihood allows. Immutable.
 */
public interface Family {
  /** The number of items. */
  int items();

  /** The number of an item's coefficients: the clustered terms, then the common ones. */
  int columns();

  /** Whether each item has an intercept. If not, the intercepts that are passed are ignored. */
  boolean hasIntercepts();

  /**
   * Whether the log-likelihood is a sum over the items. If not, {@link #clusterLikelihood} is only
   * an approximation, and the family overrides {@link #jointLikelihood}.
   */
  boolean independentItems();

  /** An item's crude intercept at these slopes, from which Newton's method can start. */
  double startingIntercept(int item, double[] slopes);

  /** About how many cases' worth of information an item holds. It only guides proposals. */
  double effectiveCases(int item);

  /** An estimate of the memory that one thread's likelihoods need. */
  long workBytes();

  /** The part of {@link #workBytes} that one {@link #clusterLikelihood} needs. */
  default long clusterWorkBytes() {
    return workBytes();
  }

  /** The likelihood of items that share their slopes, for one thread. */
  ClusterLikelihood clusterLikelihood(Monitor monitor);

  /** Where the latent variables of {@link #latentLikelihood} start. Most families have none. */
  default double[][] startingLatents() {
    return new double[0][];
  }

  /** A cluster's exact likelihood given any latent variables, for one thread. */
  default LatentLikelihood latentLikelihood(Monitor monitor) {
    ClusterLikelihood likelihood = clusterLikelihood(monitor);
    return latents -> likelihood;
  }

  /**
   * The likelihood of all items, each with slopes of its own, for one thread. A family overrides
   * this if its items are not independent, or if one pass can serve them all faster.
   */
  default JointLikelihood jointLikelihood(Monitor monitor) {
    return new IndependentItems(this, monitor);
  }
}
