package org.centpart.sampler.laplace;

import java.util.Arrays;
import java.util.List;
import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.ClusterGradient;

/**
 * The normal approximation to the parameters that all clusters share, with the clusters' own
 * integrated out. They are the common coefficients and then, in a hierarchical model, the mean.
 */
final class SharedFit {
  final int size;

  /** The log determinant of the precision's factor. */
  final double logDeterminant;

  private final ClusterModel model;
  private final SharedParameters base;
  private final Latents latents;
  private final int commons;
  private final double[] factor;

  /** The mode's departure from the base. */
  private final double[] mode;

  /** Combines clusters whose references were made under the same shared parameters. */
  SharedFit(ClusterModel model, List<ClusterGradient> gradients, Latents latents) {
    this.latents = latents;
    this.model = model;
    base = gradients.get(0).reference().shared;
    commons = model.width - model.slopes;
    size = commons + (model.priors.hierarchical() ? base.mean().length : 0);
    factor = new double[Cholesky.size(size)];
    mode = new double[size];
    model.commonPrior(latents).addDerivatives(base.common(), 0, mode, factor);
    if (size > commons) {
      model.meanPrior(latents).addDerivatives(base.mean(), commons, mode, factor);
    }
    for (ClusterGradient gradient : gradients) {
      add(gradient);
    }
    logDeterminant = Cholesky.factor(factor, size);
    Cholesky.solveLower(factor, size, mode);
    Cholesky.solveUpper(factor, size, mode);
  }

  /** Adds a cluster's Schur complement and its gradient. */
  private void add(ClusterGradient gradient) {
    int slopes = model.slopes;
    Expansion expansion = gradient.reference().expansion;
    double[] lower = gradient.reference().fit.factor;
    double[] force = Arrays.copyOf(gradient.force(), slopes);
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
        mode[i] += gradient.force()[slopes + i];
      } else {
        first = model.firstCovariate + i - commons;
        coupling[first] = base.prior().precision(first);
        factor[row + i] += coupling[first];
        mode[i] += coupling[first] * gradient.slopes()[first] - base.prior().pull[first];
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

  /** The shared parameters a share of the way from the base to the mode. */
  SharedParameters toward(double share, double scale) {
    double[] departure = new double[size];
    Kernels.addScaled(share, mode, departure, size);
    return parameters(departure, scale);
  }

  /** The whitened variables of some shared parameters. */
  double[] whiten(SharedParameters shared) {
    double[] w = new double[size];
    for (int i = 0; i < size; i++) {
      double value =
          i < commons
              ? shared.common()[i] - base.common()[i]
              : shared.mean()[i - commons] - base.mean()[i - commons];
      for (int j = 0, row = Cholesky.size(i); j <= i; j++) {
        w[j] += factor[row + j] * (value - mode[i]);
      }
    }
    return w;
  }

  /** The shared parameters of some whitened variables. */
  SharedParameters color(double[] w) {
    double[] departure = w.clone();
    Cholesky.solveUpper(factor, size, departure);
    Kernels.addScaled(1, mode, departure, size);
    return parameters(departure, base.scale());
  }

  private SharedParameters parameters(double[] departure, double scale) {
    double[] common = base.common().clone();
    Kernels.addScaled(1, departure, common, commons);
    double[] mean = base.mean().clone();
    for (int i = commons; i < size; i++) {
      mean[i - commons] += departure[i];
    }
    return model.shared(mean, scale, common, latents);
  }
}
