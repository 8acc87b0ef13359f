package org.centpart.sampler.approximation;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Family;
import org.centpart.model.ModelSpec;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;

/**
 * A model of identical clusters: each cluster has slopes, each item an intercept if the family has
 * them, and all share the common coefficients. An intercept that a cluster shares is the slope of a
 * leading column of ones, and the items' own are then 0. Immutable.
 */
public final class ClusterModel {
  /** A chain has a likelihood, and so do the fits and the pilots of its old and new surrogate. */
  private static final int LIKELIHOODS = 5;

  public final Family family;
  public final ParameterPriors priors;
  public final int items;

  /** The number of a cluster's own coefficients. */
  public final int slopes;

  /** The number of a cluster's own and the common coefficients. */
  public final int width;

  /** The first of the slopes that belongs to a covariate. */
  public final int firstCovariate;

  public final boolean itemIntercepts;
  public final double interceptPrecision;

  /** About how much each item says about the slopes. */
  public final double[] mass;

  private final Normal commonPrior;
  private final Normal meanPrior;

  /** Checks that the family's columns are those that the priors describe. */
  public ClusterModel(ModelSpec spec) {
    family = spec.family();
    priors = spec.priors();
    items = family.items();
    firstCovariate = family.hasIntercepts() && priors.clusterIntercept() ? 1 : 0;
    itemIntercepts = family.hasIntercepts() && !priors.clusterIntercept();
    slopes = firstCovariate + priors.coefficients().size();
    width = slopes + priors.common().size();
    if (width != family.columns()) {
      throw new IllegalArgumentException(
          "The priors describe " + width + " columns, but the family has " + family.columns());
    }
    interceptPrecision = 1 / priors.interceptVariance();
    commonPrior = Normal.of(priors.common());
    meanPrior = Normal.of(priors.coefficients());
    mass = new double[items];
    Arrays.setAll(mass, item -> 1 + family.effectiveCases(item));
  }

  /** Each item's expansion and each cluster's fit, old and new, and the likelihoods' work space. */
  public long bytesPerChain() {
    long matrix = 8L * Cholesky.size(width) + 64L * width + 512;
    return (2L * items + 16) * matrix + LIKELIHOODS * family.clusterWorkBytes();
  }

  /** Where a chain starts. */
  public SharedParameters startingParameters() {
    Latents latents = new Latents(family.startingLatents(), new double[1 + width - firstCovariate]);
    return shared(meanPrior.mean, priors.hierarchicalScale() / 4, commonPrior.mean, latents);
  }

  /** The shared parameters of these values. Only a hierarchical model uses the first two. */
  public SharedParameters shared(double[] mean, double scale, double[] common, Latents latents) {
    double[] centers = priors.hierarchical() ? mean : meanPrior(latents).mean;
    double interceptMean = priors.interceptMean() - latents.shift()[0];
    double[] means = new double[slopes];
    System.arraycopy(centers, 0, means, firstCovariate, centers.length);
    double[] precision = new double[Cholesky.size(slopes)];
    if (firstCovariate > 0) {
      means[0] = interceptMean;
      precision[0] = interceptPrecision;
    }
    NormalPrior stated = priors.coefficients();
    for (int j = 0; j < centers.length; j++) {
      int row = Cholesky.size(firstCovariate + j) + firstCovariate;
      if (priors.hierarchical()) {
        precision[row + j] = 1 / (scale * scale);
      } else {
        System.arraycopy(stated.precision()[j], 0, precision, row, j + 1);
      }
    }
    return new SharedParameters(
        new Normal(means, precision), interceptMean, centers, scale, common, latents);
  }

  /** The same shared parameters with other latent variables. */
  public SharedParameters withLatents(SharedParameters at, Latents latents) {
    if (!Arrays.equals(at.latents().shift(), latents.shift())) {
      return shared(at.mean(), at.scale(), at.common(), latents);
    }
    return new SharedParameters(
        at.prior(), at.interceptMean(), at.mean(), at.scale(), at.common(), latents);
  }

  /** The prior of the common coefficients, less the shift. */
  public Normal commonPrior(Latents latents) {
    return commonPrior.less(latents.shift(), 1 + meanPrior.mean.length);
  }

  /** The prior of a hierarchical mean, or else of each cluster's coefficients, less the shift. */
  public Normal meanPrior(Latents latents) {
    return meanPrior.less(latents.shift(), 1);
  }

  /** The item of greatest mass. */
  public int heaviest(int[] members) {
    int heaviest = members[0];
    for (int item : members) {
      heaviest = mass[item] > mass[heaviest] ? item : heaviest;
    }
    return heaviest;
  }
}
