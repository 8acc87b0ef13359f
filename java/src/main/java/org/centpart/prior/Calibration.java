package org.centpart.prior;

import org.centpart.partition.CenterDistance;
import org.centpart.runtime.Heap;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Finds the distribution of the distance from the center, from which {@link DistanceLaw#leastPsi}
 * gives the penalty.
 *
 * @param law the base's mass at each distance
 * @param exact whether it came from an exact method, and not from the tempered sampler
 */
public record Calibration(DistanceLaw law, boolean exact) {
  /** With more terms in a pass of the recursion, the tempered sampler is the quicker. */
  private static final double QUICK_TERMS = 1e8;

  private static final int EXACT_DRAWS = 40_000;
  private static final int TEMPERED_DRAWS = 3200;
  private static final int SHARE_PER_RUNG = 20;
  private static final int LEAST_PER_RUNG = 200;

  /** How to find the distribution. */
  public enum Method {
    /** Exactly where that is quick, and otherwise by the tempered sampler. */
    AUTO,
    /** By enumeration, or from the recursion's independent draws. */
    EXACT,
    /** By the tempered sampler. */
    MCMC
  }

  /** Finds the distribution, with most care where P(distance at most delta) is this probability. */
  public static Calibration of(
      Base base,
      CenterDistance distance,
      double delta,
      double probability,
      Method method,
      Effort effort,
      Monitor monitor) {
    if (method != Method.MCMC) {
      double mostTerms = method == Method.EXACT ? Solvers.MOST_TERMS : QUICK_TERMS;
      DistanceLaw law = Enumeration.law(base, distance, monitor);
      Solver solver = law == null ? Solvers.of(base, distance, mostTerms, monitor) : null;
      if (solver != null) {
        law = solver.law();
      }
      if (solver != null && law == null) {
        int count = effort.orDraws(EXACT_DRAWS).draws();
        Heap.require(250.0 * count, "The calibration");
        Rng rng = Rng.stream(effort.seed(), 0);
        ReweightedDraws draws = new ReweightedDraws(solver, distance, rng, monitor);
        double nearest = distance.to(Tempering.nearPartition(base, distance, rng));
        int perRung = Math.max(LEAST_PER_RUNG, count / SHARE_PER_RUNG);
        Ladder.climb(0, nearest, psi -> draws.add(psi, perRung));
        monitor.progress(0.6);
        double rough = draws.law().leastPsi(delta, probability, monitor);
        if (!Double.isNaN(rough)) {
          draws.add(rough, count);
        }
        law = draws.law();
      }
      if (law != null) {
        return new Calibration(law, true);
      }
      if (method == Method.EXACT) {
        throw Solvers.tooLarge("Use `method = \"mcmc\"`.");
      }
    }
    return new Calibration(temperedLaw(base, distance, effort, monitor), false);
  }

  /** Estimates the distribution with the tempered sampler. */
  public static DistanceLaw temperedLaw(
      Base base, CenterDistance distance, Effort effort, Monitor monitor) {
    DistanceChain.Factory chains = TableChain.whereQuicker(base, distance);
    return new Tempering(base, distance, chains, effort.orDraws(TEMPERED_DRAWS), monitor).law();
  }
}
