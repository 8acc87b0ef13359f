package org.centpart.sampler.laplace.surrogate;

import java.util.function.DoublePredicate;
import org.centpart.prior.PartitionState;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.moves.ClusterEvidence;

/** A partition on the move: the prior's view of it, with the set and the score of each slot. */
public final class ScoredPartition implements ClusterEvidence {
  public final PartitionState state;
  public final ItemSet[] sets;
  public Surrogate surrogate;

  /** Null where the set has changed since it was last looked up. */
  private final Score[] scores;

  public ScoredPartition(PartitionState state) {
    this.state = state;
    sets = new ItemSet[state.items() + 1];
    scores = new Score[sets.length];
    for (int slot = 0; slot < sets.length; slot++) {
      sets[slot] = new ItemSet(state.items());
    }
  }

  /** Starts afresh, with each item in the slot of its label. */
  public void reset(int[] labels, Surrogate scorer) {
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

  @Override
  public PartitionState state() {
    return state;
  }

  @Override
  public void remove(int item) {
    int slot = state.slotOf(item);
    state.remove(item);
    sets[slot].toggle(item);
    scores[slot] = null;
  }

  @Override
  public void add(int item, int slot) {
    add(item, slot, null);
  }

  /** Adds an item to a slot, given the score that the slot then has. */
  public void add(int item, int slot, Score score) {
    state.add(item, slot);
    sets[slot].toggle(item);
    scores[slot] = score;
  }

  public Score score(int slot) {
    if (scores[slot] == null) {
      scores[slot] = surrogate.score(sets[slot]);
    }
    return scores[slot];
  }

  @Override
  public double logEvidence(int slot) {
    return surrogate.value(score(slot));
  }

  @Override
  public double logGain(int item, int slot) {
    return scoreWith(item, slot).quadratic - score(slot).quadratic;
  }

  @Override
  public double upperBound(int slot) {
    return surrogate.upper(score(slot));
  }

  @Override
  public DoublePredicate exceeds(int a, int b) {
    Score first = score(a);
    Score second = score(b);
    return threshold -> surrogate.exceeds(first, second, threshold);
  }

  /** The score of a slot with one more item. */
  Score scoreWith(int item, int slot) {
    sets[slot].toggle(item);
    Score score = surrogate.score(sets[slot]);
    sets[slot].toggle(item);
    return score;
  }
}
