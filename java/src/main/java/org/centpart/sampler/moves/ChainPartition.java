package org.centpart.sampler.moves;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Rng;

/** The partition of a chain that reseats items, with the steps that need no likelihood. */
public final class ChainPartition {
  private final PartitionState state;
  private final Rng rng;
  private final int[] labels;
  private final int[] labelOfSlot;

  /** Starts at the given partition. */
  public ChainPartition(CenteredPrior prior, int[] start, Rng rng) {
    this.rng = rng;
    state = prior.state(start);
    labels = new int[start.length];
    labelOfSlot = new int[start.length + 1];
    relabel(null);
  }

  /** The partition under its prior. */
  public PartitionState state() {
    return state;
  }

  /** The labels as of the last {@link #relabel}. The array is reused, and must not be changed. */
  public int[] labels() {
    return labels;
  }

  /**
   * Numbers the slots in order of first appearance, after which the state no longer depends on the
   * moves that led to it, and a restored chain goes on bit for bit.
   *
   * @param bySlot what the chain holds for each slot, which is permuted to match; may be null
   */
  public void relabel(Object[] bySlot) {
    Arrays.fill(labelOfSlot, -1);
    int next = 0;
    for (int item = 0; item < labels.length; item++) {
      int slot = state.slotOf(item);
      if (labelOfSlot[slot] < 0) {
        labelOfSlot[slot] = next++;
      }
      labels[item] = labelOfSlot[slot];
    }
    state.reset(labels);
    if (bySlot != null) {
      Object[] before = bySlot.clone();
      for (int slot = 0; slot < before.length; slot++) {
        bySlot[labelOfSlot[slot] < 0 ? next++ : labelOfSlot[slot]] = before[slot];
      }
    }
  }

  /** Moves an item to a slot. */
  public void move(int item, int slot) {
    state.remove(item);
    state.add(item, slot);
  }

  /** Whether exchanging two items changes the partition. */
  public boolean canSwap(int first, int second) {
    int a = state.slotOf(first);
    int b = state.slotOf(second);
    return a != b && state.size(a) + state.size(b) > 2;
  }

  /** Exchanges two items by Metropolis' rule, given the log ratio of the likelihoods. */
  public boolean trySwap(int first, int second, double logLikelihoodRatio) {
    double before = state.logDensity();
    swap(first, second);
    if (state.logDensity() - before + logLikelihoodRatio > -rng.exponential()) {
      return true;
    }
    swap(first, second);
    return false;
  }

  /** The item from the larger cluster goes first, so that neither slot is ever empty. */
  private void swap(int first, int second) {
    int a = state.slotOf(first);
    int b = state.slotOf(second);
    if (state.size(a) < state.size(b)) {
      swap(second, first);
    } else {
      move(first, b);
      move(second, a);
    }
  }

  /** Draws one of the first {@code count} choices by its log weight, and overwrites the weights. */
  public int choose(double[] logWeights, int count) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      top = Math.max(top, logWeights[k]);
    }
    if (!Double.isFinite(top)) {
      throw new InputException(
          "The likelihood overflowed. Rescale the response, the covariates and the offset.");
    }
    double total = 0;
    for (int k = 0; k < count; k++) {
      total += Math.exp(logWeights[k] - top);
      logWeights[k] = total;
    }
    double target = rng.uniform() * total;
    int k = 0;
    while (logWeights[k] <= target) {
      k++;
    }
    return k;
  }

  /** Writes the partition, psi and the generator. Call it only after {@link #relabel}. */
  public void save(DataOutput out) throws IOException {
    rng.save(out);
    out.writeDouble(state.psi());
    for (int label : labels) {
      out.writeInt(label);
    }
  }

  /** Reads what {@link #save} wrote. */
  public void restore(DataInput in) throws IOException {
    rng.restore(in);
    state.setPsi(in.readDouble());
    for (int item = 0; item < labels.length; item++) {
      labels[item] = in.readInt();
    }
    state.reset(labels);
  }
}
