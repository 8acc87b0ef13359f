package org.centpart.prior;

import org.centpart.partition.CenterDistance;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * A Markov chain on partitions whose target is the base times exp(-psi d - curvature d^2 / 2), for
 * a distance d. It starts with all items in one cluster. For one thread.
 */
interface DistanceChain {
  /** Sets the target. */
  void setTarget(double psi, double curvature);

  /** Makes about as many moves as the state has parts, so many times over. */
  void sweep(int times);

  /** The current distance from the center. */
  double distance();

  /** Goes to a canonical partition. */
  void reset(int[] labels);

  /** The partition, canonical, up to a shuffle of items that the distance cannot tell apart. */
  int[] labels();

  /** The state in the form that is quickest to keep. */
  default int[] snapshot() {
    return labels();
  }

  /** Returns to a {@link #snapshot} of any chain of the same kind and prior. */
  default void restore(int[] snapshot) {
    reset(snapshot);
  }

  /** Makes chains of one kind. */
  @FunctionalInterface
  interface Factory {
    DistanceChain create(Base base, CenterDistance distance, Rng rng, Monitor monitor);
  }
}
