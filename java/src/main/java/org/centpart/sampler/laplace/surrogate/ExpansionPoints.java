package org.centpart.sampler.laplace.surrogate;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.GaussianFit;
import org.centpart.sampler.laplace.cluster.ItemSet;

/**
 * The modes of the clusters of one partition, and each item's expansion about them. A set's
 * expansion is then a sum, about the mode of its heaviest item's cluster, with no pass over the
 * data.
 */
public final class ExpansionPoints {
  /** Beyond the number of slopes, an item that loses this much log-likelihood will not join. */
  private static final double MOST_LIKELIHOOD_LOSS = 25;

  public final int[] labels;

  private final LaplaceFits fits;
  private final ClusterModel model;
  private final ItemSet[] blocks;
  private final double[][] points;
  private final Pilot[] pilots;
  private final Expansion[] home;
  private final Expansion[][] away;
  private final long cacheBytes;
  private long awayBytes;

  ExpansionPoints(LaplaceFits fits, int[] labels, long cacheBytes) {
    this.fits = fits;
    this.labels = labels;
    this.cacheBytes = cacheBytes;
    model = fits.model;
    blocks = ItemSet.blocks(labels);
    points = new double[blocks.length][];
    for (int k = 0; k < blocks.length; k++) {
      points[k] = fits.mode(blocks[k]).point();
    }
    pilots = new Pilot[blocks.length];
    home = new Expansion[labels.length];
    away = new Expansion[blocks.length][];
  }

  public int count() {
    return blocks.length;
  }

  /** The sum of some items' expansions. */
  public Expansion sum(int[] items) {
    int cluster = labels[model.heaviest(items)];
    Expansion sum = new Expansion(items.length, model.width);
    for (int k = 0; k < items.length; k++) {
      sum.add(k, labels[items[k]] == cluster ? home(items[k]) : away(items[k], cluster));
    }
    return sum;
  }

  /**
   * The size of the third-order terms that a sum leaves out at its mode: their share of the log
   * evidence, and the variance that they give the weight. A rare exposure makes them large.
   */
  double skewError(int[] items, Expansion sum, GaussianFit fit) {
    double[] point = points[labels[model.heaviest(items)]];
    double squares = 0;
    double variance = 0;
    for (int j = 0; j < point.length; j++) {
      double move = fit.mode[j] - point[j];
      double change = sum.skew[j] * move;
      double cubic = change * move * move / 6;
      change /= sum.curvature[Cholesky.size(j) + j] + fits.shared.prior().precision(j);
      squares += cubic * cubic;
      variance += change * change / 2;
    }
    return Math.sqrt(squares) + variance;
  }

  /** The pilot of the cluster about whose mode some items are expanded. */
  Pilot pilot(int[] items) {
    int cluster = labels[model.heaviest(items)];
    if (pilots[cluster] == null) {
      pilots[cluster] = fits.pilot(blocks[cluster]);
    }
    return pilots[cluster];
  }

  private Expansion home(int item) {
    if (home[item] == null) {
      home[item] = expand(item, labels[item]);
    }
    return home[item];
  }

  private Expansion away(int item, int cluster) {
    if (awayBytes > cacheBytes) {
      Arrays.fill(away, null);
      awayBytes = 0;
    }
    if (away[cluster] == null) {
      away[cluster] = new Expansion[labels.length];
      awayBytes += 8L * labels.length;
    }
    if (away[cluster][item] == null) {
      Expansion expansion = home(item);
      double loss = expansion.at(points[labels[item]]) - expansion.at(points[cluster]);
      if (loss < MOST_LIKELIHOOD_LOSS + model.slopes) {
        expansion = expand(item, cluster);
        awayBytes += expansion.bytes();
      }
      away[cluster][item] = expansion;
    }
    return away[cluster][item];
  }

  private Expansion expand(int item, int cluster) {
    return fits.expander.at(new int[] {item}, points[cluster], fits.shared).expansion();
  }
}
