package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Rng;

/**
 * The normal prior of what a cluster's items share: the coefficients and then, if the model says
 * so, the intercept. Immutable.
 */
public final class ClusterPrior {
  private final double[] mean;
  private final double[] precision;
  private final double[] factor;
  private final double logDeterminant;

  /**
   * Takes the prior from a model whose clusters are independent given the partition.
   *
   * @param user what the user asked for that needs such a model, for the error message
   */
  public ClusterPrior(ParameterPriors priors, String user) {
    if (priors.hierarchical() || priors.common().size() > 0) {
      throw new InputException(
          (priors.hierarchical() ? "`cp_hierarchical()`" : "`common`")
              + " cannot be combined with "
              + user
              + ". It needs the default sampler, and a family other than the Gaussian.");
    }
    int terms = priors.coefficients().size();
    int size = priors.clusterIntercept() ? terms + 1 : terms;
    mean = Arrays.copyOf(priors.coefficients().mean(), size);
    precision =
        Arrays.copyOf(Cholesky.pack(priors.coefficients().precision()), Cholesky.size(size));
    if (priors.clusterIntercept()) {
      mean[terms] = priors.interceptMean();
      precision[precision.length - 1] = 1 / priors.interceptVariance();
    }
    factor = precision.clone();
    logDeterminant = Cholesky.factor(factor, size);
  }

  /** The number of shared parameters. */
  public int size() {
    return mean.length;
  }

  /** The prior mean of one of them. */
  public double mean(int index) {
    return mean[index];
  }

  /** Half the log determinant of the precision. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** Writes the packed precision at the start of {@code out}. */
  public void precision(double[] out) {
    System.arraycopy(precision, 0, out, 0, precision.length);
  }

  /** Writes the precision times the mean. */
  public void shift(double[] out) {
    Cholesky.multiply(precision, mean.length, mean, out);
  }

  /** Writes a draw. */
  public void draw(Rng rng, double[] out) {
    for (int j = 0; j < mean.length; j++) {
      out[j] = rng.normal();
    }
    Cholesky.solveUpper(factor, mean.length, out);
    for (int j = 0; j < mean.length; j++) {
      out[j] += mean[j];
    }
  }

  /** Normalised, because the number of clusters varies. */
  public double logDensity(double[] x) {
    int size = mean.length;
    double[] deviation = new double[size];
    double[] product = new double[size];
    for (int j = 0; j < size; j++) {
      deviation[j] = x[j] - mean[j];
    }
    Cholesky.multiply(precision, size, deviation, product);
    double square = Cholesky.dot(deviation, 0, product, 0, size);
    return logDeterminant - 0.5 * (size * Math.log(2 * Math.PI) + square);
  }
}
