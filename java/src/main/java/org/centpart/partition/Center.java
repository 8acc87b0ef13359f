package org.centpart.partition;

import java.util.Arrays;
import org.centpart.runtime.InputException;

/**
 * One grouping of some of the items, with each item's mass.
 *
 * <p>Masses and the terms of a distance are whole numbers, in fixed point. Their sums are then
 * exact: a distance that is updated move by move never drifts, and is exactly 0 at the center.
 */
public final class Center {
  /** The value of 1 in the fixed point of {@link #term}. */
  static final double UNIT = 0x1p52;

  private static final double HEAVIEST = 0x1p40;
  private static final double LOG_2 = Math.log(2);

  private final Metric metric;
  private final int[] groups;
  private final long[] masses;
  private final int[] groupSizes;
  private final long totalMass;
  private final int known;
  private final long[] termsByCount;

  Center(Metric metric, int[] labels, double[] weights) {
    this.metric = metric;
    int n = labels.length;
    int[] kept = new int[n];
    int count = 0;
    double heaviest = 0;
    double lightest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      if (labels[i] >= 0 && weights[i] > 0) {
        kept[count++] = labels[i];
        heaviest = Math.max(heaviest, weights[i]);
        lightest = Math.min(lightest, weights[i]);
      }
    }
    known = count;
    if (known == 0) {
      throw new InputException("The center must give a group to an item of positive weight.");
    }
    boolean equal = heaviest == lightest;
    if (!equal && !metric.isAdditive()) {
      throw new InputException("Unequal `weights` need the distance \"vi\" or \"binder\".");
    }
    kept = Partitions.canonical(Arrays.copyOf(kept, known));
    groupSizes = Partitions.sizes(kept);
    groups = new int[n];
    masses = new long[n];
    long total = 0;
    count = 0;
    for (int i = 0; i < n; i++) {
      groups[i] = labels[i] >= 0 && weights[i] > 0 ? kept[count++] : -1;
      if (groups[i] >= 0) {
        masses[i] = equal ? 1 : Math.max(1, Math.round(weights[i] / heaviest * HEAVIEST));
        total += masses[i];
      }
    }
    totalMass = total;
    termsByCount = new long[equal ? known + 1 : 0];
    for (int size = 0; size < termsByCount.length; size++) {
      termsByCount[size] = computeTerm(size);
    }
  }

  /** An item's group, from 0, or -1 if it is unknown. */
  public int group(int item) {
    return groups[item];
  }

  /** The number of groups. */
  public int groups() {
    return groupSizes.length;
  }

  /** The number of items that have a group. */
  public int known() {
    return known;
  }

  /** Each item's group, with -1 for an unknown one. */
  public int[] labels() {
    return groups.clone();
  }

  /** The groups' sizes. */
  public int[] groupSizes() {
    return groupSizes.clone();
  }

  int items() {
    return groups.length;
  }

  /** An item's mass, in arbitrary whole units; 0 if it is unknown. */
  public long mass(int item) {
    return masses[item];
  }

  /** The function of a set's mass that VI and Binder's distance sum over sets. */
  long term(long mass) {
    return mass < termsByCount.length ? termsByCount[(int) mass] : computeTerm(mass);
  }

  private long computeTerm(long mass) {
    if (mass == 0) {
      return 0;
    }
    double share = (double) mass / (double) totalMass;
    return Math.round(UNIT * share * (metric == Metric.VI ? Math.log(share) / LOG_2 : share));
  }

  /** What a cluster, given by the first {@code size} of these items, adds to the distance. */
  long clusterTerm(int[] members, int size, long[] scratch) {
    long mass = 0;
    for (int k = 0; k < size; k++) {
      int item = members[k];
      if (groups[item] >= 0) {
        mass += masses[item];
        scratch[groups[item]] += masses[item];
      }
    }
    long sum = term(mass);
    for (int k = 0; k < size; k++) {
      int group = groups[members[k]];
      if (group >= 0) {
        sum -= 2 * term(scratch[group]);
        scratch[group] = 0;
      }
    }
    return sum;
  }

  /** The part of an additive distance that depends on the center alone. */
  long constantTerm() {
    long[] groupMasses = new long[groups()];
    for (int i = 0; i < groups.length; i++) {
      if (groups[i] >= 0) {
        groupMasses[groups[i]] += masses[i];
      }
    }
    long sum = 0;
    for (long mass : groupMasses) {
      sum += term(mass);
    }
    return sum;
  }
}
