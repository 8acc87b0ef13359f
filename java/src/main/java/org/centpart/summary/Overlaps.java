package org.centpart.summary;

import java.util.Arrays;

/**
 * A candidate partition with its overlaps with every sampled one, from which follow its expected
 * loss and the change that a move would bring. Only overlaps that are not empty are stored, so the
 * memory is a small multiple of the sample's, however many clusters there are.
 */
final class Overlaps {
  static final int OUT = -1;

  private final double[] weights;
  private final double[] terms;

  /** For each sampled cluster: the number of its overlaps, then a (slot, size) pair for each. */
  private final int[] table;

  /** Where in the table the cluster of an item in a draw begins. */
  private final int[][] cells;

  private final int[] slots;
  private final int[] sizes;
  private double loss;
  private long work;

  /** Starts with every item out. The labels run from 0, item after item; weights sum to 1. */
  Overlaps(int[] labels, double[] weights, Loss kind) {
    int draws = weights.length;
    int items = labels.length / draws;
    this.weights = weights;
    terms = kind.terms(items);
    cells = new int[items][draws];
    slots = new int[items];
    sizes = new int[items];
    Arrays.fill(slots, OUT);
    int end = 0;
    int[] scratch = new int[items];
    for (int draw = 0; draw < draws; draw++) {
      end = layOut(labels, draw, end, scratch);
    }
    table = new int[end];
  }

  private int layOut(int[] labels, int draw, int from, int[] starts) {
    Arrays.fill(starts, 0);
    for (int item = 0; item < slots.length; item++) {
      starts[labels[item * weights.length + draw]]++;
    }
    int end = from;
    for (int label = 0; label < starts.length; label++) {
      int size = starts[label];
      loss += weights[draw] * terms[size];
      starts[label] = end;
      end += size == 0 ? 0 : 1 + 2 * size;
    }
    for (int item = 0; item < slots.length; item++) {
      cells[item][draw] = starts[labels[item * weights.length + draw]];
    }
    return end;
  }

  /** The expected loss, when no item is out. */
  double loss() {
    return loss;
  }

  /** How many sampled clusters have been visited: a clock that is the same on every machine. */
  long work() {
    return work;
  }

  int slotOf(int item) {
    return slots[item];
  }

  int size(int slot) {
    return sizes[slot];
  }

  int[] labels() {
    return slots.clone();
  }

  /** Puts an item into a slot, or takes it {@link #OUT}. */
  void move(int item, int slot) {
    if (slot == slots[item]) {
      return;
    }
    if (slots[item] != OUT) {
      resize(item, slots[item], -1);
    }
    if (slot != OUT) {
      resize(item, slot, 1);
    }
    slots[item] = slot;
  }

  private void resize(int item, int slot, int change) {
    int[] own = cells[item];
    double shared = 0;
    for (int draw = 0; draw < own.length; draw++) {
      int cell = own[draw];
      int end = cell + 1 + 2 * table[cell];
      int at = find(cell, end, slot);
      if (at == end) {
        table[cell]++;
        table[at] = slot;
        table[at + 1] = 0;
      }
      int size = table[at + 1] + change;
      shared += weights[draw] * (terms[size] - terms[size - change]);
      table[at + 1] = size;
      if (size == 0) {
        table[cell]--;
        table[at] = table[end - 2];
        table[at + 1] = table[end - 1];
      }
    }
    loss += terms[sizes[slot] + change] - terms[sizes[slot]] - 2 * shared;
    sizes[slot] += change;
    work += own.length;
  }

  private int find(int cell, int end, int slot) {
    int at = cell + 1;
    while (at < end && table[at] != slot) {
      at += 2;
    }
    return at;
  }

  /** The loss with the item in each slot, less that with the item alone. */
  void placementCosts(int item, double[] costs) {
    int home = slots[item];
    for (int slot = 0; slot < costs.length; slot++) {
      costs[slot] = joining(sizes[slot] - (slot == home ? 1 : 0), 1);
    }
    int[] own = cells[item];
    for (int draw = 0; draw < own.length; draw++) {
      int cell = own[draw];
      for (int at = cell + 2 * table[cell] - 1; at > cell; at -= 2) {
        int slot = table[at];
        costs[slot] -= 2 * weights[draw] * joining(table[at + 1] - (slot == home ? 1 : 0), 1);
      }
    }
    work += own.length;
  }

  /** The change in loss from merging a cluster with each other one; 0 for itself. */
  void mergeCosts(int slot, double[] costs) {
    for (int other = 0; other < costs.length; other++) {
      costs[other] = other == slot ? 0 : joining(sizes[other], sizes[slot]);
    }
    for (int item = 0; item < slots.length; item++) {
      if (slots[item] == slot) {
        addMergeShare(item, costs);
      }
    }
  }

  /** Each member of an overlap carries an equal share of its gain. */
  private void addMergeShare(int item, double[] costs) {
    int[] own = cells[item];
    for (int draw = 0; draw < own.length; draw++) {
      int cell = own[draw];
      int end = cell + 1 + 2 * table[cell];
      int home = find(cell, end, slots[item]);
      int size = table[home + 1];
      for (int at = cell + 1; at < end; at += 2) {
        if (at != home) {
          costs[table[at]] -= 2 * weights[draw] * joining(table[at + 1], size) / size;
        }
      }
    }
    work += own.length;
  }

  private double joining(int a, int b) {
    return terms[a + b] - terms[a] - terms[b];
  }
}
