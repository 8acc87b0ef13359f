package org.centpart.prior;

import org.centpart.runtime.Rng;

/** Exact sums and independent draws for one base and distance, at any psi. For one thread. */
interface Solver {
  /** The log of the sum, over all partitions, of the base's weight times exp(-psi distance). */
  double logTotal(double psi);

  /** Independent draws, canonical. */
  int[][] draw(double psi, int count, Rng rng);

  /** The exact distribution of the distance, or null if it can only be sampled. */
  DistanceLaw law();
}
