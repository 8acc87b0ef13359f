package org.centpart.prior;

import org.centpart.partition.CenterDistance;
import org.centpart.runtime.Monitor;

/** The exact distribution of the distance, from every partition of a few items. */
final class Enumeration {
  private static final int MOST_ITEMS = 12;
  private static final int MOST_DISTANCES = 120_000;

  private final PartitionState state;
  private final Monitor monitor;
  private final DistanceLaw.Builder builder = new DistanceLaw.Builder();

  private Enumeration(PartitionState state, Monitor monitor) {
    this.state = state;
    this.monitor = monitor;
  }

  /** The law, or null if there are too many partitions or distinct distances. */
  static DistanceLaw law(Base base, CenterDistance distance, Monitor monitor) {
    int n = distance.items();
    if (n > MOST_ITEMS) {
      return null;
    }
    PartitionState state = CenteredPrior.of(base, distance, 0).state(new int[n]);
    for (int item = 0; item < n; item++) {
      state.remove(item);
    }
    Enumeration enumeration = new Enumeration(state, monitor);
    return enumeration.allocate(0, 0) ? enumeration.builder.build() : null;
  }

  private boolean allocate(int item, double logWeight) {
    monitor.check();
    int clusters = state.clusters();
    for (int k = 0; k <= clusters; k++) {
      int slot = k < clusters ? state.slotAt(k) : state.emptySlot();
      double extended = logWeight + state.logWeight(item, slot);
      if (item == state.items() - 1) {
        builder.add(state.distanceWith(item, slot), extended, DistanceLaw.EXACT);
      } else {
        state.add(item, slot);
        if (!allocate(item + 1, extended)) {
          return false;
        }
        state.remove(item);
      }
    }
    return builder.size() <= MOST_DISTANCES;
  }
}
