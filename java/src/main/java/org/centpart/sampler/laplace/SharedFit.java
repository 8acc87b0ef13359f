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
  /**
   * A cluster's slopes under its reference's conditions, and its log posterior's gradient there in
   * the slopes and the common coefficients.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Pull(Reference reference, double[] slopes, double[] force) {
    /** What the expansion says at its mode. */
    static Pull atMode(Reference reference) {
      double[] mode = reference.fit.mode;
      Expansion expansion = reference.expansion;
      double[] force = new double[expansion.linear.length];
      for (int c = mode.length; c < force.length; c++) {
        force[c] =
            expansion.linear[c]
                - Cholesky.dot(expansion.curvature, Cholesky.size(c), mode, 0, mode.length);
      }
      return new Pull(reference, mode, force);
    }
  }

  final int size;

  /** The log determinant of the precision's factor. */
  final double logDeterminant;

  private final Problem problem;
  private final Conditions base;
  private final int commons;
  private final double[] factor;

  /** The mode's departure from the base. */
  private final double[] mode;

  /** Combines clusters whose references were made under the same conditions. */
  SharedFit(Problem problem, Normal meanPrior, List<Pull> pulls) {
    this.problem = problem;
    base = pulls.get(0).reference.conditions;
    commons = problem.width - problem.slopes;
    size = commons + (problem.spec.hierarchical() ? base.mean().length : 0);
    factor = new double[Cholesky.size(size)];
    mode = new double[size];
    addPrior(problem.commonPrior, base.common(), 0);
    if (size > commons) {
      addPrior(meanPrior, base.mean(), commons);
    }
    for (Pull pull : pulls) {
      add(pull);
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
  private void add(Pull pull) {
    int slopes = problem.slopes;
    Expansion expansion = pull.reference.expansion;
    double[] lower = pull.reference.fit.factor;
    double[] force = Arrays.copyOf(pull.force, slopes);
    Cholesky.solveLower(lower, slopes, force);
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
        mode[i] += pull.force[slopes + i];
      } else {
        first = problem.firstCovariate + i - commons;
        coupling[first] = base.prior().precision(first);
        factor[row + i] += coupling[first];
        mode[i] += coupling[first] * pull.slopes[first] - base.prior().pull[first];
      }
      for (int j = first; j < slopes; j++) {
        int at = Cholesky.size(j);
        coupling[j] -= Cholesky.dot(lower, at + first, coupling, first, j - first);
        coupling[j] /= lower[at + j];
      }
      mode[i] += Kernels.dot(coupling, force, slopes);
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
