package org.centpart.prior;

import org.centpart.partition.CenterDistance;
import org.centpart.partition.DistanceTracker;
import org.centpart.partition.Partitions;

/**
 * A partition known only by how many items of each class each cluster holds, which is all that the
 * base and the distance can see. A cluster lives in a slot, and a cell is one class in one slot.
 * Any number of a class's items move in constant time. For one thread.
 */
final class OverlapTable {
  private final DistanceTracker tracker;
  private final int[][] classes;
  private final int items;
  // A cell's index holds its slot in these low bits, and its class above them.
  private final int slotBits;
  private final int[] counts;
  private final int[] sizes;
  private final IndexSet cells;
  private final IndexSet slots;

  /** An empty table. */
  OverlapTable(CenterDistance distance) {
    tracker = distance.tracker();
    classes = Partitions.blocks(distance.subgroups());
    items = distance.items();
    slotBits = Integer.SIZE - Integer.numberOfLeadingZeros(items);
    counts = new int[classes.length << slotBits];
    sizes = new int[items + 1];
    cells = new IndexSet(counts.length);
    slots = new IndexSet(items + 1);
  }

  int classes() {
    return classes.length;
  }

  /** The cells that are not empty. */
  IndexSet cells() {
    return cells;
  }

  /** The slots that are not empty. */
  IndexSet slots() {
    return slots;
  }

  int classOf(int cell) {
    return cell >> slotBits;
  }

  int slotOf(int cell) {
    return cell & ((1 << slotBits) - 1);
  }

  int count(int itemClass, int slot) {
    return counts[itemClass << slotBits | slot];
  }

  int size(int slot) {
    return sizes[slot];
  }

  double distance() {
    return tracker.value();
  }

  /** What {@link #distance} would be after {@link #move}. */
  double distanceAfter(int itemClass, int from, int to, int count) {
    return tracker.valueAfter(classes[itemClass][0], from, to, count);
  }

  /** Moves at least one item of a class from one slot to another. */
  void move(int itemClass, int from, int to, int count) {
    remove(itemClass, from, count);
    add(itemClass, to, count);
  }

  private void add(int itemClass, int slot, int count) {
    int cell = itemClass << slotBits | slot;
    tracker.add(classes[itemClass][0], slot, count);
    if (counts[cell] == 0) {
      cells.add(cell);
    }
    if (sizes[slot] == 0) {
      slots.add(slot);
    }
    counts[cell] += count;
    sizes[slot] += count;
  }

  private void remove(int itemClass, int slot, int count) {
    int cell = itemClass << slotBits | slot;
    tracker.remove(classes[itemClass][0], slot, count);
    counts[cell] -= count;
    sizes[slot] -= count;
    if (counts[cell] == 0) {
      cells.remove(cell);
    }
    if (sizes[slot] == 0) {
      slots.remove(slot);
    }
  }

  private void clear() {
    while (cells.size() > 0) {
      int cell = cells.at(cells.size() - 1);
      remove(classOf(cell), slotOf(cell), counts[cell]);
    }
  }

  /** Puts each item in the slot of its label. */
  void reset(int[] labels) {
    clear();
    for (int itemClass = 0; itemClass < classes.length; itemClass++) {
      for (int item : classes[itemClass]) {
        add(itemClass, labels[item], 1);
      }
    }
  }

  /** One of the partitions that have this table, canonical. */
  int[] labels() {
    int[] labels = new int[items];
    int[] used = new int[classes.length];
    for (int k = 0; k < cells.size(); k++) {
      int cell = cells.at(k);
      int itemClass = classOf(cell);
      for (int left = counts[cell]; left > 0; left--) {
        labels[classes[itemClass][used[itemClass]++]] = slotOf(cell);
      }
    }
    return Partitions.canonical(labels);
  }

  /** Each cell that is not empty, followed by its count. */
  int[] snapshot() {
    int[] snapshot = new int[2 * cells.size()];
    for (int k = 0; k < cells.size(); k++) {
      snapshot[2 * k] = cells.at(k);
      snapshot[2 * k + 1] = counts[cells.at(k)];
    }
    return snapshot;
  }

  void restore(int[] snapshot) {
    clear();
    for (int k = 0; k < snapshot.length; k += 2) {
      add(classOf(snapshot[k]), slotOf(snapshot[k]), snapshot[k + 1]);
    }
  }
}
