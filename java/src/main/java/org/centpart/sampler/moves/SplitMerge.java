package org.centpart.sampler.moves;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * The sequentially allocated split-merge move (Dahl and Newcomb 2022). Two anchors are picked. They
 * propose to split the cluster that they share, to merge the two that they are in, or to deal those
 * two again, and the other items of those clusters are allocated one by one.
 */
public final class SplitMerge {
  /** The low bits of a sorting key, which hold an item. */
  private static final long ITEM_BITS = (1 << 20) - 1;

  /** The usual share of the moves that keep the number of clusters. */
  private static final double REDEAL_SHARE = 0.4;

  private final ClusterEvidence evidence;
  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final double[] mass;

  /** The running sums of the items' chances of being an anchor. */
  private final double[] chances;

  private final long[] arrivals;
  private final int[] members;
  private final int[] homes;

  /**
   * Makes the move for a partition of two items or more.
   *
   * @param mass about how much each item says about its cluster's parameters. Any positive numbers
   *     leave the move reversible, and heavier items are anchors more often and are dealt first.
   */
  public SplitMerge(ClusterEvidence evidence, double[] mass, Rng rng, Monitor monitor) {
    this.evidence = evidence;
    this.mass = mass;
    this.rng = rng;
    this.monitor = monitor;
    state = evidence.state();
    chances = new double[mass.length];
    for (int item = 0; item < mass.length; item++) {
      chances[item] = Math.sqrt(mass[item]) + (item == 0 ? 0 : chances[item - 1]);
    }
    arrivals = new long[mass.length];
    members = new int[mass.length];
    homes = new int[mass.length];
  }

  /** Proposes a split, a merge or a redeal, and accepts or rejects it. */
  public void move() {
    move(REDEAL_SHARE);
  }

  /** As {@link #move()}, with a given share of redeals. Each costs as much as two splits. */
  public void move(double redealShare) {
    int item = anchor();
    int other = anchor();
    if (other == item) {
      other = (item + 1 + rng.nextInt(mass.length - 1)) % mass.length;
    }
    boolean together = state.slotOf(item) == state.slotOf(other);
    if (rng.uniform() < redealShare) {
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
    double threshold = state.logDensity() + evidence.logEvidence(a) - rng.exponential();
    int count = gather(item, other);
    evidence.move(other, b);
    threshold += allocate(count, a, b, false);
    if (!evidence.passes(a, b, threshold)) {
      unite(count, other, a);
    }
  }

  /** The reverse of {@link #split}. */
  private void merge(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    double threshold = evidence.logTarget(a, b) - rng.exponential();
    int count = gather(item, other);
    unite(count, other, a);
    threshold -= state.logDensity();
    // The chance of the reverse split can only raise the threshold.
    boolean possible = threshold < Double.POSITIVE_INFINITY && evidence.upperBound(a) > threshold;
    DoublePredicate merged = possible ? evidence.exceeds(a, b) : null;
    evidence.move(other, b);
    if (possible) {
      if (merged.test(threshold - allocate(count, a, b, true))) {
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
    double threshold = evidence.logTarget(a, b) - rng.exponential();
    int count = gather(item, other);
    threshold -= allocate(count, a, b, true);
    threshold += allocate(count, a, b, false);
    if (!evidence.passes(a, b, threshold)) {
      sendHome(count);
    }
  }

  private void sendHome(int count) {
    for (int k = 0; k < count; k++) {
      evidence.move(members[k], homes[members[k]]);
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
        long time = Double.doubleToLongBits(rng.exponential() / mass[member]);
        arrivals[count++] = (time & ~ITEM_BITS) | member;
        homes[member] = slot;
      }
    }
    Arrays.sort(arrivals, 0, count);
    for (int k = 0; k < count; k++) {
      members[k] = (int) (arrivals[k] & ITEM_BITS);
    }
    return count;
  }

  private void unite(int count, int other, int slot) {
    evidence.move(other, slot);
    for (int k = 0; k < count; k++) {
      evidence.move(members[k], slot);
    }
  }

  /** Deals the companions to two slots, or replays how they were. Returns the log probability. */
  private double allocate(int count, int a, int b, boolean replay) {
    for (int k = 0; k < count; k++) {
      evidence.remove(members[k]);
    }
    // A floor keeps a poor guide from ruling out an allocation.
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
      evidence.add(member, first ? a : b);
    }
    return logProbability;
  }

  private double attraction(int item, int slot) {
    return state.logWeight(item, slot) + evidence.logGain(item, slot);
  }
}
