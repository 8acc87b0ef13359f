package org.centpart.sampler.conjugate;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.runtime.Rng;

/** A set of items with its normal-inverse-gamma posterior, and one draw from that. */
final class GaussianCluster {
  /** A sum that has fallen to this share of its peak has lost too many digits to subtraction. */
  private static final double CANCELLATION = 1e-6;

  /** The drawn coefficients, less their prior mean. */
  final double[] deviation;

  private final GaussianModel model;
  private final int size;
  private final double[] moments;
  private final double[] peaks;
  private final double[] factor;
  private double weight;
  private boolean factored;
  private double logDeterminant;
  private double squares;
  private double logEvidence;
  private double sigma;
  private double logSigma;

  /** An empty cluster. */
  GaussianCluster(GaussianModel model) {
    this.model = model;
    size = model.size;
    moments = model.emptyMoments.clone();
    factor = new double[moments.length];
    peaks = new double[size + 1];
    deviation = new double[size];
  }

  void clear() {
    System.arraycopy(model.emptyMoments, 0, moments, 0, moments.length);
    Arrays.fill(peaks, 0);
    weight = 0;
    factored = false;
  }

  /** Takes the items of another cluster in place of its own. */
  void copy(GaussianCluster other) {
    System.arraycopy(other.moments, 0, moments, 0, moments.length);
    System.arraycopy(other.peaks, 0, peaks, 0, peaks.length);
    weight = other.weight;
    factored = false;
  }

  void add(ItemMoments item) {
    item.addTo(moments, 1);
    weight += item.weight;
    factored = false;
  }

  /** Takes an item out. If that cancels too many digits it returns false: sum the rest afresh. */
  boolean remove(ItemMoments item) {
    for (int j = 0; j <= size; j++) {
      peaks[j] = Math.max(peaks[j], moments[Cholesky.size(j) + j]);
    }
    item.addTo(moments, -1);
    weight = Math.max(0, weight - item.weight);
    factored = false;
    for (int j = 0; j <= size; j++) {
      if (moments[Cholesky.size(j) + j] < CANCELLATION * peaks[j]) {
        return false;
      }
    }
    return true;
  }

  /** The log marginal likelihood, as {@link GaussianModel#logEvidence} defines it. */
  double logEvidence() {
    factorize();
    return logEvidence;
  }

  /** The factor's last row holds the whitened posterior mean and the root of the squares. */
  private void factorize() {
    if (!factored) {
      System.arraycopy(moments, 0, factor, 0, moments.length);
      double whole = Cholesky.factor(factor, size + 1);
      double root = factor[factor.length - 1];
      logDeterminant = whole - Math.log(root);
      squares = root * root;
      logEvidence = model.logEvidence(weight, logDeterminant, squares);
      factored = true;
    }
  }

  /** The log predictive density of one more item. Overwrites {@code scratch}. */
  double logPredictive(ItemMoments item, GaussianCluster scratch) {
    factorize();
    if (item.scatter != null) {
      scratch.copy(this);
      scratch.add(item);
      return scratch.logEvidence() - logEvidence;
    }
    // One row changes the moments by rank one, which needs no new factor.
    double[] whitened = scratch.deviation;
    System.arraycopy(item.root, 0, whitened, 0, size);
    Cholesky.solveLower(factor, size, whitened);
    double inflation = 1 + Cholesky.dot(whitened, 0, whitened, 0, size);
    double error = item.root[size] - Cholesky.dot(factor, Cholesky.size(size), whitened, 0, size);
    return model.logEvidence(
            weight + item.weight,
            logDeterminant + 0.5 * Math.log(inflation),
            squares + error * error / inflation)
        - logEvidence;
  }

  /** Draws the variance and the coefficients from their posterior. */
  void drawParameters(Rng rng) {
    factorize();
    // With a tiny shape and no data, the gamma draw can underflow to 0.
    double gamma = Math.max(rng.gamma(model.shape(weight)), 1e-100);
    setSigma(Math.sqrt(0.5 * squares / gamma));
    for (int j = 0; j < size; j++) {
      deviation[j] = factor[Cholesky.size(size) + j] + sigma * rng.normal();
    }
    Cholesky.solveUpper(factor, size, deviation);
  }

  double sigma() {
    return sigma;
  }

  void setSigma(double value) {
    sigma = value;
    logSigma = Math.log(value);
  }

  /** An item's log-likelihood at the drawn parameters, less the same terms as the evidence. */
  double logLikelihood(ItemMoments item) {
    return -item.weight * (logSigma + 0.5 * Math.log(2))
        - 0.5 * item.squares(deviation) / (sigma * sigma);
  }
}
