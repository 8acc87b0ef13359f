package org.centpart.prior;

/**
 * A subset of the numbers below a bound, in which adding, removing and picking a member or a spare
 * number take constant time (Briggs and Torczon 1993).
 */
final class IndexSet {
  // The members come first in the order.
  private final int[] order;
  private final int[] positions;
  private int size;

  IndexSet(int bound) {
    order = new int[bound];
    positions = new int[bound];
    clear();
  }

  /** Empties the set and forgets its history. */
  void clear() {
    size = 0;
    for (int index = 0; index < order.length; index++) {
      order[index] = index;
      positions[index] = index;
    }
  }

  int size() {
    return size;
  }

  /** The member at a position below {@link #size}, or a number outside the set from there on. */
  int at(int position) {
    return order[position];
  }

  /** A number outside the set: the one that was removed last, if it is still outside. */
  int spare() {
    return order[size];
  }

  /** Adds a number that is not a member. */
  void add(int index) {
    moveTo(index, size++);
  }

  /** Removes a member. */
  void remove(int index) {
    moveTo(index, --size);
  }

  private void moveTo(int index, int position) {
    int other = order[position];
    order[positions[index]] = other;
    positions[other] = positions[index];
    order[position] = index;
    positions[index] = position;
  }
}
