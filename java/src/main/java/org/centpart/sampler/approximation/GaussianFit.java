package org.centpart.sampler.approximation;

import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;

/** The posterior of a cluster's slopes if an expansion were their log-likelihood. */
public final class GaussianFit {
  /** Small, since a cluster with no events under a vague prior is the least normal of all. */
  private static final double LEAST_INFORMATION = 0.02;

  /** The Cholesky factor of the precision. */
  public final double[] factor;

  public final double logDeterminant;
  public final double[] mode;
  public final double logEvidence;

  /** The squared distance of the mode from where the items were expanded, in standard errors. */
  public final double displacement;

  /** About the number of slopes that the data, and not the prior, determine. */
  public final double freedom;

  private final double information;

  public GaussianFit(Expansion expansion, Normal prior) {
    int n = prior.mean.length;
    factor = prior.precision.clone();
    Kernels.addScaled(1, expansion.curvature, factor, factor.length);
    double determined = 0;
    for (int j = 0; j < n; j++) {
      determined += Math.max(0, 1 - prior.precision(j) / factor[Cholesky.size(j) + j]);
    }
    freedom = determined;
    logDeterminant = Cholesky.factor(factor, n);
    mode = prior.pull.clone();
    Kernels.addScaled(1, expansion.linear, mode, n);
    Cholesky.solveLower(factor, n, mode);
    double gain = Kernels.dot(mode, mode, n);
    logEvidence = expansion.constant + prior.logDensityAtZero + gain / 2 - logDeterminant;
    Cholesky.solveUpper(factor, n, mode);
    double[] product = new double[n];
    prior.multiply(mode, product);
    double square = gain - Kernels.dot(mode, product, n);
    displacement =
        Math.max(0, square - 2 * Kernels.dot(mode, expansion.anchor, n) + expansion.anchorSquare);
    information = expansion.information;
  }

  /** The variance of the change in a row's linear predictor, from the expansion to the mode. */
  public double stretch() {
    return displacement / (information + 1);
  }

  /** The size of the fourth-order terms that the log evidence leaves out at the mode. */
  public double error() {
    return displacement * stretch() * (1 + stretch() / 4) / 4;
  }

  /** How far the true posterior is from normal: the variance of the log ratio grows with this. */
  public double nonNormality() {
    return freedom * freedom / (information + LEAST_INFORMATION);
  }
}
