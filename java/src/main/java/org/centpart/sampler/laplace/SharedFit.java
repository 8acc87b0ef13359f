package org.centpart.sampler.laplace;

import java.util.Arrays;
import java.util.List;
import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;

/**
 * The normal approximation to the parameters that all clusters share, with the clusters' own
 * integrated out. They are the common coefficients and then, in a hierarchical model, the mean.
 */
final class SharedFit {
  final int size;

  /** The log determinant of the precision's factor. */
  final double logDeterminant;

  private final Problem problem;
  private final Conditions base;
  private final int commons;
  private final double[] factor;

  /** The mode's departure from the base. */
  private final double[] mode;

  /** Combines references that were made under the same conditions. */
  SharedFit(Problem problem, Normal meanPrior, List<Reference> references) {
    this.problem = problem;
    base = references.get(0).conditions;
    commons = problem.width - problem.slopes;
    size = commons + (problem.spec.hierarchical() ? base.mean().length : 0);
    factor = new double[Cholesky.size(size)];
    mode = new double[size];
    addPrior(problem.commonPrior, base.common(), 0);
    if (size > commons) {
      addPrior(meanPrior, base.mean(), commons);
    }
    for (Reference reference : references) {
      add(reference);
    }
    logDeterminant = Cholesky.factor(factor, size);
    Cholesky.solveLower(factor, size, mode);
    Cholesky.solveUpper(factor, size, mode);
  }

  private void addPrior(Normal prior, double[] at, int from) {
    double[] descent = new double[at.length];
    prior.logDensity(at, descent);
    for (int i = 0; i < at.length; i++) {
      mode[from + i] = -descent[i];
      System.arraycopy(
          prior.precision, Cholesky.size(i), factor, Cholesky.size(from + i) + from, i + 1);
    }
  }

  /** Adds a cluster's Schur complement and its gradient. */
  private void add(Reference reference) {
    int slopes = problem.slopes;
    Expansion expansion = reference.expansion;
    double[] lower = reference.fit.factor;
    double[][] whitened = new double[size][slopes];
    for (int i = 0; i < size; i++) {
      double[] coupling = whitened[i];
      int row = Cholesky.size(i);
      int first = 0;
      if (i < commons) {
        int source = Cholesky.size(slopes + i);
        Arrays.setAll(coupling, j -> -expansion.curvature[source + j]);
        for (int j = 0; j <= i; j++) {
          factor[row + j] += expansion.curvature[source + slopes + j];
        }
        mode[i] += expansion.linear[slopes + i];
      } else {
        first = problem.firstCovariate + i - commons;
        coupling[first] = base.prior().precision(first);
        factor[row + i] += coupling[first];
        mode[i] -= base.prior().pull[first];
      }
      mode[i] += Kernels.dot(coupling, reference.fit.mode, slopes);
      for (int j = first; j < slopes; j++) {
        int at = Cholesky.size(j);
        coupling[j] -= Cholesky.dot(lower, at + first, coupling, first, j - first);
        coupling[j] /= lower[at + j];
      }
      for (int j = 0; j <= i; j++) {
        factor[row + j] -= Cholesky.dot(coupling, first, whitened[j], first, slopes - first);
      }
    }
  }

  /** The squared distance of the mode from the base, in standard errors. */
  double displacement() {
    double[] w = whiten(base);
    return Kernels.dot(w, w, size);
  }

  /** The conditions a share of the way from the base to the mode. */
  Conditions toward(double share, double scale, double[][] weights) {
    double[] departure = new double[size];
    Kernels.addScaled(share, mode, departure, size);
    return conditions(departure, scale, weights);
  }

  /** The whitened variables of some conditions. */
  double[] whiten(Conditions conditions) {
    double[] w = new double[size];
    for (int i = 0; i < size; i++) {
      double value =
          i < commons
              ? conditions.common()[i] - base.common()[i]
              : conditions.mean()[i - commons] - base.mean()[i - commons];
      for (int j = 0, row = Cholesky.size(i); j <= i; j++) {
        w[j] += factor[row + j] * (value - mode[i]);
      }
    }
    return w;
  }

  /** The conditions of some whitened variables. */
  Conditions color(double[] w, double[][] weights) {
    double[] departure = w.clone();
    Cholesky.solveUpper(factor, size, departure);
    Kernels.addScaled(1, mode, departure, size);
    return conditions(departure, base.scale(), weights);
  }

  private Conditions conditions(double[] departure, double scale, double[][] weights) {
    double[] common = base.common().clone();
    Kernels.addScaled(1, departure, common, commons);
    double[] mean = base.mean().clone();
    for (int i = commons; i < size; i++) {
      mean[i - commons] += departure[i];
    }
    return problem.conditions(mean, scale, common, weights);
  }
}
