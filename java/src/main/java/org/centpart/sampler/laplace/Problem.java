package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.model.Binomial;
import org.centpart.model.Cholesky;
import org.centpart.model.Design;
import org.centpart.model.ModelSpec;
import org.centpart.model.Multinomial;
import org.centpart.model.NormalPrior;
import org.centpart.model.RegressionData;

/**
 * A model as the sampler sees it: each cluster has slopes, each item an intercept, and all share
 * the common coefficients. An intercept that a cluster shares is the slope of a leading column of
 * ones, and the items' own are then 0. Immutable.
 */
public final class Problem {
  final ModelSpec spec;
  final Design design;
  final boolean multinomial;
  final int items;

  /** The number of a cluster's own coefficients. */
  final int slopes;

  /** The number of a cluster's own and the common coefficients. */
  final int width;

  /** The first of the slopes that belongs to a covariate. */
  final int firstCovariate;

  final boolean itemIntercepts;
  final double interceptMean;
  final double interceptPrecision;
  final Normal commonPrior;

  /** About how much each item says about the slopes. */
  final double[] mass;

  /** Lays out the rows. */
  public Problem(ModelSpec spec) {
    if (spec.family() == ModelSpec.Family.GAUSSIAN) {
      throw new IllegalArgumentException("The Gaussian family has a conjugate sampler");
    }
    this.spec = spec;
    itemIntercepts = !spec.clusterIntercept();
    RegressionData data = itemIntercepts ? spec.data() : withOnes(spec.data());
    multinomial = spec.family() == ModelSpec.Family.MULTINOMIAL;
    design = multinomial ? new Multinomial(data).design() : new Binomial(data).design();
    items = data.items();
    slopes = data.terms();
    width = design.terms();
    firstCovariate = itemIntercepts ? 0 : 1;
    interceptMean = spec.interceptMean();
    interceptPrecision = 1 / spec.interceptVariance();
    commonPrior = Normal.of(spec.common());
    mass = new double[items];
    for (int item = 0; item < items; item++) {
      double events = design.events(item);
      mass[item] = 1 + Math.min(events, design.trials(item) - events);
    }
  }

  /** Each item's expansion and each cluster's fit, old and new, and the multinomial's exposures. */
  public long bytesPerChain() {
    long matrix = 8L * Cholesky.size(width) + 64L * width + 512;
    long exposures = multinomial ? 80L * spec.data().rows() : 0;
    return (2L * items + 16) * matrix + exposures + (1 << 20);
  }

  /** Where a chain starts. */
  Conditions firstConditions() {
    double[][] weights = design.sharedWeights();
    if (multinomial) {
      double cases = 0;
      for (int item = 0; item < items; item++) {
        cases += design.events(item);
      }
      double controlShare = (design.trials(0) - cases + 1) / (design.trials(0) + 1);
      for (double[] block : weights) {
        Arrays.setAll(block, j -> block[j] * controlShare);
      }
    }
    return conditions(
        spec.coefficients().mean(), spec.hierarchicalScale() / 4, commonPrior.mean, weights);
  }

  /** The conditions with these values. The scale counts only in a hierarchical model. */
  Conditions conditions(double[] mean, double scale, double[] common, double[][] weights) {
    double[] means = new double[slopes];
    System.arraycopy(mean, 0, means, firstCovariate, mean.length);
    double[] precision = new double[Cholesky.size(slopes)];
    if (!itemIntercepts) {
      means[0] = interceptMean;
      precision[0] = interceptPrecision;
    }
    NormalPrior stated = spec.coefficients();
    for (int j = 0; j < mean.length; j++) {
      int row = Cholesky.size(firstCovariate + j) + firstCovariate;
      if (spec.hierarchical()) {
        precision[row + j] = 1 / (scale * scale);
      } else {
        System.arraycopy(stated.precision()[j], 0, precision, row, j + 1);
      }
    }
    return new Conditions(new Normal(means, precision), mean, scale, common, weights);
  }

  /** The item of greatest mass. */
  int lead(int[] members) {
    int lead = members[0];
    for (int item : members) {
      lead = mass[item] > mass[lead] ? item : lead;
    }
    return lead;
  }

  private static RegressionData withOnes(RegressionData data) {
    double[][] columns = new double[data.columns().length + 1][];
    columns[0] = new double[data.rows()];
    Arrays.fill(columns[0], 1);
    System.arraycopy(data.columns(), 0, columns, 1, data.columns().length);
    return new RegressionData(
        data.items(),
        data.item(),
        columns,
        data.commonTerms(),
        data.response(),
        data.trials(),
        data.weights(),
        data.offset());
  }
}
