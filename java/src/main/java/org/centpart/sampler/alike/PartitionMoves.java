package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Kernels;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.moves.SplitMerge;

/**
 * Moves of the partition, each reversible for the posterior under the Gaussian stand-in. The
 * clusters' means and the items' slopes are integrated out of them, and then follow the new
 * partition with their whitened variables held. For one thread.
 */
final class PartitionMoves implements StandInMoves {
  /** About how many multiplications a sweep may spend on moves of many items. */
  private static final double BLOCK_BUDGET = 400_000;

  final PartitionState state;

  private final int items;
  private final int reseats;
  private final int swaps;
  private final int blockMoves;
  private final ClusterSums sums;
  private final SplitMerge splitMerge;
  private final Rng rng;
  private final Monitor monitor;

  /** About how much each item says about its cluster's mean. */
  private final double[] weights;

  PartitionMoves(AlikeModel model, CenteredPrior prior, int[] start, Rng rng, Monitor monitor) {
    this.rng = rng;
    this.monitor = monitor;
    items = model.items();
    state = prior.state(start);
    sums = new ClusterSums(state, model.terms());
    weights = new double[items];
    Arrays.setAll(weights, item -> 1 + model.family().effectiveCases(item));
    splitMerge = new SplitMerge(sums, weights, rng, monitor);
    double blockCost =
        Math.min(items, 4 * Math.sqrt(items)) * (Math.pow(model.terms(), 3) / 6 + 300);
    int affordable = (int) Math.max(1, Math.min(items / 2.0, BLOCK_BUDGET / blockCost));
    // A sweep over very many items costs much more than these moves, and needs more of them.
    affordable = Math.max(affordable, items / 50);
    boolean fixed = prior.isPointMass() || items == 1;
    reseats = fixed ? 0 : items;
    blockMoves = fixed ? 0 : affordable;
    swaps = fixed ? 0 : prior.needsSwaps() ? items : (affordable + 1) / 2;
  }

  /** The moves are one reseating for each item, then the swaps, then the moves of many items. */
  @Override
  public int sweepLength() {
    return reseats + swaps + blockMoves;
  }

  @Override
  public Position run(Position from, int[] moves, int start, int end) {
    if (start == end) {
      return from;
    }
    sums.reset(from);
    for (int k = start; k < end; k++) {
      monitor.check();
      if (moves[k] < reseats) {
        reseat(moves[k]);
      } else if (moves[k] < reseats + swaps) {
        swap(rng.nextInt(items), rng.nextInt(items));
      } else {
        splitMerge.move();
      }
    }
    int[] labels = state.labels();
    Whitening before = from.whitening();
    if (Arrays.equals(labels, before.labels)) {
      return from;
    }
    Whitening after = before.withLabels(labels);
    Coefficients z = before.whitenBelow(from.coefficients());
    double[][] clusters = regroup(z.clusters(), before, after);
    return new Position(
        after, after.colorBelow(new Coefficients(z.top(), clusters, z.items(), z.intercepts())));
  }

  /**
   * A Gibbs draw of one item's cluster, by the Gumbel-max trick, which lets a bound on a cluster's
   * evidence rule it out.
   */
  private void reseat(int item) {
    int from = state.slotOf(item);
    sums.remove(item);
    int best = from;
    double most = state.logWeight(item, from) + sums.logGain(item, from) + gumbel();
    int last = state.clusters() - (state.size(from) == 0 ? 1 : 0);
    for (int k = 0; k <= last; k++) {
      int slot = k < state.clusters() ? state.slotAt(k) : state.emptySlot();
      double prior = slot == from ? Double.NEGATIVE_INFINITY : state.logWeight(item, slot);
      if (prior > Double.NEGATIVE_INFINITY) {
        prior += gumbel();
        if (prior + sums.mostLogGain(item, slot) > most) {
          double score = prior + sums.logGain(item, slot);
          best = score > most ? slot : best;
          most = Math.max(most, score);
        }
      }
    }
    sums.add(item, best);
  }

  private double gumbel() {
    return -Math.log(rng.exponential());
  }

  /** Lets two items change places. */
  private void swap(int item, int other) {
    int a = state.slotOf(item);
    int b = state.slotOf(other);
    if (a != b) {
      double threshold = sums.logTarget(a, b) - rng.exponential();
      exchange(item, b, other, a);
      if (!sums.passes(a, b, threshold)) {
        exchange(item, a, other, b);
      }
    }
  }

  private void exchange(int item, int slot, int other, int otherSlot) {
    sums.remove(item);
    sums.remove(other);
    sums.add(item, slot);
    sums.add(other, otherSlot);
  }

  /**
   * The new clusters' whitened variables. Each item draws a standard normal vector, given that a
   * weighted sum over its old cluster is that cluster's. The same sums over the new clusters are
   * again standard normal, and a cluster that changes little keeps nearly its value.
   */
  private double[][] regroup(double[][] old, Whitening before, Whitening after) {
    int terms = old[0].length;
    double[] oldShares = shares(before);
    double[] newShares = shares(after);
    double[][] noise = new double[items][terms];
    for (int item = 0; item < items; item++) {
      for (int j = 0; j < terms; j++) {
        noise[item][j] = rng.normal();
      }
      Kernels.addScaled(-oldShares[item], noise[item], old[before.labels[item]], terms);
    }
    double[][] regrouped = new double[after.clusters][terms];
    for (int item = 0; item < items; item++) {
      Kernels.addScaled(oldShares[item], old[before.labels[item]], noise[item], terms);
      Kernels.addScaled(newShares[item], noise[item], regrouped[after.labels[item]], terms);
    }
    return regrouped;
  }

  /** The root of each item's share of its cluster's weight. */
  private double[] shares(Whitening partition) {
    double[] totals = new double[partition.clusters];
    for (int item = 0; item < items; item++) {
      totals[partition.labels[item]] += weights[item];
    }
    double[] shares = new double[items];
    for (int item = 0; item < items; item++) {
      shares[item] = Math.sqrt(weights[item] / totals[partition.labels[item]]);
    }
    return shares;
  }
}
