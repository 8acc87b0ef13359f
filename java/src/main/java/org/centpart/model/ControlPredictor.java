package org.centpart.model;

import org.centpart.runtime.Monitor;

/**
 * The controls of a multinomial model as one more regression on its rows, for one thread. Its
 * columns are a 1 and then the covariates, and it has no offset. Values by row come block by block,
 * as from {@link Design#sharedWeights}.
 */
public final class ControlPredictor {
  /** The number of its coefficients. */
  public final int size;

  private final Design design;
  private final Predictor predictor;
  private final Curvature curvature;
  private final Monitor monitor;
  private final double[] intercept = new double[1];
  private final double[] slopes;

  /** Makes the work space for a design in which every row is shared. */
  public ControlPredictor(Design design, Monitor monitor) {
    this.design = design;
    this.monitor = monitor;
    size = 1 + design.terms();
    slopes = new double[design.terms()];
    predictor = new Predictor(design);
    predictor.dropOffset();
    curvature = new Curvature(design, predictor, monitor);
  }

  /** Writes the exponential of each row's linear predictor. */
  public void exponentials(double[] coefficients, double[][] out) {
    monitor.check();
    intercept[0] = coefficients[0];
    System.arraycopy(coefficients, 1, slopes, 0, slopes.length);
    predictor.set(intercept, slopes);
    for (int b = 0; b < out.length; b++) {
      predictor.load(design.shared[b]);
      predictor.means(0, out[b].length, out[b]);
    }
  }

  /** Each column's sum over the rows, with these weights. */
  public double[] sums(double[][] weights) {
    double total = 0;
    for (int b = 0; b < weights.length; b++) {
      predictor.accumulate(design.shared[b], weights[b]);
      for (double weight : weights[b]) {
        total += weight;
      }
    }
    predictor.drain(slopes);
    double[] sums = new double[size];
    add(total, slopes, sums);
    return sums;
  }

  /** Each column's sum over the controls. */
  public double[] controlSums() {
    double[] cases = new double[size];
    for (int item = 0; item < design.items(); item++) {
      add(design.events(item), design.eventSums[item], cases);
    }
    double[] sums = sums(design.rowWeights());
    Kernels.addScaled(-1, cases, sums, size);
    return sums;
  }

  /** Adds the column sums of rows with this total weight and these sums of deviations. */
  private void add(double total, double[] deviations, double[] sums) {
    sums[0] += total;
    for (int c = 0; c < slopes.length; c++) {
      sums[1 + c] += deviations[c] + total * design.columns.base[c];
    }
  }

  /** The packed sum of the rows' outer products, with these weights. */
  public double[] crossProducts(double[][] weights) {
    return Uncentered.curvature(
        curvature.at(new int[1], new double[1], new double[slopes.length], weights, true));
  }
}
