package org.centpart.sampler.laplace.surrogate;

import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.moves.SplitMerge;

/**
 * Moves that are each reversible for the prior times the surrogate evidence, picked at random so
 * that a run of them is too. How far a score has been settled never changes their outcome, nor the
 * random numbers that they use.
 */
public final class SurrogateMoves {
  private final ScoredPartition scored;
  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final boolean needsSwaps;
  private final int[] slots;
  private final double[] gains;
  private final Score[] joined;
  private final SplitMerge splitMerge;

  public SurrogateMoves(
      ScoredPartition scored, double[] mass, boolean needsSwaps, Rng rng, Monitor monitor) {
    this.scored = scored;
    this.needsSwaps = needsSwaps;
    this.rng = rng;
    this.monitor = monitor;
    state = scored.state;
    int items = state.items();
    slots = new int[items + 1];
    gains = new double[items + 1];
    joined = new Score[items + 1];
    splitMerge = new SplitMerge(scored, mass, rng, monitor);
  }

  /** Makes so many moves, of which about the given share move many items at once. */
  public void run(int moves, double splitShare) {
    int items = state.items();
    double swapShare = needsSwaps ? 0.5 : splitShare / 2;
    for (int move = 0; move < moves; move++) {
      monitor.check();
      double kind = rng.uniform();
      if (kind < splitShare) {
        splitMerge.move();
      } else if (kind < splitShare + swapShare) {
        swap(rng.nextInt(items), rng.nextInt(items));
      } else {
        reseat(rng.nextInt(items));
      }
    }
  }

  /** A Gibbs draw of one item's cluster, by the Gumbel-max trick on the scores' bounds. */
  public void reseat(int item) {
    Surrogate surrogate = scored.surrogate;
    int from = state.slotOf(item);
    Score whole = scored.score(from);
    scored.remove(item);
    double stay = state.logWeight(item, from) + surrogate.value(whole) + gumbel();
    int count = 0;
    for (int k = 0, last = state.clusters() - (state.size(from) == 0 ? 1 : 0); k <= last; k++) {
      int slot = k < state.clusters() ? state.slotAt(k) : state.emptySlot();
      double prior = slot == from ? Double.NEGATIVE_INFINITY : state.logWeight(item, slot);
      if (prior > Double.NEGATIVE_INFINITY) {
        slots[count] = slot;
        joined[count] = scored.scoreWith(item, slot);
        gains[count++] = prior - scored.logEvidence(slot) + gumbel();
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
      Score rest = scored.score(from);
      if (!(most + surrogate.upper(rest) > stay)) {
        break;
      }
      if (!surrogate.refineEither(joined[best], rest)) {
        scored.add(item, slots[best], joined[best]);
        return;
      }
    }
    scored.add(item, from, whole);
  }

  private double gumbel() {
    return -Math.log(rng.exponential());
  }

  /** Lets two items change places. */
  public void swap(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    if (a == b) {
      return;
    }
    double threshold = scored.logTarget(a, b) - rng.exponential();
    scored.move(item, b);
    scored.move(other, a);
    if (!scored.passes(a, b, threshold)) {
      scored.move(item, a);
      scored.move(other, b);
    }
  }
}
