package org.centpart.sampler.laplace.surrogate;

import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.GaussianFit;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.Annealer.Schedule;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.centpart.sampler.laplace.cluster.SetCache;
import org.centpart.sampler.laplace.surrogate.Score.Level;

/**
 * A cheap stand-in for each set's log evidence, and the set's reference. The stand-in is defined as
 * the least of a chain of ever costlier approximations, each with room for the next one's
 * correction. So each link bounds it exactly, however good the approximations are.
 */
public final class Surrogate {
  /** Expansions whose estimated error at the mode is below this need no Newton step. */
  private static final double NEAR = 0.3;

  public final LaplaceFits fits;
  public final ExpansionPoints expansionPoints;

  private final ClusterModel model;
  private final boolean crude;
  private final boolean hierarchical;
  private final SetCache<Score> scores;
  private final SetCache<Reference> references;
  private final Score empty;
  private SharedParameters current;
  private long epoch;
  private double mostShift;

  /**
   * Makes the surrogate whose expansion points are the modes of the clusters of a partition.
   *
   * @param crude whether to trust the expansions about those points everywhere
   */
  public Surrogate(LaplaceFits fits, int[] labels, boolean crude, long cacheBytes) {
    this.fits = fits;
    this.crude = crude;
    model = fits.model;
    hierarchical = model.priors.hierarchical();
    expansionPoints = new ExpansionPoints(fits, labels, cacheBytes / 4);
    scores = new SetCache<>(cacheBytes / 4);
    references = new SetCache<>(cacheBytes / 2);
    empty = new Score(new ItemSet(model.items), 0, true, 0, Level.FINAL);
    follow(fits.shared);
  }

  /** Takes the shared parameters under which the next moves are made. */
  public void follow(SharedParameters shared) {
    current = shared;
    empty.shiftEpoch = ++epoch;
    if (hierarchical) {
      double scaling = Math.abs(Math.log(shared.scale() / fits.shared.scale()));
      mostShift = 10 + 2 * Math.sqrt(model.slopes) + model.slopes * scaling;
    }
  }

  public Score score(ItemSet set) {
    if (set.size() == 0) {
      return empty;
    }
    Score score = scores.get(set);
    return score != null ? score : create(set);
  }

  private Score create(ItemSet set) {
    int[] items = set.items();
    Expansion sum = expansionPoints.sum(items);
    GaussianFit fit = new GaussianFit(sum, fits.shared.prior());
    double quadratic = fit.logEvidence;
    double skewError = expansionPoints.skewError(items, sum, fit);
    Score score;
    if (crude || fit.error() + skewError < NEAR) {
      double correction = crude ? 0 : expansionPoints.pilot(items).correction();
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
    return fit.nonNormality() < Pilot.NON_NORMAL ? 0 : 2 + Math.sqrt(fit.nonNormality()) / 4;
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
      double now = new GaussianFit(expansionPoints.sum(set.items()), current.prior()).logEvidence;
      score.shift = Math.min(mostShift, now - score.quadratic);
      score.shiftEpoch = epoch;
      return;
    }
    GaussianFit fit = new GaussianFit(fits.mode(set).expansion(), fits.shared.prior());
    boolean last = score.level == Level.LAPLACE || fit.nonNormality() < Pilot.NON_NORMAL;
    double addition = score.level == Level.LAPLACE ? fits.pilot(set).correction() : room(fit);
    score.bound = Math.min(score.bound, fit.logEvidence + addition);
    score.level = last ? Level.FINAL : Level.LAPLACE;
  }

  public double value(Score score) {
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
  public Reference reference(ItemSet set, double scale) {
    Reference reference = references.get(set);
    if (reference == null) {
      Expansion expansion =
          score(set).near ? expansionPoints.sum(set.items()) : fits.mode(set).expansion();
      reference = new Reference(model, set.copy(), expansion, fits.shared);
      references.put(reference);
    }
    return reference.withScale(model, scale);
  }

  /** How a cluster of this reference is born and dies, in at least so many stages. */
  public Schedule schedule(Reference reference, int stages) {
    Schedule schedule = Schedule.DIRECT;
    if (reference.fit.nonNormality() >= Pilot.NON_NORMAL) {
      ItemSet set = reference.set();
      schedule =
          (score(set).near ? expansionPoints.pilot(reference.items) : fits.pilot(set)).schedule();
    }
    return stages > schedule.stages()
        ? new Schedule(stages, Math.max(2, schedule.kicks()))
        : schedule;
  }
}
