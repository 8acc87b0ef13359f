package org.centpart.sampler.laplace;

import org.centpart.sampler.laplace.Annealer.Schedule;
import org.centpart.sampler.laplace.Score.Level;

/**
 * A cheap stand-in for each set's log evidence, and the set's reference. The stand-in is defined as
 * the least of a chain of ever costlier approximations, each with room for the next one's
 * correction. So each link bounds it exactly, however good the approximations are.
 */
final class Surrogate {
  /** Expansions whose estimated error at the mode is below this need no Newton step. */
  private static final double NEAR = 0.3;

  final LaplaceFits fits;
  final Landmarks landmarks;

  private final Problem problem;
  private final boolean crude;
  private final boolean hierarchical;
  private final SetCache<Score> scores;
  private final SetCache<Reference> references;
  private final Score empty;
  private Conditions current;
  private long epoch;
  private double mostShift;

  /**
   * Makes the surrogate whose landmarks are the clusters of a partition.
   *
   * @param crude whether to trust the landmarks' expansions everywhere
   */
  Surrogate(LaplaceFits fits, int[] labels, boolean crude, long cacheBytes) {
    this.fits = fits;
    this.crude = crude;
    problem = fits.problem;
    hierarchical = problem.spec.hierarchical();
    landmarks = new Landmarks(fits, labels, cacheBytes / 4);
    scores = new SetCache<>(cacheBytes / 4);
    references = new SetCache<>(cacheBytes / 2);
    empty = new Score(new ItemSet(problem.items), 0, true, 0, Level.FINAL);
    follow(fits.conditions);
  }

  /** Takes the conditions under which the next moves are made. */
  void follow(Conditions conditions) {
    current = conditions;
    empty.shiftEpoch = ++epoch;
    if (hierarchical) {
      double scaling = Math.abs(Math.log(conditions.scale() / fits.conditions.scale()));
      mostShift = 10 + 2 * Math.sqrt(problem.slopes) + problem.slopes * scaling;
    }
  }

  Score score(ItemSet set) {
    if (set.size() == 0) {
      return empty;
    }
    Score score = scores.get(set);
    return score != null ? score : create(set);
  }

  private Score create(ItemSet set) {
    int[] items = set.items();
    Expansion sum = landmarks.sum(items);
    GaussianFit fit = new GaussianFit(sum, fits.conditions.prior());
    double quadratic = fit.logEvidence;
    double skewError = landmarks.skewError(items, sum, fit);
    Score score;
    if (crude || fit.error() + skewError < NEAR) {
      double correction = crude ? 0 : landmarks.pilot(items).correction();
      score = new Score(set.copy(), quadratic, true, quadratic + correction, Level.FINAL);
    } else {
      double most = fit.displacement / 4;
      double room = 3 + Math.min(most, most * Math.sqrt(fit.stretch()) + 2 * skewError) + room(fit);
      score = new Score(set.copy(), quadratic, false, quadratic + room, Level.QUADRATIC);
    }
    scores.put(score);
    return score;
  }

  /** The most that a pilot may add to a Laplace approximation. */
  private static double room(GaussianFit fit) {
    return fit.roughness() < Pilot.ROUGH ? 0 : 2 + Math.sqrt(fit.roughness()) / 4;
  }

  /** A bound on the score, and the score itself once it is settled. */
  double upper(Score score) {
    if (!hierarchical) {
      return score.bound;
    }
    return score.bound + (score.shiftEpoch == epoch ? score.shift : mostShift);
  }

  boolean settled(Score score) {
    return score.level == Level.FINAL && (!hierarchical || score.shiftEpoch == epoch);
  }

  /** Takes the next step toward settling a score. */
  void refine(Score score) {
    ItemSet set = score.set();
    if (hierarchical && score.shiftEpoch != epoch) {
      double now = new GaussianFit(landmarks.sum(set.items()), current.prior()).logEvidence;
      score.shift = Math.min(mostShift, now - score.quadratic);
      score.shiftEpoch = epoch;
      return;
    }
    GaussianFit fit = new GaussianFit(fits.mode(set).expansion(), fits.conditions.prior());
    boolean last = score.level == Level.LAPLACE || fit.roughness() < Pilot.ROUGH;
    double addition = score.level == Level.LAPLACE ? fits.pilot(set).correction() : room(fit);
    score.bound = Math.min(score.bound, fit.logEvidence + addition);
    score.level = last ? Level.FINAL : Level.LAPLACE;
  }

  double value(Score score) {
    while (!settled(score)) {
      refine(score);
    }
    return upper(score);
  }

  /** Whether two scores add up to more than a threshold, settling them only if it must. */
  boolean exceeds(Score a, Score b, double threshold) {
    while (upper(a) + upper(b) > threshold) {
      if (!refineEither(a, b)) {
        return true;
      }
    }
    return false;
  }

  /** Refines the less refined of two scores. Returns false if both are settled. */
  boolean refineEither(Score a, Score b) {
    if (settled(a) && settled(b)) {
      return false;
    }
    refine(settled(a) || (!settled(b) && b.level.compareTo(a.level) < 0) ? b : a);
    return true;
  }

  /** A set's reference, for a scale of the hierarchical prior. */
  Reference reference(ItemSet set, double scale) {
    Reference reference = references.get(set);
    if (reference == null) {
      Expansion expansion =
          score(set).near ? landmarks.sum(set.items()) : fits.mode(set).expansion();
      reference = new Reference(problem, set.copy(), expansion, fits.conditions);
      references.put(reference);
    }
    return reference.withScale(problem, scale);
  }

  /** How a cluster of this reference is born and dies. */
  Schedule schedule(Reference reference) {
    Schedule schedule = Schedule.DIRECT;
    if (reference.fit.roughness() >= Pilot.ROUGH) {
      ItemSet set = reference.set();
      schedule = (score(set).near ? landmarks.pilot(reference.items) : fits.pilot(set)).schedule();
    }
    if (!problem.multinomial) {
      return schedule;
    }
    // Drawn exposures move each slope's mode, by a variance near the cluster's share of the rows.
    double share = reference.expansion.information / (1 + problem.design.trials(0));
    int stages = (int) (3 * share * reference.fit.freedom);
    return stages > schedule.stages()
        ? new Schedule(stages, Math.max(2, schedule.kicks()))
        : schedule;
  }
}
