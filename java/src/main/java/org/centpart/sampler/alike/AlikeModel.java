package org.centpart.sampler.alike;

import org.centpart.model.Cholesky;
import org.centpart.model.Family;
import org.centpart.model.NormalPrior;

/**
 * A family under the alike prior: each item's slopes are normal about its cluster's mean, and the
 * clusters' means are normal about an overall mean. Each term has its own two standard deviations,
 * which are log-normal about two overall ones.
 *
 * @param family the likelihood, whose columns are the clustered terms and then the common ones
 * @param mean the prior of the overall mean
 * @param common the prior of the common terms' coefficients
 * @param interceptMean the prior mean of each intercept
 * @param interceptVariance the prior variance of each intercept
 * @param within the scale of the half-normal prior on the overall standard deviation of items about
 *     their cluster's mean; 0 makes a cluster's items identical
 * @param between the like scale for the clusters' means about the overall mean
 * @param spread the standard deviation of the log of a term's standard deviation over the overall
 *     one
 */
public record AlikeModel(
    Family family,
    NormalPrior mean,
    NormalPrior common,
    double interceptMean,
    double interceptVariance,
    double within,
    double between,
    double spread) {

  /** The packed matrices that a chain holds for an item that is a cluster of its own. */
  private static final int MATRICES_PER_ITEM = 17;

  /** Refuses scales that define no model. */
  public AlikeModel {
    if (!(within >= 0 && between > 0 && spread >= 0)) {
      throw new IllegalArgumentException("The alike prior needs between > 0, and the rest >= 0");
    }
  }

  /** The number of items. */
  public int items() {
    return family.items();
  }

  /** The number of clustered terms. */
  public int terms() {
    return mean.size();
  }

  /** An estimate of the memory that a chain needs. */
  public long bytesPerChain() {
    long matrix = 8L * Cholesky.size(family.columns() + 1) + 24L * family.columns() + 128;
    return (MATRICES_PER_ITEM * (long) items() + 48) * matrix + family.workBytes() + (1 << 20);
  }
}
