package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.centpart.runtime.LimitException;

/**
 * Values of psi whose distributions of the distance overlap, up to one that stays at the least
 * distance. Draws from all of them, reweighted, serve every psi.
 */
final class Ladder {
  /** The most that neighbours may differ, as a symmetrised Kullback-Leibler divergence. */
  private static final double MOST_DIVERGENCE = 2.5;

  private static final int MOST_HALVINGS = 10;
  private static final int MOST_RUNGS = 3000;

  private Ladder() {}

  /**
   * Climbs from a first psi.
   *
   * @param nearest a distance that some possible partition has
   * @param probe gives some distances drawn at a psi
   */
  static double[] climb(double first, double nearest, DoubleFunction<double[]> probe) {
    List<Double> rungs = new ArrayList<>();
    double psi = first;
    double least = nearest;
    double[] draws = probe.apply(psi);
    while (rungs.size() < MOST_RUNGS) {
      rungs.add(psi);
      least = Math.min(least, Arrays.stream(draws).min().orElseThrow());
      double mean = mean(draws);
      // An item of tiny weight would otherwise keep the ladder climbing.
      if (mean - least < DistanceLaw.TOLERANCE || psi > BlockRecursion.LARGEST_PSI / 2) {
        return rungs.stream().mapToDouble(Double::doubleValue).toArray();
      }
      // Draws that are all alike, but not at the least distance, say nothing of the next step.
      double step = 1 / Math.max(sd(draws), 0.005 * (mean - least));
      step = Math.min(step, BlockRecursion.LARGEST_PSI * 0.9 - psi);
      draws = probe.apply(psi + step);
      for (int k = 0; k < MOST_HALVINGS && step * (mean - mean(draws)) > MOST_DIVERGENCE; k++) {
        step /= 2;
        draws = probe.apply(psi + step);
      }
      psi += step;
    }
    throw new LimitException("The prior is too large, or its base too extreme, to be calibrated.");
  }

  static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  static double sd(double[] values) {
    double mean = mean(values);
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return Math.sqrt(squares / values.length);
  }

  /**
   * The log mass that one draw at this distance stands for, when the draws of all rungs are pooled:
   * the reciprocal of the sum of each rung's draws times exp(-psi distance) over its total.
   *
   * @param logRates for each rung, the log of its number of draws over its total
   */
  static double logMass(double distance, double[] psis, double[] logRates) {
    double top = Double.NEGATIVE_INFINITY;
    for (int rung = 0; rung < psis.length; rung++) {
      top = Math.max(top, logRates[rung] - psis[rung] * distance);
    }
    double sum = 0;
    for (int rung = 0; rung < psis.length; rung++) {
      double log = logRates[rung] - psis[rung] * distance - top;
      sum += log == 0 ? 1 : log > -40 ? Math.exp(log) : 0;
    }
    return sum == 1 ? -top : -top - Math.log(sum);
  }
}
