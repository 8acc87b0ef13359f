package org.centpart.partition;

/**
 * Tracks the distances that see only the clusters' sizes.
 *
 * <p>Both compare, for each t, the number of clusters with more than t items: the count for t = 0
 * alone, the sizes summed over all t. That sum equals the one over the differences of sorted sizes.
 */
final class SizeTracker implements DistanceTracker {
  private final Center center;
  private final int[] sizes;
  private final int[] excess;
  private final int levels;
  private final double scale;
  private int total;

  SizeTracker(Center center, Metric metric) {
    this.center = center;
    sizes = new int[center.items() + 1];
    excess = new int[center.items()];
    levels = metric == Metric.COUNT ? 1 : center.items();
    scale = metric == Metric.COUNT ? 1 : 0.5;
    for (int size : center.groupSizes()) {
      for (int level = 0; level < Math.min(size, levels); level++) {
        excess[level]--;
        total++;
      }
    }
  }

  @Override
  public void add(int item, int slot) {
    if (center.group(item) >= 0) {
      total += change(slot);
      excess[sizes[slot]++]++;
    }
  }

  @Override
  public void remove(int item, int slot) {
    if (center.group(item) >= 0) {
      excess[--sizes[slot]]--;
      total -= change(slot);
    }
  }

  @Override
  public double value() {
    return scale * total;
  }

  @Override
  public double valueWith(int item, int slot) {
    return center.group(item) < 0 ? value() : scale * (total + change(slot));
  }

  private int change(int slot) {
    int level = sizes[slot];
    if (level >= levels) {
      return 0;
    }
    return excess[level] < 0 ? -1 : 1;
  }
}
