package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Cholesky;

/**
 * The Gaussian posterior of one term's overall mean, cluster means and item slopes, given all the
 * other terms. It is a hierarchy of single numbers, so its evidence under any scales takes one loop
 * over the items and no factor. For one thread.
 */
final class TermPosterior {
  private final double[] precisions;
  private final double[] scores;
  private final double[] clusterPrecisions;
  private final double[] clusterScores;
  private final double[] itemZ;
  private final double[] clusterZ;
  private int[] labels;
  private int clusters;
  private int term;
  private double priorPrecision;
  private double priorScore;
  private double within;
  private double between;
  private double itemEvidence;
  private double topPrecision;
  private double topScore;
  private double topZ;

  TermPosterior(int items) {
    precisions = new double[items];
    scores = new double[items];
    clusterPrecisions = new double[items];
    clusterScores = new double[items];
    itemZ = new double[items];
    clusterZ = new double[items];
  }

  /**
   * Takes up a term at the given scales, notes its whitened variables, and returns its log
   * evidence.
   */
  double load(Whitening at, Coefficients x, int j, double oldWithin, double oldBetween) {
    labels = at.labels;
    clusters = at.clusters;
    term = j;
    Expansion expansion = at.expansion;
    for (int i = 0; i < precisions.length; i++) {
      double[] row = expansion.items[i].rows[j];
      double[] vector = x.items()[i];
      precisions[i] = row[j];
      double fitted = Cholesky.dot(row, 0, vector, 0, row.length) - row[j] * vector[j];
      scores[i] = expansion.itemQuadratics[i].linear[j] - fitted;
    }
    double[] row = expansion.topRows[j];
    priorPrecision = row[j];
    double fitted = Cholesky.dot(row, 0, x.top(), 0, row.length) - row[j] * x.top()[j];
    priorScore = expansion.topQuadratic.linear[j] - fitted;
    within = Double.NaN;
    double evidence = logEvidence(oldWithin, oldBetween);
    whiten(x);
    return evidence;
  }

  /** The log evidence under other scales, which become the current ones. */
  double logEvidence(double newWithin, double newBetween) {
    if (newWithin != within) {
      within = newWithin;
      integrateItems();
    }
    between = newBetween;
    double variance = between * between;
    double sum = itemEvidence;
    double product = 1;
    topPrecision = priorPrecision;
    topScore = priorScore;
    for (int k = 0; k < clusters; k++) {
      double inflation = 1 + clusterPrecisions[k] * variance;
      double shrunk = clusterScores[k] / inflation;
      topPrecision += clusterPrecisions[k] / inflation;
      topScore += shrunk;
      sum += clusterScores[k] * shrunk * variance;
      product *= inflation;
      if (product > 1e200) {
        sum -= Math.log(product);
        product = 1;
      }
    }
    return (sum + topScore * topScore / topPrecision - Math.log(product * topPrecision)) / 2;
  }

  private void integrateItems() {
    Arrays.fill(clusterPrecisions, 0, clusters, 0);
    Arrays.fill(clusterScores, 0, clusters, 0);
    double variance = within * within;
    double sum = 0;
    double product = 1;
    for (int i = 0; i < precisions.length; i++) {
      double inflation = 1 + precisions[i] * variance;
      double inverse = 1 / inflation;
      clusterPrecisions[labels[i]] += precisions[i] * inverse;
      clusterScores[labels[i]] += scores[i] * inverse;
      sum += scores[i] * scores[i] * inverse * variance;
      product *= inflation;
      if (product > 1e200) {
        sum -= Math.log(product);
        product = 1;
      }
    }
    itemEvidence = sum - Math.log(product);
  }

  private void whiten(Coefficients x) {
    double mean = x.top()[term];
    topZ = (mean - topScore / topPrecision) * Math.sqrt(topPrecision);
    for (int k = 0; k < clusters; k++) {
      clusterZ[k] =
          whiten(x.clusters()[k][term], mean, between, clusterPrecisions[k], clusterScores[k]);
    }
    for (int i = 0; i < precisions.length && within > 0; i++) {
      double parent = x.clusters()[labels[i]][term];
      itemZ[i] = whiten(x.items()[i][term], parent, within, precisions[i], scores[i]);
    }
  }

  private static double whiten(
      double child, double parent, double scale, double precision, double score) {
    double inflation = 1 + precision * scale * scale;
    return ((child - parent) / scale * inflation - scale * (score - precision * parent))
        / Math.sqrt(inflation);
  }

  /** Writes the term's values under the current scales, with the whitened variables as loaded. */
  void color(Coefficients x) {
    double mean = topScore / topPrecision + topZ / Math.sqrt(topPrecision);
    x.top()[term] = mean;
    for (int k = 0; k < clusters; k++) {
      x.clusters()[k][term] =
          color(clusterZ[k], mean, between, clusterPrecisions[k], clusterScores[k]);
    }
    for (int i = 0; i < precisions.length; i++) {
      double parent = x.clusters()[labels[i]][term];
      x.items()[i][term] = color(itemZ[i], parent, within, precisions[i], scores[i]);
    }
  }

  private static double color(
      double z, double parent, double scale, double precision, double score) {
    double inflation = 1 + precision * scale * scale;
    return parent
        + scale * (scale * (score - precision * parent) + z * Math.sqrt(inflation)) / inflation;
  }
}
