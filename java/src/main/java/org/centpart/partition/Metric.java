package org.centpart.partition;

/** The ways to measure how far a partition lies from another. */
public enum Metric {
  /** The variation of information (Meila 2007), in bits. */
  VI,
  /** Binder's loss: the share of ordered pairs of items that are together in just one of them. */
  BINDER,
  /** The absolute difference in the number of clusters. */
  COUNT,
  /** The least number of items that must change cluster for the clusters' sizes to agree. */
  SIZES;

  /** Whether the distance is a constant plus one term for each cluster. */
  public boolean isAdditive() {
    return this == VI || this == BINDER;
  }
}
