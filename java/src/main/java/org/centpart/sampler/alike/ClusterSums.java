package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;
import org.centpart.prior.PartitionState;
import org.centpart.sampler.moves.ClusterEvidence;

/**
 * The clusters' evidence under the Gaussian stand-in, given the scales and the top vector, with
 * their means and their items' slopes integrated out. A cluster's mean is measured from the overall
 * mean in prior standard deviations, so each item adds a matrix and a vector to an identity and a
 * zero, and the evidence is one Cholesky factor of the sums. For one thread.
 */
final class ClusterSums implements ClusterEvidence {
  private final PartitionState state;
  private final int terms;
  private final Quadratic[] items;
  private final Slot[] slots;
  private final Slot scratch;
  private final double[] work;

  /** The sums of the items in a slot, and what follows from them. */
  private final class Slot {
    private final Quadratic sum = new Quadratic(terms);
    private final double[] factor = new double[Cholesky.size(terms)];
    private final double[] mode = new double[terms];

    /** NaN until the sums are factored. */
    private double logEvidence;

    private void clear() {
      Arrays.fill(sum.curvature, 0);
      Arrays.fill(sum.linear, 0);
      for (int j = 0; j < terms; j++) {
        sum.curvature[Cholesky.size(j) + j] = 1;
      }
      logEvidence = Double.NaN;
    }

    private void add(double sign, Quadratic item) {
      Kernels.addScaled(sign, item.curvature, sum.curvature, factor.length);
      Kernels.addScaled(sign, item.linear, sum.linear, terms);
      logEvidence = Double.NaN;
    }

    private double logEvidence() {
      if (Double.isNaN(logEvidence)) {
        System.arraycopy(sum.curvature, 0, factor, 0, factor.length);
        System.arraycopy(sum.linear, 0, mode, 0, terms);
        logEvidence = factor();
        Cholesky.solveUpper(factor, terms, mode);
      }
      return logEvidence;
    }

    private double factor() {
      double logDeterminant = Cholesky.factor(factor, terms);
      Cholesky.solveLower(factor, terms, mode);
      return Kernels.dot(mode, mode, terms) / 2 - logDeterminant;
    }
  }

  ClusterSums(PartitionState state, int terms) {
    this.state = state;
    this.terms = terms;
    items = new Quadratic[state.items()];
    Arrays.setAll(items, item -> new Quadratic(terms));
    slots = new Slot[state.items() + 1];
    scratch = new Slot();
    work = new double[terms];
  }

  /** Starts afresh at a position, with each item in the slot of its label. */
  void reset(Position position) {
    Whitening whitening = position.whitening();
    double[] scales = whitening.between.byTerm();
    NormalLink[] links = whitening.itemLinks();
    double[] gradient = new double[links[0].marginal.size];
    state.reset(whitening.labels);
    for (int k = 0; k < whitening.clusters; k++) {
      slot(k).clear();
    }
    for (int item = 0; item < items.length; item++) {
      Quadratic marginal = links[item].marginal;
      marginal.gradient(position.coefficients().top(), gradient);
      for (int i = 0, at = 0; i < terms; i++) {
        items[item].linear[i] = scales[i] * gradient[i];
        for (int j = 0; j <= i; j++, at++) {
          items[item].curvature[at] = scales[i] * scales[j] * marginal.curvature[at];
        }
      }
      slots[whitening.labels[item]].add(1, items[item]);
    }
  }

  private Slot slot(int index) {
    if (slots[index] == null) {
      slots[index] = new Slot();
    }
    return slots[index];
  }

  @Override
  public PartitionState state() {
    return state;
  }

  @Override
  public void remove(int item) {
    slots[state.slotOf(item)].add(-1, items[item]);
    state.remove(item);
  }

  @Override
  public void add(int item, int slot) {
    if (state.size(slot) == 0) {
      slot(slot).clear();
    }
    slots[slot].add(1, items[item]);
    state.add(item, slot);
  }

  @Override
  public double logEvidence(int slot) {
    return state.size(slot) == 0 ? 0 : slots[slot].logEvidence();
  }

  @Override
  public double logGain(int item, int slot) {
    if (state.size(slot) == 0) {
      scratch.clear();
    }
    Quadratic sum = state.size(slot) == 0 ? scratch.sum : slots[slot].sum;
    Kernels.add(sum.curvature, items[item].curvature, scratch.factor, scratch.factor.length);
    Kernels.add(sum.linear, items[item].linear, scratch.mode, terms);
    return scratch.factor() - logEvidence(slot);
  }

  /**
   * An upper bound on {@link #logGain} that needs no new factor: the gain if the item's likelihood
   * were linear about the cluster's mode.
   */
  double mostLogGain(int item, int slot) {
    if (state.size(slot) == 0) {
      return Kernels.dot(items[item].linear, items[item].linear, terms) / 2;
    }
    Slot cluster = slots[slot];
    cluster.logEvidence();
    double atMode = items[item].gradient(cluster.mode, work);
    Cholesky.solveLower(cluster.factor, terms, work);
    return atMode + Kernels.dot(work, work, terms) / 2;
  }
}
