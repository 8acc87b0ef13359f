package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Metropolis-Hastings on a partition of labelled items. It moves single items, moves the part of a
 * group that sits in one cluster, and splits and merges clusters.
 */
final class ItemChain implements DistanceChain {
  private static final int SPLIT_MERGES = 2;

  private final PartitionState state;
  private final Rng rng;
  private final Monitor monitor;
  private final int n;
  // For each center and item, the items of its group. The unknown items form one more group.
  private final int[][][] mates;
  private final int[] groups;
  private final int[][] overlaps;
  private final int[] moved;
  private final double[] logFactorials;
  private double psi;
  private double curvature;

  ItemChain(Base base, CenterDistance distance, Rng rng, Monitor monitor) {
    this.rng = rng;
    this.monitor = monitor;
    n = distance.items();
    state = CenteredPrior.of(base, distance, 0).state(new int[n]);
    mates = new int[distance.centers()][n][];
    for (int m = 0; m < mates.length; m++) {
      for (int[] group : Partitions.blocks(distance.center(m).labels())) {
        for (int item : group) {
          mates[m][item] = group;
        }
      }
    }
    groups = Partitions.canonical(distance.center(0).labels());
    overlaps = new int[Partitions.clusters(groups)][n + 1];
    for (int group : groups) {
      overlaps[group][0]++;
    }
    moved = new int[n];
    logFactorials = new double[n + 1];
    Arrays.setAll(logFactorials, Counting::logFactorial);
  }

  @Override
  public void setTarget(double psi, double curvature) {
    this.psi = psi;
    this.curvature = curvature;
  }

  @Override
  public void reset(int[] labels) {
    for (int item = 0; item < n; item++) {
      overlaps[groups[item]][state.slotOf(item)]--;
      overlaps[groups[item]][labels[item]]++;
    }
    state.reset(labels);
  }

  @Override
  public int[] labels() {
    return state.labels();
  }

  @Override
  public double distance() {
    return state.distance();
  }

  /** Offers each item a move, and makes a few larger proposals, so many times over. */
  @Override
  public void sweep(int times) {
    for (int time = 0; time < times && n > 1; time++) {
      monitor.check();
      for (int item = 0; item < n; item++) {
        moveItem(item);
      }
      for (int k = 0; k < Math.min(overlaps.length, n / 4 + 1); k++) {
        moveCell();
      }
      for (int k = 0; k < SPLIT_MERGES; k++) {
        splitOrMerge();
      }
    }
  }

  private double energy(double distance) {
    return distance * (psi + 0.5 * curvature * distance);
  }

  private double logTarget() {
    return state.logDensity() - energy(state.distance());
  }

  private void take(int item) {
    overlaps[groups[item]][state.slotOf(item)]--;
    state.remove(item);
  }

  private void put(int item, int slot) {
    overlaps[groups[item]][slot]++;
    state.add(item, slot);
  }

  private int anySlot() {
    int index = rng.nextInt(state.clusters() + 1);
    return index < state.clusters() ? state.slotAt(index) : state.emptySlot();
  }

  /** Proposes any slot, that of a random item, or that of a random item of the same group. */
  private void moveItem(int item) {
    int from = state.slotOf(item);
    double before = state.distance();
    int[] group = mates[0][item];
    int kind = rng.nextInt(3);
    int guide = kind == 1 ? rng.nextInt(n) : group[rng.nextInt(group.length)];
    if (kind > 0 && guide != item && state.slotOf(guide) == from) {
      return;
    }
    take(item);
    int to = kind == 0 ? anySlot() : guide == item ? state.emptySlot() : state.slotOf(guide);
    double logRatio =
        state.logWeight(item, to)
            - state.logWeight(item, from)
            + energy(before)
            - energy(state.distanceWith(item, to))
            + Math.log(proposal(item, from) / proposal(item, to));
    put(item, -rng.exponential() < logRatio ? to : from);
  }

  private double proposal(int item, int slot) {
    boolean empty = state.size(slot) == 0;
    return 1.0 / (state.clusters() + 1)
        + (empty ? 1.0 : state.size(slot)) / n
        + (empty ? 1.0 : overlaps[groups[item]][slot]) / mates[0][item].length;
  }

  /** The cell may only go where its group is absent, so that the same move can take it back. */
  private void moveCell() {
    int item = rng.nextInt(n);
    int[] group = mates[rng.nextInt(mates.length)][item];
    int from = state.slotOf(item);
    double before = logTarget();
    int count = 0;
    for (int mate : group) {
      if (state.slotOf(mate) == from) {
        moved[count++] = mate;
        take(mate);
      }
    }
    int to = anySlot();
    for (int mate : group) {
      to = state.slotOf(mate) == to ? from : to;
    }
    for (int k = 0; k < count; k++) {
      put(moved[k], to);
    }
    if (to != from && -rng.exponential() >= logTarget() - before) {
      shift(count, from);
    }
  }

  /** A split sends each item to the second anchor with a chance that is itself uniform. */
  private void splitOrMerge() {
    int first = rng.nextInt(n);
    int second = (first + 1 + rng.nextInt(n - 1)) % n;
    int kept = state.slotOf(first);
    int from = state.slotOf(second);
    boolean split = kept == from;
    double chance = split ? rng.uniform() : 1;
    int count = 0;
    for (int item = 0; item < n; item++) {
      if (state.slotOf(item) == from
          && item != first
          && (item == second || rng.uniform() < chance)) {
        moved[count++] = item;
      }
    }
    int stay = state.size(kept) - (split ? count : 0);
    double logSplit =
        logFactorials[count - 1] + logFactorials[stay - 1] - logFactorials[count + stay - 1];
    double before = logTarget();
    shift(count, split ? state.emptySlot() : kept);
    if (-rng.exponential() >= logTarget() - before + (split ? -logSplit : logSplit)) {
      shift(count, from);
    }
  }

  private void shift(int count, int slot) {
    for (int k = 0; k < count; k++) {
      take(moved[k]);
      put(moved[k], slot);
    }
  }
}
