package org.centpart.prior;

import java.util.Arrays;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * A prior that gives psi one of a few values, which is how doubt about the expert is expressed.
 *
 * <p>Chains integrate psi out. One that held psi fixed while it moved the partition would have to
 * wait, at each value, for a partition that is also plausible under the next. Immutable.
 */
final class DiscretePsi implements PsiPrior {
  private final double[] values;
  private final double[] logNormalizers;
  private final double[] cumulated;
  // For each value, the log of its probability over its normaliser.
  private final double[] logScales;

  DiscretePsi(double[] values, double[] probabilities, double[] logNormalizers) {
    this.values = values.clone();
    this.logNormalizers = logNormalizers.clone();
    cumulated = probabilities.clone();
    logScales = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      boolean rising = k == 0 ? values[k] >= 0 : values[k] >= values[k - 1];
      if (!(rising && probabilities[k] >= 0 && Double.isFinite(values[k] + logNormalizers[k]))) {
        throw new InputException(
            "The values of `psi` must be finite, at least 0 and in rising order, and each needs"
                + " a probability and a finite normalising constant.");
      }
      cumulated[k] += k == 0 ? 0 : cumulated[k - 1];
      logScales[k] = Math.log(probabilities[k]) - logNormalizers[k];
    }
  }

  @Override
  public double initial() {
    return values[values.length - 1];
  }

  @Override
  public double logNormalizer(double psi) {
    return logNormalizers[Arrays.binarySearch(values, psi)];
  }

  @Override
  public double draw(Rng rng) {
    return values[Solvers.pick(cumulated, cumulated.length, rng)];
  }

  /** An independent draw from the conditional distribution. */
  @Override
  public double update(double psi, double distance, Rng rng) {
    double[] logWeights = new double[values.length];
    Arrays.setAll(logWeights, k -> logScales[k] - values[k] * distance);
    return values[Solvers.pick(Solvers.cumulate(logWeights), values.length, rng)];
  }

  @Override
  public double mostTerms() {
    return Solvers.MOST_TERMS;
  }

  @Override
  public boolean isIntegratedOut() {
    return true;
  }

  @Override
  public double logFactor(double psi) {
    return 0;
  }

  @Override
  public double penalty(double psi, double distance) {
    return Ladder.logMass(distance, values, logScales);
  }

  @Override
  public double[] logTilts(double[] distances, Monitor monitor) {
    return Arrays.stream(distances).map(away -> -Ladder.logMass(away, values, logScales)).toArray();
  }
}
