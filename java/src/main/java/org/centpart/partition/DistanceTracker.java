package org.centpart.partition;

/**
 * The distance from a center, kept up to date in constant time as items enter and leave clusters.
 * Clusters are slots from 0 to the number of items. For one thread.
 */
public interface DistanceTracker {
  /** Puts an item that is out into a slot. */
  void add(int item, int slot);

  /** Puts in so many items of this one's {@linkplain CenterDistance#subgroups subgroup}. */
  default void add(int item, int slot, int count) {
    for (int k = 0; k < count; k++) {
      add(item, slot);
    }
  }

  /** Takes an item out of its slot. */
  void remove(int item, int slot);

  /** Takes so many items of this one's subgroup out of a slot. */
  default void remove(int item, int slot, int count) {
    for (int k = 0; k < count; k++) {
      remove(item, slot);
    }
  }

  /** The distance, over the items that are in. */
  double value();

  /** What {@link #value} would be after {@link #add}. */
  double valueWith(int item, int slot);

  /** What {@link #value} would be if so many items of this one's subgroup went to another slot. */
  default double valueAfter(int item, int from, int to, int count) {
    remove(item, from, count);
    add(item, to, count);
    double after = value();
    remove(item, to, count);
    add(item, from, count);
    return after;
  }

  /** The distance of a canonical partition. Every item must be out, and is left out. */
  default double measure(int[] labels) {
    for (int item = 0; item < labels.length; item++) {
      add(item, labels[item]);
    }
    double distance = value();
    for (int item = 0; item < labels.length; item++) {
      remove(item, labels[item]);
    }
    return distance;
  }
}
