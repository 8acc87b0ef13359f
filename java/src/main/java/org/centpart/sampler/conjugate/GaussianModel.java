package org.centpart.sampler.conjugate;

import org.apache.commons.math3.special.Gamma;
import org.centpart.model.Cholesky;
import org.centpart.model.ClusterPrior;
import org.centpart.model.GaussianSpec;
import org.centpart.model.ItemRows;
import org.centpart.model.RegressionData;
import org.centpart.runtime.InputException;

/**
 * Grouped linear regressions with a normal-inverse-gamma prior for each cluster. A cluster's
 * variance multiplies the prior variances of its coefficients and of its items' intercepts.
 * Immutable.
 *
 * <p>A row is the vector of its covariates, a 1 if the cluster shares the intercept, and last its
 * residual at the prior means. Everything follows from sums of the outer products of these vectors.
 */
public final class GaussianModel {
  /** Up to this weight, whole numbers have their log gamma function tabulated. */
  private static final int TABULATED = 1 << 14;

  final GaussianSpec spec;
  final ClusterPrior prior;
  final ItemMoments[] items;

  /** The number of parameters that a cluster shares, the variance aside. */
  final int size;

  /** The packed moments of an empty cluster: the prior precision, then twice the prior rate. */
  final double[] emptyMoments;

  private final double[] logGammas;
  private final double logNormalizer;

  /** Checks that the model is conjugate, and reduces each item to its moments. */
  public GaussianModel(GaussianSpec spec) {
    RegressionData data = spec.data();
    int[][] rows = ItemRows.of(data);
    if (rows[data.items()].length > 0) {
      throw new InputException("`family = \"gaussian\"` cannot be combined with shared controls.");
    }
    this.spec = spec;
    prior = new ClusterPrior(spec.priors(), "`family = \"gaussian\"`");
    size = prior.size();
    emptyMoments = new double[Cholesky.size(size + 1)];
    prior.precision(emptyMoments);
    emptyMoments[emptyMoments.length - 1] = 2 * spec.varianceRate();
    items = new ItemMoments[data.items()];
    double weight = 0;
    for (int i = 0; i < items.length; i++) {
      items[i] = new ItemMoments(spec, rows[i]);
      weight += items[i].weight;
    }
    logGammas = new double[(int) Math.min(weight, TABULATED) + 1];
    for (int n = 0; n < logGammas.length; n++) {
      logGammas[n] = Gamma.logGamma(shape(n));
    }
    logNormalizer =
        prior.logDeterminant() + shape(0) * Math.log(2 * spec.varianceRate()) - logGammas[0];
  }

  /** The memory of a chain that has every item apart. */
  public long bytesPerChain() {
    return Double.BYTES * (items.length + 8L) * (2L * emptyMoments.length + 2L * size + 32);
  }

  /** The posterior shape of the variance of a cluster with this many observations. */
  double shape(double weight) {
    return spec.varianceShape() + 0.5 * weight;
  }

  /**
   * A cluster's log marginal likelihood, less terms whose sum is the same for all partitions.
   *
   * @param logDeterminant half the log determinant of the coefficients' posterior precision
   * @param squares twice the posterior rate of the variance
   */
  double logEvidence(double weight, double logDeterminant, double squares) {
    int whole = (int) weight;
    boolean tabulated = whole == weight && whole < logGammas.length;
    double logGamma = tabulated ? logGammas[whole] : Gamma.logGamma(shape(weight));
    return logNormalizer + logGamma - logDeterminant - shape(weight) * Math.log(squares);
  }
}
