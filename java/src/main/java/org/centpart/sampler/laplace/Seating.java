package org.centpart.sampler.laplace;

import org.centpart.prior.PartitionState;

/** A partition on the move: the prior's view of it, with the set and the score of each slot. */
final class Seating {
  final PartitionState state;
  final ItemSet[] sets;
  Surrogate surrogate;

  /** Null where the set has changed since it was last looked up. */
  private final Score[] scores;

  Seating(PartitionState state) {
    this.state = state;
    sets = new ItemSet[state.items() + 1];
    scores = new Score[sets.length];
    for (int slot = 0; slot < sets.length; slot++) {
      sets[slot] = new ItemSet(state.items());
    }
  }

  /** Starts afresh, with each item in the slot of its label. */
  void reset(int[] labels, Surrogate scorer) {
    surrogate = scorer;
    state.reset(labels);
    for (int slot = 0; slot < sets.length; slot++) {
      sets[slot].clear();
      scores[slot] = null;
    }
    for (int item = 0; item < labels.length; item++) {
      sets[labels[item]].toggle(item);
    }
  }

  void remove(int item) {
    int slot = state.slotOf(item);
    state.remove(item);
    sets[slot].toggle(item);
    scores[slot] = null;
  }

  void add(int item, int slot) {
    add(item, slot, null);
  }

  /** Adds an item to a slot, given the score that the slot then has. */
  void add(int item, int slot, Score score) {
    state.add(item, slot);
    sets[slot].toggle(item);
    scores[slot] = score;
  }

  void move(int item, int slot) {
    if (state.slotOf(item) != slot) {
      remove(item);
      add(item, slot);
    }
  }

  Score score(int slot) {
    if (scores[slot] == null) {
      scores[slot] = surrogate.score(sets[slot]);
    }
    return scores[slot];
  }

  double value(int slot) {
    return surrogate.value(score(slot));
  }

  /** Whether the log prior and the scores of two slots add up to more than a threshold. */
  boolean passes(int a, int b, double threshold) {
    double prior = state.logDensity();
    return prior > Double.NEGATIVE_INFINITY
        && surrogate.exceeds(score(a), score(b), threshold - prior);
  }

  /** The score of a slot with one more item. */
  Score scoreWith(int item, int slot) {
    sets[slot].toggle(item);
    Score score = surrogate.score(sets[slot]);
    sets[slot].toggle(item);
    return score;
  }
}
