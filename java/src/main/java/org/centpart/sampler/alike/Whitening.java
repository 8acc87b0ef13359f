package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.runtime.Monitor;

/**
 * The posterior of the coefficients under an {@link Expansion}, given the partition and the scales.
 * It is Gaussian, and this is its map from standard normal variables: first to the top vector, then
 * to each cluster given that, then to each item given its cluster. Each level is factored when it
 * is first needed. For one thread.
 */
final class Whitening {
  final Expansion expansion;

  /** Each item's cluster, in order of first appearance. */
  final int[] labels;

  final int clusters;
  final Scales within;
  final Scales between;

  private final Layout layout;
  private final Monitor monitor;
  private final double[] work;
  private NormalLink[] itemLinks;
  private NormalLink[] clusterLinks;
  private double[] topFactor;

  /** The top vector's linear term, whitened. */
  private double[] topCenter;

  Whitening(Expansion expansion, int[] labels, Scales within, Scales between, Monitor monitor) {
    this.expansion = expansion;
    this.labels = labels;
    this.within = within;
    this.between = between;
    this.monitor = monitor;
    layout = expansion.layout;
    work = new double[layout.width()];
    int largest = 0;
    for (int label : labels) {
      largest = Math.max(largest, label);
    }
    clusters = largest + 1;
  }

  Whitening withLabels(int[] others) {
    Whitening next = new Whitening(expansion, others, within, between, monitor);
    next.itemLinks = itemLinks;
    return next;
  }

  Whitening withScales(Scales newWithin, Scales newBetween) {
    return new Whitening(expansion, labels, newWithin, newBetween, monitor);
  }

  Whitening withExpansion(Expansion other) {
    return new Whitening(other, labels, within, between, monitor);
  }

  NormalLink[] itemLinks() {
    if (itemLinks == null) {
      itemLinks = links(expansion.itemQuadratics, within);
    }
    return itemLinks;
  }

  private NormalLink[] clusterLinks() {
    if (clusterLinks == null) {
      Quadratic[] sums = new Quadratic[clusters];
      NormalLink[] links = itemLinks();
      for (int item = 0; item < labels.length; item++) {
        if (sums[labels[item]] == null) {
          sums[labels[item]] = links[item].marginal.copy();
        } else {
          sums[labels[item]].add(links[item].marginal);
        }
      }
      clusterLinks = links(sums, between);
    }
    return clusterLinks;
  }

  private NormalLink[] links(Quadratic[] likelihoods, Scales scales) {
    double[][] square = new double[layout.terms() + 1][layout.terms()];
    NormalLink[] links = new NormalLink[likelihoods.length];
    for (int k = 0; k < links.length; k++) {
      monitor.check();
      links[k] = new NormalLink(likelihoods[k], scales.byTerm(), square);
    }
    return links;
  }

  private void factorTop() {
    if (topFactor == null) {
      Quadratic sum = expansion.topQuadratic.copy();
      for (NormalLink link : clusterLinks()) {
        sum.add(link.marginal);
      }
      Cholesky.factor(sum.curvature, sum.size);
      Cholesky.solveLower(sum.curvature, sum.size, sum.linear);
      topFactor = sum.curvature;
      topCenter = sum.linear;
    }
  }

  /** The posterior mean. */
  Coefficients mean() {
    return color(Coefficients.zeros(layout, clusters));
  }

  /** The coefficients whose whitened variables are z. */
  Coefficients color(Coefficients z) {
    factorTop();
    double[] top = topCenter.clone();
    for (int j = 0; j < top.length; j++) {
      top[j] += z.top()[j];
    }
    Cholesky.solveUpper(topFactor, top.length, top);
    return colorBelow(new Coefficients(top, z.clusters(), z.items(), z.intercepts().clone()));
  }

  /** As {@link #color}, for values whose top vector is not whitened. */
  Coefficients colorBelow(Coefficients z) {
    NormalLink[] upper = clusterLinks();
    double[] parent = Arrays.copyOf(z.top(), layout.width());
    double[][] means = new double[clusters][];
    for (int k = 0; k < clusters; k++) {
      means[k] = upper[k].color(parent, z.clusters()[k], work);
    }
    double[][] items = new double[labels.length][];
    for (int item = 0; item < items.length; item++) {
      items[item] = itemLinks[item].color(means[labels[item]], z.items()[item], work);
    }
    return new Coefficients(z.top(), means, items, z.intercepts());
  }

  /** The inverse of {@link #color}, in new arrays. */
  Coefficients whiten(Coefficients x) {
    factorTop();
    double[] top = new double[x.top().length];
    for (int i = 0, row = 0; i < top.length; i++, row += i) {
      for (int j = 0; j <= i; j++) {
        top[j] += topFactor[row + j] * x.top()[i];
      }
      top[i] -= topCenter[i];
    }
    Coefficients below = whitenBelow(x);
    return new Coefficients(top, below.clusters(), below.items(), x.intercepts().clone());
  }

  /** The inverse of {@link #colorBelow}. */
  Coefficients whitenBelow(Coefficients x) {
    NormalLink[] upper = clusterLinks();
    double[][] means = new double[clusters][];
    for (int k = 0; k < clusters; k++) {
      means[k] = upper[k].whiten(x.top(), x.clusters()[k], work);
    }
    double[][] items = new double[labels.length][];
    for (int item = 0; item < items.length; item++) {
      items[item] = itemLinks[item].whiten(x.clusters()[labels[item]], x.items()[item], work);
    }
    return new Coefficients(x.top(), means, items, x.intercepts());
  }

  /** Turns a gradient by the top vector, the items and the intercepts into one by z. */
  Coefficients pullBack(Coefficients gradient) {
    double[][] byCluster = new double[clusters][layout.width()];
    double[][] items = new double[labels.length][];
    for (int item = 0; item < items.length; item++) {
      items[item] = itemLinks[item].pullBack(gradient.items()[item], byCluster[labels[item]], work);
    }
    double[] top = gradient.top().clone();
    for (int k = 0; k < clusters; k++) {
      byCluster[k] = clusterLinks[k].pullBack(byCluster[k], top, work);
    }
    Cholesky.solveLower(topFactor, top.length, top);
    return new Coefficients(top, byCluster, items, gradient.intercepts());
  }
}
