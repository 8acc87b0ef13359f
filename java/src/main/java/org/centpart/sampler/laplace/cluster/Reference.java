package org.centpart.sampler.laplace.cluster;

import org.centpart.model.Cholesky;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.GaussianFit;
import org.centpart.sampler.approximation.SharedParameters;

/**
 * The map from standard normal variables to a cluster's parameters under which the posterior is
 * nearly standard normal. It is the Laplace approximation, bent to follow the third derivatives.
 * Any such map leaves the sampler exact; a good one makes it fast.
 *
 * <p>The variables are those of the slopes, then one for each item's intercept.
 */
public final class Reference implements SetCache.Entry {
  /** The greatest bend, in standard deviations, beyond which the cubic stops being a good guide. */
  private static final double MOST_BEND = 1.2;

  /** The most by which the intercepts fall at a typical draw of the slopes. */
  private static final double MOST_INTERCEPT_DECLINE = 3;

  public final int[] items;
  public final int heaviest;
  public final int dimension;
  public final Expansion expansion;

  /** The shared parameters for which the mode was found. */
  public final SharedParameters shared;

  public final GaussianFit fit;

  /** Each variable's third derivative over its second. */
  final double[] bend;

  /** Each variable's median less its mode. */
  final double[] medianOffset;

  /** Each intercept's standard deviation given the slopes. */
  final double[] interceptSd;

  /** How fast each intercept falls as the slopes leave their mode and raise the mean odds. */
  final double[] interceptDecline;

  /** The log Jacobian of the linear part of the map. */
  final double logVolume;

  private final ItemSet set;

  public Reference(ClusterModel model, ItemSet set, Expansion expansion, SharedParameters shared) {
    this.set = set;
    this.expansion = expansion;
    this.shared = shared;
    items = set.items();
    heaviest = model.heaviest(items);
    int slopes = model.slopes;
    int intercepts = model.itemIntercepts ? items.length : 0;
    dimension = slopes + intercepts;
    fit = new GaussianFit(expansion, shared.prior());
    bend = new double[dimension];
    medianOffset = new double[dimension];
    interceptSd = new double[intercepts];
    interceptDecline = new double[intercepts];
    double[] variances = Cholesky.inverseDiagonal(fit.factor, slopes);
    for (int j = 0; j < slopes; j++) {
      double precision = expansion.curvature[Cholesky.size(j) + j] + shared.prior().precision(j);
      // A slope that is tied to others does not feel its own third derivative alone.
      double alone = 1 / (precision * variances[j]);
      setBend(j, expansion.skew[j] / precision * alone * alone, variances[j]);
    }
    double rise = Math.min(2 * MOST_INTERCEPT_DECLINE, fit.freedom / (expansion.information + 1));
    double volume = -fit.logDeterminant;
    for (int k = 0; k < intercepts; k++) {
      double variance = 1 / (expansion.intercepts[k].information() + model.interceptPrecision);
      double skew = expansion.intercepts[k].skew() * variance;
      interceptSd[k] = Math.sqrt(variance);
      interceptDecline[k] = skew * rise / Math.max(1, slopes);
      setBend(slopes + k, skew, variance);
      volume += Math.log(interceptSd[k]);
    }
    logVolume = volume;
  }

  private void setBend(int j, double wanted, double variance) {
    double most = MOST_BEND / Math.sqrt(variance);
    bend[j] = Math.max(-most, Math.min(most, wanted));
    medianOffset[j] = -bend[j] * variance / 3;
  }

  /** The reference of the same expansion under another scale of the hierarchical prior. */
  public Reference withScale(ClusterModel model, double scale) {
    if (scale == shared.scale()) {
      return this;
    }
    SharedParameters scaled = model.shared(shared.mean(), scale, shared.common(), shared.latents());
    return new Reference(model, set, expansion, scaled);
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
