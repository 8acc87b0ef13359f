package org.centpart.prior;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.special.Gamma;
import org.centpart.partition.CenterDistance;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * A gamma prior on psi, with the normaliser Z(psi) = E exp(-psi distance) under the base, which the
 * joint density needs. The log of Z is interpolated between exact values, or between estimates if
 * the center is too large for those. Immutable.
 */
final class GammaPsi implements PsiPrior {
  /** The table takes about two hundred passes of the recursion. */
  static final double MOST_TERMS = 3e8;

  /** Below this shape, a psi that rounds to 0 has a probability that counts. */
  private static final double LEAST_SHAPE = 0.05;

  private static final double NEGLIGIBLE = 40;
  private static final int MOST_STEPS = 50;

  private final double shape;
  private final double rate;
  private final double logConstant;
  private final double largest;
  private final double lowestLog;
  private final double spacing;
  private final DoubleUnaryOperator logNormalizer;

  /**
   * {@code tabulate} gives the log of Z as a function, given the largest psi that it must serve.
   */
  private GammaPsi(
      Base base,
      CenterDistance distance,
      double shape,
      double rate,
      DoubleFunction<DoubleUnaryOperator> tabulate) {
    if (!(shape >= LEAST_SHAPE && rate > 0 && Double.isFinite(shape / rate))) {
      throw new InputException("The prior on `psi` needs `shape` >= 0.05 and `rate` > 0.");
    }
    this.shape = shape;
    this.rate = rate;
    logConstant = shape * Math.log(rate) - Gamma.logGamma(shape);
    int n = distance.items();
    // A partition can raise the density of psi by at most the reciprocal of its probability under
    // the base. Chernoff's bound on the gamma's tail says where even that no longer counts.
    double rarity = Math.max(n * Math.log(n), rarity(base, distance));
    double x = shape + 1;
    while (x - shape - shape * Math.log(x / shape) < NEGLIGIBLE + rarity) {
      x *= 1.1;
    }
    largest = x / rate;
    lowestLog = Math.max(Math.log(shape / (rate + n)) - NEGLIGIBLE / shape - 3, -740);
    spacing = 0.5 / Math.sqrt(shape + rarity + 10);
    logNormalizer = tabulate.apply(largest);
  }

  static GammaPsi exact(
      Base base, CenterDistance distance, double shape, double rate, Monitor monitor) {
    Solver solver = Solvers.of(base, distance, MOST_TERMS, monitor);
    if (solver == null) {
      throw Solvers.tooLarge(
          "Make the prior again with cp_prior(), which estimates what it needs.");
    }
    double logTotal = base.logTotal(distance.items());
    return new GammaPsi(
        base,
        distance,
        shape,
        rate,
        largest -> new Chebyshev(psi -> solver.logTotal(psi) - logTotal, 4, largest)::value);
  }

  /** The log of Z is linear between the given values, which rise from 0, and beyond the last. */
  static GammaPsi estimated(
      Base base,
      CenterDistance distance,
      double shape,
      double rate,
      double[] psis,
      double[] logNormalizers) {
    PolynomialSplineFunction lines = new LinearInterpolator().interpolate(psis, logNormalizers);
    double last = psis[psis.length - 1];
    double slope = lines.derivative().value(last);
    DoubleUnaryOperator function =
        psi -> lines.value(Math.min(psi, last)) + slope * Math.max(0, psi - last);
    return new GammaPsi(base, distance, shape, rate, largest -> function);
  }

  private static double rarity(Base base, CenterDistance distance) {
    double rarity = -base.logProbability(distance.center(0).groupSizes());
    return Double.isFinite(rarity) ? rarity : 0;
  }

  @Override
  public double initial() {
    return shape / rate;
  }

  @Override
  public double mostTerms() {
    return MOST_TERMS;
  }

  @Override
  public boolean isIntegratedOut() {
    return false;
  }

  @Override
  public double penalty(double psi, double distance) {
    return CenteredPrior.penalty(psi, distance);
  }

  @Override
  public double logNormalizer(double psi) {
    return logNormalizer.applyAsDouble(psi);
  }

  @Override
  public double logFactor(double psi) {
    if (psi <= 0 || psi > largest) {
      return Double.NEGATIVE_INFINITY;
    }
    return logConstant + (shape - 1) * Math.log(psi) - rate * psi - logNormalizer(psi);
  }

  @Override
  public double draw(Rng rng) {
    return rng.gamma(shape) / rate;
  }

  /** One step of Neal's (2003) slice sampler for log psi, given the partition's distance. */
  @Override
  public double update(double psi, double distance, Rng rng) {
    double start = Math.log(psi);
    double level = logDensity(start, distance) - rng.exponential();
    double width = 1 + 1 / shape;
    double low = start - width * rng.uniform();
    double high = low + width;
    int down = rng.nextInt(MOST_STEPS);
    for (int k = 0; k < down && logDensity(low, distance) > level; k++) {
      low -= width;
    }
    for (int k = down + 1; k < MOST_STEPS && logDensity(high, distance) > level; k++) {
      high += width;
    }
    while (true) {
      double next = low + (high - low) * rng.uniform();
      if (logDensity(next, distance) >= level) {
        return Math.exp(next);
      }
      if (next < start) {
        low = next;
      } else {
        high = next;
      }
    }
  }

  private double logDensity(double logPsi, double distance) {
    double psi = Math.exp(logPsi);
    return logFactor(psi) + logPsi - CenteredPrior.penalty(psi, distance);
  }

  /** The log of the mean of exp(-psi distance) / Z(psi), by the trapezoid rule in log psi. */
  @Override
  public double[] logTilts(double[] distances, Monitor monitor) {
    double[] psis = new double[(int) ((Math.log(largest) - lowestLog) / spacing) + 1];
    double[] logWeights = new double[psis.length];
    for (int k = 0; k < psis.length; k++) {
      double logPsi = lowestLog + k * spacing;
      psis[k] = Math.exp(logPsi);
      logWeights[k] = logDensity(logPsi, 0) + Math.log(spacing);
    }
    double[] tilts = new double[distances.length];
    for (int i = 0; i < tilts.length; i++) {
      monitor.check();
      tilts[i] = -Ladder.logMass(distances[i], psis, logWeights);
    }
    return tilts;
  }
}
