package org.centpart.sampler.laplace;

import org.centpart.runtime.Rng;
import org.centpart.sampler.laplace.Annealer.Birth;
import org.centpart.sampler.laplace.Annealer.Schedule;

/**
 * What a short trial tells of a cluster that is far from normal. The trial's random numbers come
 * from the set, so a pilot is a function of its set and conditions like all else that is cached.
 *
 * @param correction the log evidence less its Laplace approximation
 * @param schedule one under which a birth's weight has a variance of about {@link #VARIANCE}
 */
record Pilot(ItemSet set, double correction, Schedule schedule) implements SetCache.Entry {
  /** Below this roughness a cluster is taken as normal, and needs no trial. */
  static final double ROUGH = 30;

  private static final double VARIANCE = 1;
  private static final int TRIALS = 4;
  private static final int MOST_STAGES = 400;

  static Pilot run(Reference reference, Hmc hmc) {
    Conditions conditions = reference.conditions;
    Rng rng = Rng.stream(reference.set().seed(), 0);
    double roughness = reference.fit.roughness();
    int kicks = kicks(reference, hmc, rng);
    Schedule trial = new Schedule((int) Math.min(48, 4 + roughness / 12), kicks);
    Annealer annealer = new Annealer(hmc);
    double births = 0;
    double deaths = 0;
    for (int t = 0; t < TRIALS; t++) {
      Birth birth = annealer.birth(reference, conditions, trial, rng);
      Cluster cluster = birth.cluster();
      for (int settle = 0; settle < 2; settle++) {
        cluster = hmc.step(cluster, conditions, 1, kicks, rng);
      }
      births += birth.weight() / TRIALS;
      deaths += annealer.death(cluster, conditions, trial, rng) / TRIALS;
    }
    // Normal weights lie half their variance below the log evidence at birth, and above at death.
    double variance = deaths - births;
    if (!Double.isFinite(variance)) {
      return new Pilot(reference.set(), 0, new Schedule(MOST_STAGES, kicks));
    }
    double wanted = trial.stages() * Math.max(0.5, variance / VARIANCE);
    double evidence = deaths - Math.min(variance / 2, Math.sqrt(Math.abs(variance)) + 1);
    return new Pilot(
        reference.set(),
        evidence - reference.fit.logEvidence,
        new Schedule((int) Math.min(MOST_STAGES, wanted), kicks));
  }

  /** The fewest kicks, growing by halves, with which most steps at the posterior are accepted. */
  private static int kicks(Reference reference, Hmc hmc, Rng rng) {
    Conditions conditions = reference.conditions;
    Cluster cluster = hmc.density.evaluate(reference, new double[reference.dimension], conditions);
    int kicks = 2;
    for (; kicks < CoefficientUpdate.MOST_KICKS / 2; kicks += (kicks + 1) / 2) {
      double accepted = 0;
      for (int step = 0; step < 6; step++) {
        cluster = hmc.step(cluster, conditions, 1, kicks, rng);
        accepted += hmc.acceptance / 6;
      }
      if (accepted > 0.7) {
        break;
      }
    }
    return kicks;
  }

  @Override
  public long bytes() {
    return 64;
  }
}
