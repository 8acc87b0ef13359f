package org.centpart.sampler.approximation;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;
import org.centpart.model.NormalPrior;

/** A normal prior, ready for repeated use. Its densities leave out the powers of 2 pi. */
public final class Normal {
  public final double[] mean;

  /** The packed precision. */
  public final double[] precision;

  /** The precision times the mean. */
  public final double[] pull;

  /** The log density at 0. */
  final double logDensityAtZero;

  private final double logHeight;
  private final boolean diagonal;

  Normal(double[] mean, double[] precision) {
    this.mean = mean;
    this.precision = precision;
    int n = mean.length;
    boolean independent = true;
    double logDiagonal = 0;
    for (int i = 0; i < n; i++) {
      logDiagonal += Math.log(precision(i)) / 2;
      for (int j = 0; j < i; j++) {
        independent &= precision[Cholesky.size(i) + j] == 0;
      }
    }
    diagonal = independent;
    logHeight = diagonal ? logDiagonal : Cholesky.factor(precision.clone(), n);
    pull = new double[n];
    multiply(mean, pull);
    logDensityAtZero = logHeight - Kernels.dot(mean, pull, n) / 2;
  }

  public static Normal of(NormalPrior prior) {
    return new Normal(prior.mean(), Cholesky.pack(prior.precision()));
  }

  /** The law of this variable less the entries of {@code shift} that begin at {@code from}. */
  Normal less(double[] shift, int from) {
    double[] moved = mean.clone();
    Arrays.setAll(moved, j -> mean[j] - shift[from + j]);
    return Arrays.equals(moved, mean) ? this : new Normal(moved, precision);
  }

  /**
   * Adds the log density's gradient at the first entries of x, and the precision, to a longer
   * vector and a larger packed matrix in which this variable begins at {@code from}.
   */
  public void addDerivatives(double[] x, int from, double[] gradient, double[] curvature) {
    double[] descent = new double[mean.length];
    logDensity(x, descent);
    for (int i = 0; i < mean.length; i++) {
      gradient[from + i] -= descent[i];
      for (int j = 0; j <= i; j++) {
        curvature[Cholesky.size(from + i) + from + j] += precision[Cholesky.size(i) + j];
      }
    }
  }

  /** A diagonal entry of the precision. */
  public double precision(int j) {
    return precision[Cholesky.size(j) + j];
  }

  /** Writes the precision times x. */
  public void multiply(double[] x, double[] out) {
    if (diagonal) {
      for (int j = 0; j < mean.length; j++) {
        out[j] = precision(j) * x[j];
      }
    } else {
      Cholesky.multiply(precision, mean.length, x, out);
    }
  }

  /** The log density at the first entries of x. Writes its gradient, negated. */
  public double logDensity(double[] x, double[] descent) {
    multiply(x, descent);
    double squares = 0;
    for (int j = 0; j < mean.length; j++) {
      descent[j] -= pull[j];
      squares += descent[j] * (x[j] - mean[j]);
    }
    return logHeight - squares / 2;
  }

  public double logDensity(double[] x) {
    return logDensity(x, new double[mean.length]);
  }
}
