package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Rng;

/**
 * Which steps make an iteration. Where the stand-in is nearly exact, one step moves everything.
 * Elsewhere the scales, the partition and the coefficients move apart, in as many steps and with as
 * many gradients as warm-up finds that they need.
 */
final class Schedule {
  private static final int SCALES = 0;
  private static final int PARTITION = 1;
  private static final int ALTERNATION = 2;
  private static final int COEFFICIENTS = 3;

  /** For each of the four, the acceptance to aim for and the most steps or kicks. */
  private static final double[] WANTED = {0.65, 0.7, 0.65, 0.8};

  private static final double[] MOST = {4, 16, 4, 64};

  /** One step moves everything if it is accepted this often. */
  private static final double ENOUGH = 0.68;

  /** Gradients free a chain from a heavy tail, so one iteration in so many always takes them. */
  private static final int KICKED_EVERY = 16;

  /** One iteration in so many takes three times the kicks, for a tail that is steep as well. */
  private static final int CAREFUL_EVERY = 64;

  private final ExactSteps steps;
  private final Rng rng;

  /** The mean numbers of steps or kicks. */
  private double[] efforts = {1, 1, 1, 2};

  /** The iterations of tuning, and the trials of one step for everything with their acceptance. */
  private double tuned;

  private double trials;
  private double trialAcceptance;

  Schedule(ExactSteps steps, Rng rng) {
    this.steps = steps;
    this.rng = rng;
  }

  /** Whether one step moves everything. */
  boolean joint() {
    return trials > 0 && trialAcceptance >= ENOUGH;
  }

  /** An iteration after warm-up. */
  void iterate(int iteration) {
    if (joint()) {
      steps.moveAll();
    } else {
      steps.moveInSteps(steps.scales, effort(SCALES));
      steps.moveInSteps(steps.partition, effort(PARTITION));
      steps.moveInSteps(steps.alternation, effort(ALTERNATION));
    }
    if (iteration % KICKED_EVERY == 0 || !joint()) {
      steps.moveCoefficients((iteration % CAREFUL_EVERY == 0 ? 3 : 1) * effort(COEFFICIENTS));
    }
  }

  /** An iteration of warm-up, which takes the steps apart and learns their efforts. */
  void tune() {
    tuned++;
    learn(SCALES, steps.moveInSteps(steps.scales, effort(SCALES)));
    learn(PARTITION, steps.moveInSteps(steps.partition, effort(PARTITION)));
    learn(ALTERNATION, steps.moveInSteps(steps.alternation, effort(ALTERNATION)));
    learn(COEFFICIENTS, steps.moveCoefficients(effort(COEFFICIENTS)));
  }

  /** Tries one step for everything, and notes how it fares. */
  void tryJoint() {
    trialAcceptance += (steps.moveAll() - trialAcceptance) / ++trials;
  }

  private int effort(int kind) {
    return (int) (efforts[kind] + rng.uniform());
  }

  private void learn(int kind, double acceptance) {
    double rate = Math.max(0.1, 1.5 / Math.sqrt(4 + tuned));
    double next = efforts[kind] * Math.exp(rate * (WANTED[kind] - acceptance));
    efforts[kind] = Math.max(1, Math.min(MOST[kind], next));
  }

  void save(DataOutput out) throws IOException {
    ArrayIo.write(out, efforts);
    ArrayIo.write(out, new double[] {tuned, trials, trialAcceptance});
  }

  void restore(DataInput in) throws IOException {
    efforts = ArrayIo.doubles(in);
    double[] saved = ArrayIo.doubles(in);
    tuned = saved[0];
    trials = saved[1];
    trialAcceptance = saved[2];
  }
}
