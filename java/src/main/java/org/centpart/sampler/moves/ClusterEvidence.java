package org.centpart.sampler.moves;

import java.util.function.DoublePredicate;
import org.centpart.prior.PartitionState;

/**
 * A partition together with the log evidence of each of its clusters. A move is reversible for the
 * prior times the product of these evidences, each of which must depend on the cluster's items
 * alone. A cluster lives in a slot of the {@link #state}.
 */
public interface ClusterEvidence {
  /** The partition under its prior. Change it only through the methods here. */
  PartitionState state();

  /** Takes an item out of its slot. Several may be out at once. */
  void remove(int item);

  /** Puts an item that is out into a slot, empty or not. */
  void add(int item, int slot);

  /** The log evidence of a slot's items, which is 0 if it has none. */
  double logEvidence(int slot);

  /**
   * How much an item that is out would add to a slot's log evidence. It only guides proposals, so
   * any approximation will do that depends on the item and the slot's items alone.
   */
  double logGain(int item, int slot);

  /** A bound on {@link #logEvidence}, for an evidence that is cheaper to bound than to work out. */
  default double upperBound(int slot) {
    return logEvidence(slot);
  }

  /**
   * A test of whether the log evidences of two slots add up to more than a threshold. It is about
   * the items that the slots hold now, whatever moves follow.
   */
  default DoublePredicate exceeds(int a, int b) {
    double sum = logEvidence(a) + logEvidence(b);
    return threshold -> sum > threshold;
  }

  /** Moves an item to a slot, unless it is there. */
  default void move(int item, int slot) {
    if (state().slotOf(item) != slot) {
      remove(item);
      add(item, slot);
    }
  }

  /** The log prior plus the log evidences of two different slots. */
  default double logTarget(int a, int b) {
    return state().logDensity() + logEvidence(a) + logEvidence(b);
  }

  /** Whether {@link #logTarget} is above a threshold. */
  default boolean passes(int a, int b, double threshold) {
    double prior = state().logDensity();
    return prior > Double.NEGATIVE_INFINITY && exceeds(a, b).test(threshold - prior);
  }
}
