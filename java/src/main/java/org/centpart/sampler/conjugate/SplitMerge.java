package org.centpart.sampler.conjugate;

import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.Seating;

/**
 * The sequentially allocated split-merge move of Dahl (2003). Two random anchors propose to split
 * the cluster that they share, or to merge the two that they are in.
 */
final class SplitMerge {
  private final GaussianModel model;
  private final Seating seating;
  private final PartitionState state;
  private final Clusters clusters;
  private final Rng rng;
  private final Monitor monitor;
  private final GaussianCluster left;
  private final GaussianCluster right;
  private final GaussianCluster merged;
  private final GaussianCluster scratch;

  /** The anchors' companions, in random order, and whether each is with the second anchor. */
  private final int[] others;

  private final boolean[] withSecond;
  private int count;

  SplitMerge(GaussianModel model, Seating seating, Clusters clusters, Rng rng, Monitor monitor) {
    this.model = model;
    this.seating = seating;
    this.clusters = clusters;
    this.rng = rng;
    this.monitor = monitor;
    state = seating.state();
    left = new GaussianCluster(model);
    right = new GaussianCluster(model);
    merged = new GaussianCluster(model);
    scratch = new GaussianCluster(model);
    others = new int[model.items.length];
    withSecond = new boolean[model.items.length];
  }

  /** Makes one proposal. There must be two items or more. */
  void attempt() {
    int first = rng.nextInt(others.length);
    int second = (first + 1 + rng.nextInt(others.length - 1)) % others.length;
    int a = state.slotOf(first);
    int b = state.slotOf(second);
    count = 0;
    for (int item = 0; item < others.length; item++) {
      int slot = state.slotOf(item);
      if (item != first && item != second && (slot == a || slot == b)) {
        int place = rng.nextInt(count + 1);
        others[count++] = others[place];
        others[place] = item;
        withSecond[item] = slot == b;
      }
    }
    if (a == b) {
      split(first, second);
    } else {
      merge(first, second);
    }
  }

  private void split(int first, int second) {
    int slot = state.slotOf(first);
    double before = state.logDensity() + clusters.at(slot).logEvidence();
    double logProposal = allocate(first, second, true);
    double after = state.logDensity() + left.logEvidence() + right.logEvidence();
    if (after - before - logProposal > -rng.exponential()) {
      clusters.at(slot).copy(left);
      clusters.at(state.slotOf(second)).copy(right);
    } else {
      moveSecondPart(second, slot);
    }
  }

  private void merge(int first, int second) {
    int slot = state.slotOf(first);
    GaussianCluster leaving = clusters.at(state.slotOf(second));
    double before = state.logDensity() + clusters.at(slot).logEvidence() + leaving.logEvidence();
    merged.copy(clusters.at(slot));
    merged.add(model.items[second]);
    for (int k = 0; k < count; k++) {
      if (withSecond[others[k]]) {
        merged.add(model.items[others[k]]);
      }
    }
    moveSecondPart(second, slot);
    double margin = state.logDensity() + merged.logEvidence() - before + rng.exponential();
    // The reverse split has probability at most 1, so most merges fail before it is computed.
    if (!(margin > 0)) {
      moveSecondPart(second, state.emptySlot());
    } else if (margin + allocate(first, second, false) > 0) {
      moveSecondPart(second, slot);
      clusters.at(slot).copy(merged);
      return;
    }
    clusters.at(state.slotOf(second)).copy(leaving);
  }

  private void moveSecondPart(int second, int slot) {
    seating.move(second, slot);
    for (int k = 0; k < count; k++) {
      if (withSecond[others[k]]) {
        seating.move(others[k], slot);
      }
    }
  }

  /**
   * Splits the anchors' cluster, at random or as {@link #withSecond} says, and returns the log
   * probability of proposing that split.
   */
  private double allocate(int first, int second, boolean random) {
    for (int k = 0; k < count; k++) {
      state.remove(others[k]);
    }
    int a = state.slotOf(first);
    int b = state.emptySlot();
    seating.move(second, b);
    left.clear();
    left.add(model.items[first]);
    right.clear();
    right.add(model.items[second]);
    double logProposal = 0;
    for (int k = 0; k < count; k++) {
      monitor.check();
      int item = others[k];
      ItemMoments moments = model.items[item];
      double priorOdds = state.logWeight(item, b) - state.logWeight(item, a);
      double logOdds =
          (Double.isNaN(priorOdds) ? 0 : priorOdds)
              + right.logPredictive(moments, scratch)
              - left.logPredictive(moments, scratch);
      double lesser = Math.exp(-Math.abs(logOdds));
      if (random) {
        withSecond[item] = (rng.uniform() * (1 + lesser) < 1) == (logOdds > 0);
      }
      logProposal += Math.min(0, withSecond[item] ? logOdds : -logOdds) - Math.log(1 + lesser);
      state.add(item, withSecond[item] ? b : a);
      (withSecond[item] ? right : left).add(moments);
    }
    return logProposal;
  }
}
