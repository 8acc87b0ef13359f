package org.centpart.sampler.gibbs;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Steps 1 to 3 of the Gibbs sampler of Paganin et al. (2021), for one cluster: the Pólya-Gamma
 * variables, the items' intercepts, then the coefficients. The latent variables are used at once
 * and never kept, and those of the shared controls are summed over the cluster's items, so that the
 * controls enter the precision matrix once.
 */
final class AugmentedUpdate {
  /** The most latent draws between two looks at the monitor. */
  private static final double BATCH = 1 << 16;

  private final LogisticModel model;
  private final Rng rng;
  private final Monitor monitor;
  private final double[] predictor;
  private final double[] latent;
  private final double[] response;
  private final double[] controlPredictor;
  private final double[] controlLatent;
  private final double[] controlWeight;
  private final double[] controlResponse;
  private final double[] precision;
  private final double[] shift;
  private double interceptPrecision;
  private double interceptShift;

  AugmentedUpdate(LogisticModel model, Rng rng, Monitor monitor) {
    this.model = model;
    this.rng = rng;
    this.monitor = monitor;
    predictor = new double[model.longest];
    latent = new double[model.longest];
    response = new double[model.longest];
    controlPredictor = new double[model.controls.size];
    controlLatent = new double[model.controls.size];
    controlWeight = new double[model.controls.size];
    controlResponse = new double[model.controls.size];
    precision = new double[Cholesky.size(model.prior.size())];
    shift = new double[model.prior.size()];
  }

  /** Updates, in place, the parameters of the items whose label is {@code cluster}. */
  void update(int cluster, int[] labels, double[] coefficients, double[] intercepts) {
    model.prior.precision(precision);
    model.prior.shift(shift);
    model.controls.predict(coefficients, controlPredictor);
    Arrays.fill(controlWeight, 0);
    Arrays.fill(controlResponse, 0);
    for (int item = 0; item < labels.length; item++) {
      if (labels[item] == cluster) {
        intercepts[item] = updateItem(model.items[item], coefficients, intercepts[item]);
      }
    }
    model.controls.accumulate(controlWeight, controlResponse, precision, shift);
    int size = shift.length;
    Cholesky.factor(precision, size);
    Cholesky.solveLower(precision, size, shift);
    for (int j = 0; j < size; j++) {
      coefficients[j] = shift[j] + rng.normal();
    }
    Cholesky.solveUpper(precision, size, coefficients);
  }

  /** Adds an item to the coefficients' conditional, and returns its new intercept. */
  private double updateItem(SparseRows rows, double[] coefficients, double intercept) {
    interceptPrecision = 1 / model.priors.interceptVariance();
    interceptShift = interceptPrecision * model.priors.interceptMean();
    rows.predict(coefficients, predictor);
    augment(rows, predictor, intercept, latent);
    augment(model.controls, controlPredictor, intercept, controlLatent);
    double next =
        model.priors.clusterIntercept()
            ? 0
            : interceptShift / interceptPrecision + rng.normal() / Math.sqrt(interceptPrecision);
    Arrays.fill(response, 0, rows.size, 0);
    addResponse(rows, latent, next, response);
    rows.accumulate(latent, response, precision, shift);
    addResponse(model.controls, controlLatent, next, controlResponse);
    for (int r = 0; r < controlWeight.length; r++) {
      controlWeight[r] += controlLatent[r];
    }
    return next;
  }

  /** Draws the rows' latent variables, and adds them to the intercept's conditional. */
  private void augment(SparseRows rows, double[] linear, double intercept, double[] out) {
    for (int r = 0; r < rows.size; r++) {
      double omega = 0;
      for (double left = rows.trials[r]; left > 0; left -= BATCH) {
        monitor.check();
        omega += PolyaGamma.draw(left < BATCH ? left : BATCH, linear[r] + intercept, rng);
      }
      out[r] = omega;
      interceptPrecision += omega;
      interceptShift += rows.events[r] - 0.5 * rows.trials[r] - omega * linear[r];
    }
  }

  private static void addResponse(SparseRows rows, double[] omega, double intercept, double[] out) {
    for (int r = 0; r < rows.size; r++) {
      out[r] += rows.events[r] - 0.5 * rows.trials[r] - omega[r] * (intercept + rows.offset[r]);
    }
  }
}
