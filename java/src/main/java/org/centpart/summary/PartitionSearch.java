package org.centpart.summary;

import java.util.Arrays;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Searches all partitions, sampled or not, for the least posterior expected loss. It follows the
 * SALSO algorithm of Dahl, Johnson and Mueller (2022): from several starts it moves single items
 * and rebuilds whole clusters, and it also merges clusters. The result depends on the input alone.
 */
public final class PartitionSearch {
  /**
   * The best partition found.
   *
   * @param labels each item's cluster, from 0, in order of first appearance
   * @param expectedLoss its mean distance from the sample
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Estimate(int[] labels, double expectedLoss) {}

  private static final double TOLERANCE = 1e-11;
  private static final int LEAST_STARTS = 2;
  private static final int ENOUGH_REPEATS = 8;

  private final int[] sample;
  private final int draws;
  private final int items;
  private final Overlaps state;
  private final double[] costs;
  private final Monitor monitor;
  private final Rng rng = Rng.stream(0, 0);

  /**
   * Prepares a search.
   *
   * @param labels the sampled partitions, the most promising first: all the labels of one item,
   *     from 0, then those of the next
   * @param weights the probability of each sampled partition
   */
  public PartitionSearch(int[] labels, double[] weights, Loss loss, Monitor monitor) {
    sample = labels;
    draws = weights.length;
    items = labels.length / draws;
    state = new Overlaps(labels, weights, loss);
    costs = new double[items];
    this.monitor = monitor;
  }

  /**
   * Descends from the first sampled partition, from one cluster, and then in turn from random
   * allocations and further sampled partitions.
   *
   * @param starts the greatest number of descents
   * @param budget the number of visits to sampled clusters after which only the first two descents
   *     are still made, and without rebuilding clusters. Unless it is {@link Long#MAX_VALUE}, the
   *     search also ends once eight further descents have reached the best partition.
   */
  public Estimate minimise(int starts, long budget) {
    Estimate best = new Estimate(new int[items], Double.POSITIVE_INFINITY);
    int repeats = 0;
    for (int start = 0; start < starts; start++) {
      boolean settled = repeats >= ENOUGH_REPEATS && budget < Long.MAX_VALUE;
      if (settled || (start >= LEAST_STARTS && state.work() > budget)) {
        break;
      }
      begin(start);
      boolean improved = true;
      while (improved && !isAt(best)) {
        improved = sweep() || merge() || (state.work() <= budget && rebuild());
      }
      if (state.loss() < best.expectedLoss() - TOLERANCE) {
        best = new Estimate(Partitions.canonical(state.labels()), Math.max(state.loss(), 0));
        repeats = 0;
      } else if (isAt(best)) {
        repeats++;
      }
    }
    return best;
  }

  /** Most descents end at the same partition, which need not be shown to be a minimum again. */
  private boolean isAt(Estimate best) {
    return Math.abs(state.loss() - best.expectedLoss()) < TOLERANCE
        && Arrays.equals(Partitions.canonical(state.labels()), best.labels());
  }

  private void begin(int start) {
    int[] labels = new int[items];
    int draw = start / 2;
    if (start == 0 || (start > 1 && start % 2 == 1 && draw < draws)) {
      for (int item = 0; item < items; item++) {
        labels[item] = sample[item * draws + draw];
      }
    } else if (start % 4 == 2) {
      reallocate(PermutationSampler.natural(items));
      return;
    } else if (start > 1) {
      int clusters = 1 + rng.nextInt(Math.min(items, 2 * clusters()));
      for (int item = 0; item < items; item++) {
        labels[item] = rng.nextInt(clusters);
      }
    }
    assign(labels);
  }

  private int clusters() {
    int clusters = 0;
    for (int slot = 0; slot < items; slot++) {
      clusters += state.size(slot) > 0 ? 1 : 0;
    }
    return clusters;
  }

  private void assign(int[] labels) {
    for (int item = 0; item < items; item++) {
      monitor.check();
      state.move(item, labels[item]);
    }
  }

  private boolean sweep() {
    double before = state.loss();
    for (int item = 0; item < items; item++) {
      place(item);
    }
    return state.loss() < before - TOLERANCE;
  }

  private void place(int item) {
    monitor.check();
    state.placementCosts(item, costs);
    state.move(item, cheapest(Math.max(state.slotOf(item), 0)));
  }

  private int cheapest(int preferred) {
    int best = preferred;
    for (int slot = 0; slot < items; slot++) {
      if (costs[slot] < costs[best] - TOLERANCE) {
        best = slot;
      }
    }
    return best;
  }

  private boolean merge() {
    double before = state.loss();
    for (int slot = 0; slot < items; slot++) {
      if (state.size(slot) > 1) {
        monitor.check();
        state.mergeCosts(slot, costs);
        int target = cheapest(slot);
        for (int item : members(slot)) {
          state.move(item, target);
        }
      }
    }
    return state.loss() < before - TOLERANCE;
  }

  /** Dissolves each cluster and places its items anew, keeping the result only if it is better. */
  private boolean rebuild() {
    for (int slot = 0; slot < items; slot++) {
      if (state.size(slot) > 1) {
        double before = state.loss();
        int[] labels = state.labels();
        reallocate(members(slot));
        if (state.loss() < before - TOLERANCE) {
          return true;
        }
        assign(labels);
      }
    }
    return false;
  }

  private void reallocate(int[] members) {
    for (int item : members) {
      monitor.check();
      state.move(item, Overlaps.OUT);
    }
    PermutationSampler.shuffle(rng.provider(), members);
    for (int item : members) {
      place(item);
    }
  }

  private int[] members(int slot) {
    int[] members = new int[state.size(slot)];
    int found = 0;
    for (int item = 0; found < members.length; item++) {
      if (state.slotOf(item) == slot) {
        members[found++] = item;
      }
    }
    return members;
  }
}
