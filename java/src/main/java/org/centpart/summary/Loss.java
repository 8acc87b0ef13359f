package org.centpart.summary;

/**
 * A distance between partitions that is a sum of one term per cluster of each, less twice a term
 * per overlap of two clusters.
 */
public enum Loss {
  /** The variation of information, in bits. */
  VI,
  /** Binder's loss: the share of ordered pairs of items on which the partitions disagree. */
  BINDER;

  /** The term of a set of each size from 0 to {@code items}. */
  double[] terms(int items) {
    double[] terms = new double[items + 1];
    for (int size = 1; size <= items; size++) {
      double share = (double) size / items;
      terms[size] = share * (this == VI ? Math.log(size) / Math.log(2) : share);
    }
    return terms;
  }
}
