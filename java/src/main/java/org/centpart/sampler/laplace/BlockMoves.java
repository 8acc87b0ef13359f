package org.centpart.sampler.laplace;

import java.util.Arrays;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * The {@link SurrogateMoves} of many items at once. Two anchors are picked, and their companions
 * are dealt between them by sequential allocation (Dahl and Newcomb 2022).
 */
final class BlockMoves {
  /** The share of the moves that keep the number of clusters. */
  private static final double REDEAL_SHARE = 0.4;

  private final Seating seating;
  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final double[] mass;

  /** The running sums of the items' chances of being an anchor. */
  private final double[] chances;

  private final double[] arrivals;
  private final int[] members;
  private final int[] homes;

  BlockMoves(Seating seating, double[] mass, Rng rng, Monitor monitor) {
    this.seating = seating;
    this.mass = mass;
    this.rng = rng;
    this.monitor = monitor;
    state = seating.state;
    chances = new double[mass.length];
    for (int item = 0; item < mass.length; item++) {
      chances[item] = Math.sqrt(mass[item]) + (item == 0 ? 0 : chances[item - 1]);
    }
    arrivals = new double[mass.length];
    members = new int[mass.length];
    homes = new int[mass.length];
  }

  void move() {
    int item = anchor();
    int other = anchor();
    if (other == item) {
      other = (item + 1 + rng.nextInt(mass.length - 1)) % mass.length;
    }
    boolean together = state.slotOf(item) == state.slotOf(other);
    if (rng.uniform() < REDEAL_SHARE) {
      if (!together) {
        redeal(item, other);
      }
    } else if (together) {
      split(item, other);
    } else {
      merge(item, other);
    }
  }

  private int anchor() {
    int found = Arrays.binarySearch(chances, rng.uniform() * chances[chances.length - 1]);
    return found < 0 ? -found - 1 : found;
  }

  /** Splits the cluster of two anchors. */
  private void split(int item, int other) {
    int a = state.slotOf(item);
    int b = state.emptySlot();
    double threshold = state.logDensity() + seating.value(a) - rng.exponential();
    int count = gather(item, other);
    seating.move(other, b);
    threshold += allocate(count, a, b, false);
    if (!seating.passes(a, b, threshold)) {
      unite(count, other, a);
    }
  }

  /** The reverse of {@link #split}. */
  private void merge(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    double threshold = state.logDensity() + seating.value(a) + seating.value(b) - rng.exponential();
    int count = gather(item, other);
    unite(count, other, a);
    threshold -= state.logDensity();
    Score merged = threshold < Double.POSITIVE_INFINITY ? seating.score(a) : null;
    Score none = seating.score(b);
    seating.move(other, b);
    // The chance of the reverse split can only raise the threshold.
    if (merged != null && seating.surrogate.upper(merged) > threshold) {
      if (seating.surrogate.exceeds(merged, none, threshold - allocate(count, a, b, true))) {
        unite(count, other, a);
      }
      return;
    }
    sendHome(count);
  }

  /** Merges the clusters of two anchors and splits them again, as one move. */
  private void redeal(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    double threshold = state.logDensity() + seating.value(a) + seating.value(b) - rng.exponential();
    int count = gather(item, other);
    threshold -= allocate(count, a, b, true);
    threshold += allocate(count, a, b, false);
    if (!seating.passes(a, b, threshold)) {
      sendHome(count);
    }
  }

  private void sendHome(int count) {
    for (int k = 0; k < count; k++) {
      seating.move(members[k], homes[members[k]]);
    }
  }

  /**
   * Lists the anchors' companions, notes their slots, and counts them. Their order is random, with
   * the weighty ones early: those place the clusters' modes, which the rest then choose between.
   */
  private int gather(int item, int other) {
    int count = 0;
    for (int member = 0; member < members.length; member++) {
      int slot = state.slotOf(member);
      boolean beside = slot == state.slotOf(item) || slot == state.slotOf(other);
      if (beside && member != item && member != other) {
        arrivals[member] = rng.exponential() / mass[member];
        int place = count++;
        for (; place > 0 && arrivals[members[place - 1]] > arrivals[member]; place--) {
          members[place] = members[place - 1];
        }
        members[place] = member;
        homes[member] = slot;
      }
    }
    return count;
  }

  private void unite(int count, int other, int slot) {
    seating.move(other, slot);
    for (int k = 0; k < count; k++) {
      seating.move(members[k], slot);
    }
  }

  /** Deals the companions to two slots, or replays how they were. Returns the log probability. */
  private double allocate(int count, int a, int b, boolean replay) {
    for (int k = 0; k < count; k++) {
      seating.remove(members[k]);
    }
    // A floor keeps a poor expansion from ruling out an allocation.
    double floor = 0.1 / (count + 1);
    double logProbability = 0;
    for (int k = 0; k < count; k++) {
      monitor.check();
      int member = members[k];
      double logOdds = attraction(member, a) - attraction(member, b);
      double chance = Double.isNaN(logOdds) ? 0.5 : 1 / (1 + Math.exp(-logOdds));
      chance = floor + (1 - 2 * floor) * chance;
      boolean first = replay ? homes[member] == a : rng.uniform() < chance;
      logProbability += Math.log(first ? chance : 1 - chance);
      seating.add(member, first ? a : b);
    }
    return logProbability;
  }

  private double attraction(int item, int slot) {
    return state.logWeight(item, slot)
        + seating.scoreWith(item, slot).quadratic
        - seating.score(slot).quadratic;
  }
}
