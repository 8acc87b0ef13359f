package org.centpart.sampler.laplace.coupling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.ControlPredictor;
import org.centpart.model.Kernels;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.Latents;

/**
 * Adds one vector to every item's parameters in the multinomial model, by Hamiltonian Monte Carlo.
 * That changes no case's chance of being of one item rather than another, so the likelihood is that
 * of one logistic regression of cases against controls.
 */
final class ShiftUpdate {
  /** Just past a quarter of a period, where a normal target's draws are independent. */
  private static final double TRAJECTORY = 0.55 * Math.PI;

  private static final double WANTED_ACCEPTANCE = 0.85;
  private static final double MOST_STEPS = 64;

  /**
   * The log prior of a change d in the shift: gradient'd - d'(precision)d / 2.
   *
   * @param precision packed
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Prior(double[] gradient, double[] precision) {}

  /** The mean number of leapfrog steps, which warm-up tunes. */
  double steps = 2;

  private final ControlPredictor controls;
  private final Exposures exposures;
  private final double[][] people;
  private final double[] controlSums;
  private final double[][] work;
  private final Rng rng;
  private final int size;
  private double[] information;
  private int tuned;

  ShiftUpdate(ControlPredictor controls, Exposures exposures, double[][] work, Rng rng) {
    this.controls = controls;
    this.exposures = exposures;
    people = exposures.people;
    this.work = work;
    this.rng = rng;
    size = controls.size;
    controlSums = controls.controlSums();
  }

  /** Takes the momentum's variance from the information at some typical latent variables. */
  void calibrate(Latents typical) {
    controlOdds(typical.shift(), work);
    for (int b = 0; b < work.length; b++) {
      for (int j = 0; j < work[b].length; j++) {
        double chance = Math.min(1, work[b][j] * typical.rows()[b][j] / people[b][j]);
        work[b][j] = people[b][j] * chance * (1 - chance);
      }
    }
    information = controls.crossProducts(work);
  }

  /** Writes the controls' odds in each row, on the scale on which the chain holds the items'. */
  void controlOdds(double[] shift, double[][] out) {
    controls.exponentials(Arrays.stream(shift).map(value -> -value).toArray(), out);
  }

  /** One step from a shift, given each row's odds summed over the items. Returns the next shift. */
  double[] step(double[] from, double[][] caseOdds, Prior prior, boolean tuning) {
    double[] factor = information.clone();
    Kernels.addScaled(1, prior.precision, factor, factor.length);
    Cholesky.factor(factor, size);
    double[] momentum = new double[size];
    Arrays.setAll(momentum, j -> rng.normal());
    int count = (int) (steps + rng.uniform());
    double length = TRAJECTORY * (0.9 + 0.2 * rng.uniform()) / count;
    double[] change = new double[size];
    double before = energy(from, change, momentum, caseOdds, prior);
    for (int step = 0; step < count; step++) {
      drift(length / 2, momentum, factor, change);
      double[] force = gradient(from, change, caseOdds, prior);
      Cholesky.solveLower(factor, size, force);
      Kernels.addScaled(length, force, momentum, size);
      drift(length / 2, momentum, factor, change);
    }
    double logRatio = before - energy(from, change, momentum, caseOdds, prior);
    double acceptance = Double.isFinite(logRatio) ? Math.exp(Math.min(0, logRatio)) : 0;
    if (tuning) {
      steps *= Math.exp((WANTED_ACCEPTANCE - acceptance) / Math.sqrt(4.0 + tuned++));
      steps = Math.max(1, Math.min(MOST_STEPS, steps));
    }
    return rng.uniform() < acceptance ? sum(from, change) : from;
  }

  private void drift(double time, double[] momentum, double[] factor, double[] change) {
    double[] velocity = momentum.clone();
    Cholesky.solveUpper(factor, size, velocity);
    Kernels.addScaled(time, velocity, change, size);
  }

  private double[] sum(double[] from, double[] change) {
    double[] sum = new double[size];
    Kernels.add(from, change, sum, size);
    return sum;
  }

  private double energy(
      double[] from, double[] change, double[] momentum, double[][] caseOdds, Prior prior) {
    controlOdds(sum(from, change), work);
    double[] product = new double[size];
    Cholesky.multiply(prior.precision, size, change, product);
    double energy = Kernels.dot(momentum, momentum, size) / 2;
    for (int j = 0; j < size; j++) {
      energy += change[j] * (controlSums[j] - prior.gradient[j] + product[j] / 2);
    }
    for (int b = 0; b < work.length; b++) {
      Kernels.add(work[b], caseOdds[b], work[b], work[b].length);
    }
    return energy + exposures.weightedLogs(work);
  }

  private double[] gradient(double[] from, double[] change, double[][] caseOdds, Prior prior) {
    controlOdds(sum(from, change), work);
    for (int b = 0; b < work.length; b++) {
      double[] odds = work[b];
      for (int j = 0; j < odds.length; j++) {
        odds[j] *= people[b][j] / (odds[j] + caseOdds[b][j]);
      }
    }
    double[] gradient = controls.sums(work);
    double[] product = new double[size];
    Cholesky.multiply(prior.precision, size, change, product);
    for (int j = 0; j < size; j++) {
      gradient[j] += prior.gradient[j] - product[j] - controlSums[j];
    }
    return gradient;
  }

  void save(DataOutput out) throws IOException {
    out.writeDouble(steps);
    out.writeInt(tuned);
  }

  void restore(DataInput in) throws IOException {
    steps = in.readDouble();
    tuned = in.readInt();
  }
}
