package org.centpart.prior;

import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * A prior on psi. Given psi, a partition has the base's probability times exp(-psi distance) /
 * Z(psi), where Z(psi) is the mean of exp(-psi distance) under the base. Immutable.
 */
interface PsiPrior {
  /** The value at which a chain starts. */
  double initial();

  /** The log of Z, at a psi that the prior can take. */
  double logNormalizer(double psi);

  /**
   * The most terms that a pass of the recursion may have, given how many passes the prior needs.
   */
  double mostTerms();

  /** A draw from the prior. */
  double draw(Rng rng);

  /** The next psi of a chain, given the partition's distance. */
  double update(double psi, double distance, Rng rng);

  /**
   * Whether a chain moves the partition with psi integrated out, and draws psi only to report it.
   */
  boolean isIntegratedOut();

  /** The factor of a chain's density that depends on psi alone, as a log. */
  double logFactor(double psi);

  /** Minus the log of the factor of a chain's density that depends on the distance. */
  double penalty(double psi, double distance);

  /** For each distance, the log of the prior mean of exp(-psi distance) / Z(psi). */
  double[] logTilts(double[] distances, Monitor monitor);
}
