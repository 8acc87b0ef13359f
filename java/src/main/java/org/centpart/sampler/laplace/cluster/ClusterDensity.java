package org.centpart.sampler.laplace.cluster;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.ClusterValue;
import org.centpart.model.Kernels;
import org.centpart.model.LatentLikelihood;
import org.centpart.runtime.Monitor;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Normal;
import org.centpart.sampler.approximation.SharedParameters;

/** The exact posterior of a cluster in its whitened variables, and its gradient. For one thread. */
public final class ClusterDensity {
  /** The numbers of evaluations, which the chain reads and clears. */
  public long values;

  public long gradients;

  private final ClusterModel model;
  private final int slopes;
  private final LatentLikelihood likelihoods;
  private final Monitor monitor;
  private final double logInterceptHeight;

  /** The variables before they are bent. */
  private final double[] straight;

  /** The slopes, then the common coefficients' departure from those of the reference. */
  private final double[] position;

  private final double[] coefficients;
  private final double[][] interceptsBySize;
  private final double[] byIntercept;
  private final double[] bySlope;
  private final double[] work;

  /** While this is set, it replaces the likelihood given the latent variables. */
  private ClusterValue marginal;

  public ClusterDensity(ClusterModel model, Monitor monitor) {
    this.model = model;
    this.monitor = monitor;
    slopes = model.slopes;
    likelihoods = model.family.latentLikelihood(monitor);
    logInterceptHeight = Math.log(model.interceptPrecision) / 2;
    straight = new double[slopes + model.items];
    position = new double[model.width];
    coefficients = new double[model.width];
    interceptsBySize = new double[model.items + 1][];
    byIntercept = new double[model.items];
    bySlope = new double[model.width];
    work = new double[model.width];
  }

  /** From now on, uses a likelihood in which the latent variables are integrated out. */
  public void integrateLatents(ClusterValue likelihood) {
    marginal = likelihood;
  }

  /** Undoes {@link #integrateLatents}. */
  public void conditionOnLatents() {
    marginal = null;
  }

  boolean integratesLatents() {
    return marginal != null;
  }

  private ClusterValue likelihood(SharedParameters shared) {
    return marginal != null ? marginal : likelihoods.given(shared.latents().rows());
  }

  /** The cluster at z, which it keeps. */
  public Cluster evaluate(Reference reference, double[] z, SharedParameters shared) {
    values++;
    double[] intercepts = new double[reference.items.length];
    place(reference, z, shared, intercepts);
    double logLikelihood = likelihood(shared).value(reference.items, intercepts, coefficients);
    double logPrior = shared.prior().logDensity(coefficients, work);
    for (int k = 0; k < reference.interceptSd.length; k++) {
      double away = intercepts[k] - shared.interceptMean();
      logPrior += logInterceptHeight - model.interceptPrecision * away * away / 2;
    }
    double weight =
        logLikelihood + logPrior + logJacobian(reference) + Kernels.dot(z, z, z.length) / 2;
    // Only a point absurdly far out overflows, and its density is 0 in floating point.
    weight = weight < Double.POSITIVE_INFINITY ? weight : Double.NEGATIVE_INFINITY;
    return new Cluster(
        reference, z, coefficients.clone(), intercepts, logLikelihood, logPrior, weight);
  }

  /** The cluster that has these slopes and intercepts, by the inverse of its reference's map. */
  public Cluster locate(
      Reference reference, double[] wanted, double[] intercepts, SharedParameters shared) {
    follow(reference, shared);
    double[] z = new double[reference.dimension];
    for (int i = 0; i < slopes; i++) {
      double x = CornishFisher.inverse(reference.bend[i], wanted[i] - position[i]);
      for (int j = 0, row = Cholesky.size(i); j <= i; j++) {
        z[j] += reference.fit.factor[row + j] * (x - reference.medianOffset[i]);
      }
      position[i] = wanted[i];
    }
    double away = Kernels.dot(z, z, slopes) / 2;
    for (int k = 0; k < reference.interceptSd.length; k++) {
      int j = slopes + k;
      double mode =
          reference.expansion.intercept(k, position) - reference.interceptDecline[k] * away;
      double x = CornishFisher.inverse(reference.bend[j], intercepts[k] - mode);
      z[j] = (x - reference.medianOffset[j]) / reference.interceptSd[k];
    }
    return evaluate(reference, z, shared);
  }

  /** Writes the gradient of the weight at z. */
  public void gradient(Reference reference, double[] z, SharedParameters shared, double[] out) {
    findForces(reference, z, shared);
    double decline = 0;
    for (int k = 0; k < reference.interceptSd.length; k++) {
      decline += byIntercept[k] * reference.interceptDecline[k];
      int j = slopes + k;
      out[j] =
          z[j]
              + reference.interceptSd[k]
                  * CornishFisher.pullBack(byIntercept[k], reference.bend[j], straight[j]);
    }
    for (int j = 0; j < slopes; j++) {
      out[j] = CornishFisher.pullBack(bySlope[j], reference.bend[j], straight[j]);
    }
    Cholesky.solveLower(reference.fit.factor, slopes, out);
    Kernels.addScaled(1 - decline, z, out, slopes);
  }

  /** The slopes at z, and the force there. */
  public ClusterGradient gradientByCoefficient(
      Reference reference, double[] z, SharedParameters shared) {
    findForces(reference, z, shared);
    return new ClusterGradient(reference, coefficients.clone(), bySlope.clone());
  }

  /**
   * The log posterior's gradient by intercept, and by coefficient with the intercepts following.
   */
  private void findForces(Reference reference, double[] z, SharedParameters shared) {
    gradients++;
    int[] items = reference.items;
    if (interceptsBySize[items.length] == null) {
      interceptsBySize[items.length] = new double[items.length];
    }
    double[] intercepts = interceptsBySize[items.length];
    place(reference, z, shared, intercepts);
    likelihood(shared).gradient(items, intercepts, coefficients, byIntercept, bySlope);
    shared.prior().logDensity(coefficients, work);
    Kernels.addScaled(-1, work, bySlope, slopes);
    for (int k = 0; k < reference.interceptSd.length; k++) {
      byIntercept[k] -= model.interceptPrecision * (intercepts[k] - shared.interceptMean());
      double[] tilt = reference.expansion.intercepts[k].tilt();
      Kernels.addScaled(-byIntercept[k], tilt, bySlope, model.width);
    }
  }

  /** Maps z to the coefficients and the intercepts. */
  private void place(
      Reference reference, double[] z, SharedParameters shared, double[] intercepts) {
    monitor.check();
    follow(reference, shared);
    System.arraycopy(z, 0, straight, 0, slopes);
    Cholesky.solveUpper(reference.fit.factor, slopes, straight);
    for (int j = 0; j < slopes; j++) {
      straight[j] += reference.medianOffset[j];
      position[j] += CornishFisher.map(reference.bend[j], straight[j]);
      coefficients[j] = position[j];
    }
    double away = Kernels.dot(z, z, slopes) / 2;
    for (int k = 0; k < reference.interceptSd.length; k++) {
      int j = slopes + k;
      straight[j] = reference.interceptSd[k] * z[j] + reference.medianOffset[j];
      intercepts[k] =
          reference.expansion.intercept(k, position)
              - reference.interceptDecline[k] * away
              + CornishFisher.map(reference.bend[j], straight[j]);
    }
  }

  /** Sets the position to the mode, moved as the common coefficients and the prior mean have. */
  private void follow(Reference reference, SharedParameters shared) {
    System.arraycopy(reference.fit.mode, 0, position, 0, slopes);
    Normal prior = reference.shared.prior();
    if (model.width == slopes && Arrays.equals(prior.mean, shared.prior().mean)) {
      return;
    }
    for (int j = 0; j < slopes; j++) {
      coefficients[j] = shared.prior().mean[j] - prior.mean[j];
    }
    prior.multiply(coefficients, work);
    for (int c = slopes; c < model.width; c++) {
      coefficients[c] = shared.common()[c - slopes];
      position[c] = coefficients[c] - reference.shared.common()[c - slopes];
      for (int j = 0, row = Cholesky.size(c); j < slopes; j++) {
        work[j] -= reference.expansion.curvature[row + j] * position[c];
      }
    }
    Cholesky.solveLower(reference.fit.factor, slopes, work);
    Cholesky.solveUpper(reference.fit.factor, slopes, work);
    Kernels.addScaled(1, work, position, slopes);
  }

  private double logJacobian(Reference reference) {
    double sum = reference.logVolume;
    double product = 1;
    for (int j = 0; j < reference.dimension; j++) {
      product *= CornishFisher.steepness(reference.bend[j] * straight[j]);
      if (product > 1e100 || product < 1e-100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }
}
