package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.model.Cholesky;

/**
 * The modes of the clusters of one partition, and each item's expansion about them. A set's
 * expansion is then a sum, about the landmark of its weightiest item, with no pass over the data.
 */
final class Landmarks {
  /** Beyond the number of slopes, an item that loses this much log-likelihood will not join. */
  private static final double HOPELESS = 25;

  final int[] labels;

  private final LaplaceFits fits;
  private final Problem problem;
  private final ItemSet[] blocks;
  private final double[][] points;
  private final Pilot[] pilots;
  private final Expansion[] home;
  private final Expansion[][] away;
  private final long cacheBytes;
  private long awayBytes;

  Landmarks(LaplaceFits fits, int[] labels, long cacheBytes) {
    this.fits = fits;
    this.labels = labels;
    this.cacheBytes = cacheBytes;
    problem = fits.problem;
    blocks = ItemSet.blocks(labels);
    points = new double[blocks.length][];
    for (int k = 0; k < blocks.length; k++) {
      points[k] = fits.mode(blocks[k]).point();
    }
    pilots = new Pilot[blocks.length];
    home = new Expansion[labels.length];
    away = new Expansion[blocks.length][];
  }

  int count() {
    return blocks.length;
  }

  /** The sum of some items' expansions. */
  Expansion sum(int[] items) {
    int landmark = labels[problem.lead(items)];
    Expansion sum = new Expansion(items.length, problem.width);
    for (int k = 0; k < items.length; k++) {
      sum.add(k, labels[items[k]] == landmark ? home(items[k]) : away(items[k], landmark));
    }
    return sum;
  }

  /**
   * The size of the third-order terms that a sum leaves out at its mode: their share of the log
   * evidence, and the variance that they give the weight. A rare exposure makes them large.
   */
  double skewError(int[] items, Expansion sum, GaussianFit fit) {
    double[] point = points[labels[problem.lead(items)]];
    double squares = 0;
    double variance = 0;
    for (int j = 0; j < point.length; j++) {
      double move = fit.mode[j] - point[j];
      double change = sum.skew[j] * move;
      double cubic = change * move * move / 6;
      change /= sum.curvature[Cholesky.size(j) + j] + fits.conditions.prior().precision(j);
      squares += cubic * cubic;
      variance += change * change / 2;
    }
    return Math.sqrt(squares) + variance;
  }

  /** The pilot of the landmark about which some items are expanded. */
  Pilot pilot(int[] items) {
    int landmark = labels[problem.lead(items)];
    if (pilots[landmark] == null) {
      pilots[landmark] = fits.pilot(blocks[landmark]);
    }
    return pilots[landmark];
  }

  private Expansion home(int item) {
    if (home[item] == null) {
      home[item] = expand(item, labels[item]);
    }
    return home[item];
  }

  private Expansion away(int item, int landmark) {
    if (awayBytes > cacheBytes) {
      Arrays.fill(away, null);
      awayBytes = 0;
    }
    if (away[landmark] == null) {
      away[landmark] = new Expansion[labels.length];
      awayBytes += 8L * labels.length;
    }
    if (away[landmark][item] == null) {
      Expansion expansion = home(item);
      double loss = expansion.at(points[labels[item]]) - expansion.at(points[landmark]);
      if (loss < HOPELESS + problem.slopes) {
        expansion = expand(item, landmark);
        awayBytes += expansion.bytes();
      }
      away[landmark][item] = expansion;
    }
    return away[landmark][item];
  }

  private Expansion expand(int item, int landmark) {
    return fits.expander.at(new int[] {item}, points[landmark], fits.conditions).expansion();
  }
}
