package org.centpart.sampler.laplace;

import org.centpart.model.Cholesky;

/**
 * The map from standard normal variables to a cluster's parameters under which the posterior is
 * nearly standard normal. It is the Laplace approximation, bent to follow the third derivatives.
 * Any such map leaves the sampler exact; a good one makes it fast.
 *
 * <p>The variables are those of the slopes, then one for each item's intercept.
 */
final class Reference implements SetCache.Entry {
  /** The greatest bend, in standard deviations, beyond which the cubic stops being a good guide. */
  private static final double MOST_BEND = 1.2;

  /** The most by which the intercepts sink at a typical draw of the slopes. */
  private static final double MOST_SAG = 3;

  final int[] items;
  final int lead;
  final int dimension;
  final Expansion expansion;

  /** The conditions for which the mode was found. */
  final Conditions conditions;

  final GaussianFit fit;

  /** Each variable's third derivative over its second. */
  final double[] bend;

  /** Each variable's median less its mode. */
  final double[] drift;

  /** Each intercept's standard deviation given the slopes. */
  final double[] spread;

  /** How fast each intercept sinks as the slopes leave their mode and raise the mean odds. */
  final double[] sag;

  /** The log Jacobian of the linear part of the map. */
  final double logVolume;

  private final ItemSet set;

  Reference(Problem problem, ItemSet set, Expansion expansion, Conditions conditions) {
    this.set = set;
    this.expansion = expansion;
    this.conditions = conditions;
    items = set.items();
    lead = problem.lead(items);
    int slopes = problem.slopes;
    int intercepts = problem.itemIntercepts ? items.length : 0;
    dimension = slopes + intercepts;
    fit = new GaussianFit(expansion, conditions.prior());
    bend = new double[dimension];
    drift = new double[dimension];
    spread = new double[intercepts];
    sag = new double[intercepts];
    double[] variances = Cholesky.inverseDiagonal(fit.factor, slopes);
    for (int j = 0; j < slopes; j++) {
      double precision =
          expansion.curvature[Cholesky.size(j) + j] + conditions.prior().precision(j);
      // A slope that is tied to others does not feel its own third derivative alone.
      double alone = 1 / (precision * variances[j]);
      setBend(j, expansion.skew[j] / precision * alone * alone, variances[j]);
    }
    double rise = Math.min(2 * MOST_SAG, fit.freedom / (expansion.information + 1));
    double volume = -fit.logDeterminant;
    for (int k = 0; k < intercepts; k++) {
      double variance = 1 / (expansion.intercepts[k].information() + problem.interceptPrecision);
      double skew = expansion.intercepts[k].skew() * variance;
      spread[k] = Math.sqrt(variance);
      sag[k] = skew * rise / Math.max(1, slopes);
      setBend(slopes + k, skew, variance);
      volume += Math.log(spread[k]);
    }
    logVolume = volume;
  }

  private void setBend(int j, double wanted, double variance) {
    double most = MOST_BEND / Math.sqrt(variance);
    bend[j] = Math.max(-most, Math.min(most, wanted));
    drift[j] = -bend[j] * variance / 3;
  }

  /** The reference of the same expansion under another scale of the hierarchical prior. */
  Reference withScale(Problem problem, double scale) {
    if (scale == conditions.scale()) {
      return this;
    }
    Conditions scaled =
        problem.conditions(conditions.mean(), scale, conditions.common(), conditions.weights());
    return new Reference(problem, set, expansion, scaled);
  }

  @Override
  public ItemSet set() {
    return set;
  }

  @Override
  public long bytes() {
    return expansion.bytes() + 8L * fit.factor.length + 40L * dimension + 256;
  }
}
