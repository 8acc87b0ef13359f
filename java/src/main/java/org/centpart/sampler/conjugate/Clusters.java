package org.centpart.sampler.conjugate;

import org.centpart.prior.PartitionState;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.moves.ChainPartition;
import org.centpart.sampler.moves.ClusterEvidence;

/** The Gaussian clusters of a chain's partition, and the moves of one or two items among them. */
final class Clusters implements ClusterEvidence {
  private final GaussianModel model;
  private final ChainPartition partition;
  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final GaussianCluster[] bySlot;
  private final GaussianCluster scratch;

  /** Each item's log evidence when alone. */
  private final double[] alone;

  private final double[] logWeights;

  Clusters(GaussianModel model, ChainPartition partition, Rng rng, Monitor monitor) {
    this.model = model;
    this.partition = partition;
    this.rng = rng;
    this.monitor = monitor;
    state = partition.state();
    int items = model.items.length;
    bySlot = new GaussianCluster[items + 1];
    scratch = new GaussianCluster(model);
    logWeights = new double[items + 1];
    alone = new double[items];
    GaussianCluster empty = new GaussianCluster(model);
    for (int item = 0; item < items; item++) {
      monitor.check();
      alone[item] = empty.logPredictive(model.items[item], scratch);
    }
  }

  GaussianCluster at(int slot) {
    if (bySlot[slot] == null) {
      bySlot[slot] = new GaussianCluster(model);
    }
    return bySlot[slot];
  }

  @Override
  public PartitionState state() {
    return state;
  }

  @Override
  public void remove(int item) {
    takeOut(item, state.slotOf(item));
    state.remove(item);
  }

  @Override
  public void add(int item, int slot) {
    if (state.size(slot) == 0) {
      at(slot).clear();
    }
    state.add(item, slot);
    bySlot[slot].add(model.items[item]);
  }

  @Override
  public double logEvidence(int slot) {
    return state.size(slot) == 0 ? 0 : bySlot[slot].logEvidence();
  }

  @Override
  public double logGain(int item, int slot) {
    return state.size(slot) == 0
        ? alone[item]
        : bySlot[slot].logPredictive(model.items[item], scratch);
  }

  /** Sums every cluster afresh, so that no rounding error carries over. */
  void rebuild() {
    for (int k = 0; k < state.clusters(); k++) {
      at(state.slotAt(k)).clear();
    }
    for (int item = 0; item < alone.length; item++) {
      bySlot[state.slotOf(item)].add(model.items[item]);
    }
  }

  /** Reseats an item with all parameters integrated out: Algorithm 3 of Neal (2000). */
  void reseatCollapsed(int item) {
    remove(item);
    for (int k = 0; k < state.clusters(); k++) {
      monitor.check();
      logWeights[k] = bySlot[state.slotAt(k)].logPredictive(model.items[item], scratch);
    }
    bySlot[seat(item)].add(model.items[item]);
  }

  /**
   * Reseats an item given the clusters' parameters: Algorithm 2 of Neal (2000). It leaves the sums
   * out of date until {@link #rebuild}.
   */
  void reseatGivenParameters(int item) {
    monitor.check();
    state.remove(item);
    for (int k = 0; k < state.clusters(); k++) {
      logWeights[k] = bySlot[state.slotAt(k)].logLikelihood(model.items[item]);
    }
    int slot = seat(item);
    if (state.size(slot) == 1) {
      bySlot[slot].add(model.items[item]);
      bySlot[slot].drawParameters(rng);
    }
  }

  /** Seats the removed item, given its log-likelihood in each cluster, and returns its slot. */
  private int seat(int item) {
    int clusters = state.clusters();
    for (int k = 0; k < clusters; k++) {
      logWeights[k] += state.logWeight(item, state.slotAt(k));
    }
    int slot = state.emptySlot();
    logWeights[clusters] = alone[item] + state.logWeight(item, slot);
    int choice = partition.choose(logWeights, clusters + 1);
    if (choice < clusters) {
      slot = state.slotAt(choice);
    } else {
      at(slot).clear();
    }
    state.add(item, slot);
    return slot;
  }

  /** Proposes to exchange two items, with all parameters integrated out. */
  void swap(int first, int second) {
    if (!partition.canSwap(first, second)) {
      return;
    }
    monitor.check();
    double logRatio = replacementGain(first, second) + replacementGain(second, first);
    partition.trySwap(first, second, logRatio);
    bySlot[state.slotOf(first)].add(model.items[first]);
    bySlot[state.slotOf(second)].add(model.items[second]);
  }

  /** Takes an item out of its cluster's sums, and tells how much better another fits there. */
  private double replacementGain(int item, int other) {
    int slot = state.slotOf(item);
    takeOut(item, slot);
    return bySlot[slot].logPredictive(model.items[other], scratch)
        - bySlot[slot].logPredictive(model.items[item], scratch);
  }

  private void takeOut(int item, int slot) {
    GaussianCluster cluster = bySlot[slot];
    if (state.size(slot) == 1) {
      cluster.clear();
    } else if (!cluster.remove(model.items[item])) {
      cluster.clear();
      for (int other = 0; other < alone.length; other++) {
        if (other != item && state.slotOf(other) == slot) {
          cluster.add(model.items[other]);
        }
      }
    }
  }
}
