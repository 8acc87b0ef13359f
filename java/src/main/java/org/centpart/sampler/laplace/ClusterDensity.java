package org.centpart.sampler.laplace;

import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;
import org.centpart.model.Likelihood;
import org.centpart.runtime.Monitor;

/** The exact posterior of a cluster in its whitened variables, and its gradient. For one thread. */
final class ClusterDensity {
  /** The numbers of evaluations, which the chain reads and clears. */
  long values;

  long gradients;

  /** While this is set, the multinomial likelihood among rivals replaces that given exposures. */
  Rivals rivals;

  private final Problem problem;
  private final int slopes;
  private final Likelihood likelihood;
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

  ClusterDensity(Problem problem, Monitor monitor) {
    this.problem = problem;
    this.monitor = monitor;
    slopes = problem.slopes;
    likelihood = new Likelihood(problem.design);
    logInterceptHeight = Math.log(problem.interceptPrecision) / 2;
    straight = new double[slopes + problem.items];
    position = new double[problem.width];
    coefficients = new double[problem.width];
    interceptsBySize = new double[problem.items + 1][];
    byIntercept = new double[problem.items];
    bySlope = new double[problem.width];
    work = new double[problem.width];
  }

  /** The cluster at z, which it keeps. */
  Cluster evaluate(Reference reference, double[] z, Conditions conditions) {
    values++;
    double[] intercepts = new double[reference.items.length];
    place(reference, z, conditions, intercepts);
    double logLikelihood =
        rivals == null
            ? likelihood.value(reference.items, intercepts, coefficients, conditions.weights())
            : rivals.value(reference.items, intercepts, coefficients);
    double logPrior = conditions.prior().logDensity(coefficients, work);
    for (int k = 0; k < reference.spread.length; k++) {
      double away = intercepts[k] - problem.interceptMean;
      logPrior += logInterceptHeight - problem.interceptPrecision * away * away / 2;
    }
    double weight =
        logLikelihood + logPrior + logJacobian(reference) + Kernels.dot(z, z, z.length) / 2;
    // Only a point absurdly far out overflows, and its density is 0 in floating point.
    weight = weight < Double.POSITIVE_INFINITY ? weight : Double.NEGATIVE_INFINITY;
    return new Cluster(
        reference, z, coefficients.clone(), intercepts, logLikelihood, logPrior, weight);
  }

  /** Writes the gradient of the weight at z. */
  void gradient(Reference reference, double[] z, Conditions conditions, double[] out) {
    findForces(reference, z, conditions);
    double sinking = 0;
    for (int k = 0; k < reference.spread.length; k++) {
      sinking += byIntercept[k] * reference.sag[k];
      int j = slopes + k;
      out[j] = z[j] + reference.spread[k] * unbend(byIntercept[k], reference.bend[j], straight[j]);
    }
    for (int j = 0; j < slopes; j++) {
      out[j] = unbend(bySlope[j], reference.bend[j], straight[j]);
    }
    Cholesky.solveLower(reference.fit.factor, slopes, out);
    Kernels.addScaled(1 - sinking, z, out, slopes);
  }

  /** The slopes at z, and the force there. */
  SharedFit.Pull pull(Reference reference, double[] z, Conditions conditions) {
    findForces(reference, z, conditions);
    return new SharedFit.Pull(reference, coefficients.clone(), bySlope.clone());
  }

  /**
   * The log posterior's gradient by intercept, and by coefficient with the intercepts following.
   */
  private void findForces(Reference reference, double[] z, Conditions conditions) {
    gradients++;
    int[] items = reference.items;
    if (interceptsBySize[items.length] == null) {
      interceptsBySize[items.length] = new double[items.length];
    }
    double[] intercepts = interceptsBySize[items.length];
    place(reference, z, conditions, intercepts);
    if (rivals == null) {
      likelihood.gradient(
          items, intercepts, coefficients, conditions.weights(), byIntercept, bySlope);
    } else {
      likelihood.gradientAmong(items, intercepts, coefficients, rivals.rest, byIntercept, bySlope);
    }
    conditions.prior().logDensity(coefficients, work);
    Kernels.addScaled(-1, work, bySlope, slopes);
    for (int k = 0; k < reference.spread.length; k++) {
      byIntercept[k] -= problem.interceptPrecision * (intercepts[k] - problem.interceptMean);
      double[] tilt = reference.expansion.intercepts[k].tilt();
      Kernels.addScaled(-byIntercept[k], tilt, bySlope, problem.width);
    }
  }

  /** Maps z to the coefficients and the intercepts. */
  private void place(Reference reference, double[] z, Conditions conditions, double[] intercepts) {
    monitor.check();
    follow(reference, conditions);
    System.arraycopy(z, 0, straight, 0, slopes);
    Cholesky.solveUpper(reference.fit.factor, slopes, straight);
    for (int j = 0; j < slopes; j++) {
      straight[j] += reference.drift[j];
      position[j] += bend(reference.bend[j], straight[j]);
      coefficients[j] = position[j];
    }
    double away = Kernels.dot(z, z, slopes) / 2;
    for (int k = 0; k < reference.spread.length; k++) {
      int j = slopes + k;
      straight[j] = reference.spread[k] * z[j] + reference.drift[j];
      intercepts[k] =
          reference.expansion.intercept(k, position)
              - reference.sag[k] * away
              + bend(reference.bend[j], straight[j]);
    }
  }

  /** Sets the position to the mode, moved as the common coefficients and the prior mean have. */
  private void follow(Reference reference, Conditions conditions) {
    System.arraycopy(reference.fit.mode, 0, position, 0, slopes);
    if (problem.width == slopes && !problem.spec.hierarchical()) {
      return;
    }
    Normal prior = reference.conditions.prior();
    for (int j = 0; j < slopes; j++) {
      work[j] = prior.precision(j) * (conditions.prior().mean[j] - prior.mean[j]);
    }
    for (int c = slopes; c < problem.width; c++) {
      coefficients[c] = conditions.common()[c - slopes];
      position[c] = coefficients[c] - reference.conditions.common()[c - slopes];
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
      product *= steepness(reference.bend[j] * straight[j]);
      if (product > 1e100 || product < 1e-100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }

  /** The Cornish-Fisher map of the log of a gamma variable, which always increases. */
  private static double bend(double bend, double x) {
    double t = bend * x;
    return x * (1 + t * (t * (1.0 / 36) - 1.0 / 6));
  }

  /** The derivative of {@link #bend}, at t = bend x. */
  private static double steepness(double t) {
    return 1 + t * (t * (1.0 / 12) - 1.0 / 3);
  }

  /** Carries a force back through {@link #bend}, and adds that of its log Jacobian. */
  private static double unbend(double force, double bend, double x) {
    double t = bend * x;
    double steepness = steepness(t);
    return force * steepness + bend * (t * (1.0 / 6) - 1.0 / 3) / steepness;
  }
}
