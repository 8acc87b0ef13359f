package org.centpart.sampler.laplace.surrogate;

import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.Annealer;
import org.centpart.sampler.laplace.cluster.Annealer.Birth;
import org.centpart.sampler.laplace.cluster.Annealer.Schedule;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;
import org.centpart.sampler.laplace.cluster.Hmc;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.centpart.sampler.laplace.cluster.SetCache;

/**
 * What a short trial tells of a cluster that is far from normal. The trial's random numbers come
 * from the set, so a pilot is a function of its set and shared parameters like all else that is
 * cached.
 *
 * @param correction the log evidence less its Laplace approximation
 * @param schedule one under which a birth's weight has a variance of about {@link #VARIANCE}
 */
public record Pilot(ItemSet set, double correction, Schedule schedule) implements SetCache.Entry {
  /** Below this non-normality a cluster is taken as normal, and needs no trial. */
  static final double NON_NORMAL = 30;

  private static final double VARIANCE = 1;
  private static final int TRIALS = 4;
  private static final int MOST_STAGES = 400;

  public static Pilot run(Reference reference, Hmc hmc) {
    SharedParameters shared = reference.shared;
    Rng rng = Rng.stream(reference.set().seed(), 0);
    double nonNormality = reference.fit.nonNormality();
    int kicks = kicks(reference, hmc, rng);
    Schedule trial = new Schedule((int) Math.min(48, 4 + nonNormality / 12), kicks);
    Annealer annealer = new Annealer(hmc);
    double births = 0;
    double deaths = 0;
    for (int t = 0; t < TRIALS; t++) {
      Birth birth = annealer.birth(reference, shared, trial, rng);
      Cluster cluster = birth.cluster();
      for (int settle = 0; settle < 2; settle++) {
        cluster = hmc.step(cluster, shared, 1, kicks, rng);
      }
      births += birth.weight() / TRIALS;
      deaths += annealer.death(cluster, shared, trial, rng) / TRIALS;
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
    SharedParameters shared = reference.shared;
    Cluster cluster = hmc.density.evaluate(reference, new double[reference.dimension], shared);
    int kicks = 2;
    for (; kicks < CoefficientUpdate.MOST_KICKS / 2; kicks += (kicks + 1) / 2) {
      double accepted = 0;
      for (int step = 0; step < 6; step++) {
        cluster = hmc.step(cluster, shared, 1, kicks, rng);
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
