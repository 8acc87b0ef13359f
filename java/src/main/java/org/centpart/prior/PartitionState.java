package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.DistanceTracker;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Rng;

/**
 * A partition under a centered prior, changed an item at a time. A cluster lives in a slot, from 0
 * to the number of items. Moves take constant time and allocate nothing. For one thread.
 */
public final class PartitionState {
  /** Stands in for an infinite psi, per item, while several items are out. */
  private static final double STEEP = 10;

  private final DistanceTracker tracker;
  private final PsiPrior psiPrior;
  private final boolean integrated;
  private final boolean additive;
  private final int[] slots;
  private final int[] sizes;
  private final IndexSet occupied;
  private final double[] logJoin;
  private final double[] logOpen;
  private final double[] logGrowth;
  private final double[] logOpenings;
  private int out;
  private double psi;
  private double psiTerm;
  // A move asks for many weights at one distance, whose penalty is worked out once.
  private double knownDistance = Double.NaN;
  private double knownPenalty;

  PartitionState(CenteredPrior prior, int[] labels) {
    int n = prior.items();
    tracker = prior.distance().tracker();
    additive = prior.distance().metric().isAdditive();
    psiPrior = prior.psiPrior();
    integrated = psiPrior != null && psiPrior.isIntegratedOut();
    setPsi(prior.psi());
    slots = new int[n];
    Arrays.fill(slots, -1);
    out = n;
    sizes = new int[n + 1];
    occupied = new IndexSet(n + 1);
    logJoin = new double[n + 1];
    logOpen = new double[n + 1];
    for (int k = 0; k <= n; k++) {
      logJoin[k] = k == 0 ? 0 : prior.base().logJoin(k);
      logOpen[k] = prior.base().logOpen(k);
    }
    logGrowth = prior.base().logGrowth(n);
    logOpenings = prior.base().logOpenings(n);
    reset(labels);
  }

  /** Puts each item in the slot of its label. What came before, psi aside, leaves no trace. */
  public void reset(int[] labels) {
    if (labels.length != slots.length) {
      throw new IllegalArgumentException("The partition must have one label for each item");
    }
    for (int item = 0; item < slots.length; item++) {
      if (slots[item] >= 0) {
        remove(item);
      }
    }
    occupied.clear();
    for (int item = 0; item < slots.length; item++) {
      add(item, labels[item]);
    }
  }

  /** The number of items, in or out. */
  public int items() {
    return slots.length;
  }

  /** An item's slot, or -1 while it is out. */
  public int slotOf(int item) {
    return slots[item];
  }

  /** The number of items in a slot. */
  public int size(int slot) {
    return sizes[slot];
  }

  /** The number of occupied slots. */
  public int clusters() {
    return occupied.size();
  }

  /** The occupied slot with this index, from 0 to {@code clusters() - 1}. */
  public int slotAt(int index) {
    return occupied.at(index);
  }

  /** A slot with no items: the one that was emptied last, if it is still empty. */
  public int emptySlot() {
    return occupied.spare();
  }

  /** The partition, canonical, in a new array. All items must be in. */
  public int[] labels() {
    return Partitions.canonical(slots);
  }

  /** Takes an item out. Several may be out at once. */
  public void remove(int item) {
    int slot = slots[item];
    tracker.remove(item, slot);
    slots[item] = -1;
    out++;
    if (--sizes[slot] == 0) {
      occupied.remove(slot);
    }
  }

  /** Puts an item that is out into a slot, empty or not. */
  public void add(int item, int slot) {
    tracker.add(item, slot);
    slots[item] = slot;
    out--;
    if (sizes[slot]++ == 0) {
      occupied.add(slot);
    }
  }

  /**
   * The log prior of putting the one item that is out into a slot, up to a constant. With several
   * items out it is a guide for sequential allocation, and psi never makes it infinite.
   */
  public double logWeight(int item, int slot) {
    double weight = sizes[slot] == 0 ? logOpen[clusters()] : logJoin[sizes[slot]];
    if (integrated) {
      return weight - (psiPrior.penalty(psi, tracker.valueWith(item, slot)) - penalty());
    }
    if (psi == 0) {
      return weight;
    }
    double after = tracker.valueWith(item, slot);
    if (psi < Double.POSITIVE_INFINITY) {
      return weight - psi * (after - tracker.value());
    }
    if (out == 1) {
      return after == 0 ? weight : Double.NEGATIVE_INFINITY;
    }
    return additive ? weight - STEEP * slots.length * (after - tracker.value()) : weight;
  }

  /**
   * The log prior, up to a constant. It is joint with a psi that has a gamma prior, while a psi
   * with a few possible values is integrated out. All items must be in.
   */
  public double logDensity() {
    double sum = psiTerm + logOpenings[clusters()];
    for (int k = 0; k < clusters(); k++) {
      sum += logGrowth[sizes[occupied.at(k)]];
    }
    return sum - penalty();
  }

  private double penalty() {
    double distance = tracker.value();
    if (distance != knownDistance) {
      knownDistance = distance;
      knownPenalty =
          psiPrior == null ? CenteredPrior.penalty(psi, distance) : psiPrior.penalty(psi, distance);
    }
    return knownPenalty;
  }

  /** The distance from the center if an item that is out were put into a slot. */
  double distanceWith(int item, int slot) {
    return tracker.valueWith(item, slot);
  }

  /** The distance from the center. */
  public double distance() {
    return tracker.value();
  }

  /** The current penalty. */
  public double psi() {
    return psi;
  }

  /** Sets the penalty. */
  public void setPsi(double psi) {
    this.psi = psi;
    knownDistance = Double.NaN;
    psiTerm = psiPrior == null ? 0 : psiPrior.logFactor(psi);
  }

  /**
   * Draws psi given the partition. Call it after the last move of an iteration, so that a psi that
   * is integrated out goes with the partition that is reported. A fixed psi stays, and uses no
   * random numbers.
   */
  public void updatePsi(Rng rng) {
    if (psiPrior != null) {
      setPsi(psiPrior.update(psi, tracker.value(), rng));
    }
  }
}
