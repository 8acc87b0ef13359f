package org.centpart.sampler.laplace;

import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Moves that are each reversible for the prior times the surrogate evidence, picked at random so
 * that a run of them is too. How far a score has been settled never changes their outcome, nor the
 * random numbers that they use.
 */
final class SurrogateMoves {
  private final Seating seating;
  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final boolean needsSwaps;
  private final int[] slots;
  private final double[] gains;
  private final Score[] joined;
  private final int[] members;
  private final int[] homes;

  SurrogateMoves(Seating seating, boolean needsSwaps, Rng rng, Monitor monitor) {
    this.seating = seating;
    this.needsSwaps = needsSwaps;
    this.rng = rng;
    this.monitor = monitor;
    state = seating.state;
    int items = state.items();
    slots = new int[items + 1];
    gains = new double[items + 1];
    joined = new Score[items + 1];
    members = new int[items];
    homes = new int[items];
  }

  /** Makes so many moves, of which about the given share are splits or merges. */
  void run(int moves, double splitShare) {
    int items = state.items();
    double swapShare = needsSwaps ? 0.5 : splitShare / 2;
    for (int move = 0; move < moves; move++) {
      monitor.check();
      double kind = rng.uniform();
      int item = rng.nextInt(items);
      if (kind >= splitShare + swapShare) {
        reseat(item);
        continue;
      }
      int other = (item + 1 + rng.nextInt(items - 1)) % items;
      if (kind >= splitShare) {
        swap(item, other);
      } else if (state.slotOf(item) == state.slotOf(other)) {
        split(item, other);
      } else {
        merge(item, other);
      }
    }
  }

  /** A Gibbs draw of one item's cluster, by the Gumbel-max trick on the scores' bounds. */
  void reseat(int item) {
    Surrogate surrogate = seating.surrogate;
    int from = state.slotOf(item);
    Score whole = seating.score(from);
    seating.remove(item);
    double stay = state.logWeight(item, from) + surrogate.value(whole) + gumbel();
    int count = 0;
    for (int k = 0, last = state.clusters() - (state.size(from) == 0 ? 1 : 0); k <= last; k++) {
      int slot = k < state.clusters() ? state.slotAt(k) : state.emptySlot();
      double prior = slot == from ? Double.NEGATIVE_INFINITY : state.logWeight(item, slot);
      if (prior > Double.NEGATIVE_INFINITY) {
        slots[count] = slot;
        joined[count] = seating.scoreWith(item, slot);
        gains[count++] = prior - seating.value(slot) + gumbel();
      }
    }
    while (count > 0) {
      int best = 0;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < count; k++) {
        double gain = gains[k] + surrogate.upper(joined[k]);
        best = gain > most ? k : best;
        most = gain > most ? gain : most;
      }
      Score rest = seating.score(from);
      if (!(most + surrogate.upper(rest) > stay)) {
        break;
      }
      if (!surrogate.refineEither(joined[best], rest)) {
        seating.add(item, slots[best], joined[best]);
        return;
      }
    }
    seating.add(item, from, whole);
  }

  private double gumbel() {
    return -Math.log(rng.exponential());
  }

  /** Lets two items change places. */
  void swap(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    if (a == b) {
      return;
    }
    double threshold = state.logDensity() + seating.value(a) + seating.value(b) - rng.exponential();
    seating.move(item, b);
    seating.move(other, a);
    if (!passes(a, b, threshold)) {
      seating.move(item, a);
      seating.move(other, b);
    }
  }

  /** Splits the cluster of two anchors by sequential allocation (Dahl and Newcomb 2022). */
  void split(int item, int other) {
    int a = state.slotOf(item);
    int b = state.emptySlot();
    double threshold = state.logDensity() + seating.value(a) - rng.exponential();
    int count = gather(item, other);
    seating.move(other, b);
    threshold += allocate(count, a, b, false);
    if (!passes(a, b, threshold)) {
      unite(count, other, a);
    }
  }

  /** The reverse of {@link #split}. */
  void merge(int item, int other) {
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
    for (int k = 0; k < count; k++) {
      seating.move(members[k], homes[members[k]]);
    }
  }

  private boolean passes(int a, int b, double threshold) {
    double prior = state.logDensity();
    return prior > Double.NEGATIVE_INFINITY
        && seating.surrogate.exceeds(seating.score(a), seating.score(b), threshold - prior);
  }

  /** Lists the anchors' companions in a random order, notes their slots, and counts them. */
  private int gather(int item, int other) {
    int count = 0;
    for (int member = 0; member < members.length; member++) {
      int slot = state.slotOf(member);
      boolean beside = slot == state.slotOf(item) || slot == state.slotOf(other);
      if (beside && member != item && member != other) {
        int place = rng.nextInt(count + 1);
        members[count++] = members[place];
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
