package org.centpart.partition;

import java.util.Arrays;
import org.centpart.runtime.InputException;

/**
 * The mean distance of a partition from one or more centers. Each distance is taken over the items
 * that its center knows. Immutable.
 */
public final class CenterDistance {
  private final Metric metric;
  private final Center[] centers;
  private final double constant;

  private CenterDistance(Metric metric, Center[] centers) {
    this.metric = metric;
    this.centers = centers;
    double sum = 0;
    for (Center center : centers) {
      sum += (double) center.constantTerm();
    }
    constant = sum / Center.UNIT / centers.length;
  }

  /** The distance from one center, in which a negative label marks an unknown item. */
  public static CenterDistance of(Metric metric, int[] center) {
    return of(metric, new int[][] {center}, null);
  }

  /**
   * The mean distance from several centers.
   *
   * @param weights each item's mass, or null for equal ones; 0 makes an item unknown
   */
  public static CenterDistance of(Metric metric, int[][] centers, double[] weights) {
    int n = centers[0].length;
    double[] masses = weights;
    if (masses == null) {
      masses = new double[n];
      Arrays.fill(masses, 1);
    }
    for (double mass : masses) {
      if (!(mass >= 0) || Double.isInfinite(mass)) {
        throw new InputException("`weights` must be finite and at least 0.");
      }
    }
    Center[] built = new Center[centers.length];
    for (int m = 0; m < centers.length; m++) {
      if (centers[m].length != masses.length) {
        throw new InputException("The centers and the weights must cover the same items.");
      }
      built[m] = new Center(metric, centers[m], masses);
    }
    return new CenterDistance(metric, built);
  }

  /** The same distance with every known item at equal weight. */
  public CenterDistance unweighted() {
    int[][] labels = new int[centers.length][];
    for (int m = 0; m < centers.length; m++) {
      labels[m] = centers[m].labels();
    }
    return of(metric, labels, null);
  }

  /** How distances are measured. */
  public Metric metric() {
    return metric;
  }

  /** The number of items, known or not. */
  public int items() {
    return centers[0].items();
  }

  /** The number of centers. */
  public int centers() {
    return centers.length;
  }

  /** One of the centers. */
  public Center center(int index) {
    return centers[index];
  }

  /** The distance of a partition with any labels. */
  public double to(int[] labels) {
    if (labels.length != items()) {
      throw new InputException("The partitions must have the same number of items.");
    }
    int[] canonical = Partitions.canonical(labels);
    DistanceTracker tracker = tracker();
    for (int i = 0; i < canonical.length; i++) {
      tracker.add(i, canonical[i]);
    }
    return tracker.value();
  }

  /** A tracker with every item out. */
  public DistanceTracker tracker() {
    DistanceTracker[] parts = new DistanceTracker[centers.length];
    for (int m = 0; m < parts.length; m++) {
      parts[m] =
          metric.isAdditive()
              ? new OverlapTracker(centers[m])
              : new SizeTracker(centers[m], metric);
    }
    return parts.length == 1 ? parts[0] : new MeanTracker(parts);
  }

  /** An additive distance is this constant plus each cluster's {@link #clusterTerm}. */
  public double constantTerm() {
    return constant;
  }

  /** What the cluster of the first {@code size} of these items adds to an additive distance. */
  public double clusterTerm(int[] members, int size) {
    double sum = 0;
    for (Center center : centers) {
      sum += (double) center.clusterTerm(members, size, new long[center.groups()]);
    }
    return sum / Center.UNIT / centers.length;
  }

  /** The classes of items that the distance cannot tell apart, as a canonical partition. */
  public int[] classes() {
    int[] classes = new int[items()];
    for (Center center : centers) {
      int[] key = new int[items()];
      for (int i = 0; i < key.length; i++) {
        while (center.mass(key[i]) != center.mass(i)) {
          key[i]++;
        }
      }
      classes = Lattice.meet(classes, key);
      if (metric.isAdditive()) {
        // Items that are each alone in a group can trade places too.
        int[] sizes = center.groupSizes();
        for (int i = 0; i < key.length; i++) {
          key[i] = center.group(i) >= 0 && sizes[center.group(i)] > 1 ? center.group(i) : -1;
        }
        classes = Lattice.meet(classes, key);
      }
    }
    return classes;
  }

  /**
   * The sets of items that have the same group and mass in every center, as a canonical partition.
   */
  public int[] subgroups() {
    int[] subgroups = classes();
    for (Center center : centers) {
      subgroups = Lattice.meet(subgroups, center.labels());
    }
    return subgroups;
  }

  private static final class MeanTracker implements DistanceTracker {
    private final DistanceTracker[] parts;

    MeanTracker(DistanceTracker[] parts) {
      this.parts = parts;
    }

    @Override
    public void add(int item, int slot) {
      add(item, slot, 1);
    }

    @Override
    public void add(int item, int slot, int count) {
      for (DistanceTracker part : parts) {
        part.add(item, slot, count);
      }
    }

    @Override
    public void remove(int item, int slot) {
      remove(item, slot, 1);
    }

    @Override
    public void remove(int item, int slot, int count) {
      for (DistanceTracker part : parts) {
        part.remove(item, slot, count);
      }
    }

    @Override
    public double value() {
      double sum = 0;
      for (DistanceTracker part : parts) {
        sum += part.value();
      }
      return sum / parts.length;
    }

    @Override
    public double valueWith(int item, int slot) {
      double sum = 0;
      for (DistanceTracker part : parts) {
        sum += part.valueWith(item, slot);
      }
      return sum / parts.length;
    }
  }
}
