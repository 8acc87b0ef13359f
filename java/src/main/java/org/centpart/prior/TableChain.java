package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Metropolis-Hastings on an {@link OverlapTable}. When groups are large the table has far fewer
 * cells than there are items, and a sweep costs that much less than one of {@link ItemChain}.
 *
 * <p>Each move is one on partitions of labelled items that treats the items of a class alike. Its
 * acceptance ratio is worked out for those partitions, and only the counts are kept.
 */
final class TableChain implements DistanceChain {
  /** With fewer items, the item chain needs only seconds. */
  private static final int LEAST_ITEMS = 250;

  /** With more cells for each item, the item chain's guided proposals do better. */
  private static final double MOST_CELLS_PER_ITEM = 1.0 / 3;

  private static final int SPLIT_MERGES = 2;
  private static final double LOG_2 = Math.log(2);

  private final OverlapTable table;
  private final Rng rng;
  private final Monitor monitor;
  private final int items;
  private final int transfers;
  private final int[] moved;
  private final double[] logs;
  private final double[] logFactorials;
  private final double[] logGrowth;
  private final double[] logOpenings;
  private final double[] logWholeChances;
  private double psi;
  private double curvature;

  TableChain(Base base, CenterDistance distance, Rng rng, Monitor monitor) {
    this.rng = rng;
    this.monitor = monitor;
    items = distance.items();
    table = new OverlapTable(distance);
    table.reset(new int[items]);
    transfers = (int) Math.ceil(expectedCells(base, distance));
    moved = new int[table.classes()];
    logs = new double[items + 2];
    Arrays.setAll(logs, Math::log);
    logFactorials = new double[items + 1];
    Arrays.setAll(logFactorials, Counting::logFactorial);
    logGrowth = base.logGrowth(items);
    logOpenings = base.logOpenings(items + 1);
    logWholeChances = new double[items + 1];
    for (int count = 1; count <= items; count++) {
      logWholeChances[count] = Math.log(1 + 1.0 / (bits(count) * Integer.highestOneBit(count)));
    }
  }

  /** This chain where it is the quicker one, and otherwise the item chain. */
  static DistanceChain.Factory whereQuicker(Base base, CenterDistance distance) {
    boolean quicker =
        distance.metric().isAdditive()
            && distance.items() >= LEAST_ITEMS
            && expectedCells(base, distance) <= MOST_CELLS_PER_ITEM * distance.items();
    return quicker ? TableChain::new : ItemChain::new;
  }

  private static double expectedCells(Base base, CenterDistance distance) {
    return Arrays.stream(Partitions.sizes(distance.subgroups()))
        .mapToDouble(base::expectedClusters)
        .sum();
  }

  @Override
  public void setTarget(double psi, double curvature) {
    this.psi = psi;
    this.curvature = curvature;
  }

  @Override
  public void sweep(int times) {
    for (int time = 0; time < times && items > 1; time++) {
      monitor.check();
      for (int k = 0; k < transfers; k++) {
        transfer();
      }
      for (int k = 0; k < SPLIT_MERGES; k++) {
        splitOrMerge();
      }
    }
  }

  @Override
  public double distance() {
    return table.distance();
  }

  @Override
  public void reset(int[] labels) {
    table.reset(labels);
  }

  @Override
  public int[] labels() {
    return table.labels();
  }

  @Override
  public int[] snapshot() {
    return table.snapshot();
  }

  @Override
  public void restore(int[] snapshot) {
    table.restore(snapshot);
  }

  /** Moves a random subset of a random cell to any other cluster, or to a new one. */
  void transfer() {
    int cells = table.cells().size();
    int clusters = table.slots().size();
    int cell = table.cells().at(rng.nextInt(cells));
    int itemClass = table.classOf(cell);
    int from = table.slotOf(cell);
    int to = table.slots().at(rng.nextInt(clusters));
    to = to == from ? table.slots().spare() : to;
    int held = table.count(itemClass, from);
    int count = drawCount(held);
    if (count > held) {
      return;
    }
    int met = table.count(itemClass, to);
    int cellsAfter = cells + (met == 0 ? 1 : 0) - (count == held ? 1 : 0);
    int clustersAfter = clustersAfter(from, to, count);
    double logRatio =
        logBaseRatio(from, to, count)
            - energyChange(table.distance(), table.distanceAfter(itemClass, from, to, count))
            + (logSubsetChance(count, met + count) - logs[cellsAfter] - logs[clustersAfter])
            - (logSubsetChance(count, held) - logs[cells] - logs[clusters]);
    if (-rng.exponential() < logRatio) {
      table.move(itemClass, from, to, count);
    }
  }

  /** The whole cell half of the time, and otherwise a count whose number of bits is uniform. */
  private int drawCount(int held) {
    int bits = bits(held);
    int kind = rng.nextInt(2 * bits);
    return kind >= bits ? held : (1 << kind) + rng.nextInt(1 << kind);
  }

  /** The log chance, up to a constant, of proposing one given subset of a cell. */
  private double logSubsetChance(int count, int held) {
    if (count == held) {
      return logWholeChances[held];
    }
    double logSubsets = logFactorials[held] - logFactorials[count] - logFactorials[held - count];
    return -logs[bits(held)] - (bits(count) - 1) * LOG_2 - logSubsets;
  }

  private static int bits(int count) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(count);
  }

  /**
   * The move of {@link ItemChain}: a split sends each item to the second anchor with one chance.
   */
  void splitOrMerge() {
    int first = cellAt(rng.nextInt(items), -1);
    int second = cellAt(rng.nextInt(items - 1), first);
    int kept = table.slotOf(first);
    int from = table.slotOf(second);
    boolean split = kept == from;
    int to = split ? table.slots().spare() : kept;
    double chance = rng.uniform();
    int count = 0;
    for (int c = 0; c < moved.length; c++) {
      moved[c] = table.count(c, from);
      if (split) {
        int leaving = c == table.classOf(second) ? 1 : 0;
        int staying = c == table.classOf(first) ? 1 : 0;
        moved[c] = leaving + binomial(moved[c] - leaving - staying, chance);
      }
      count += moved[c];
    }
    int stay = table.size(kept) - (split ? count : 0);
    double logSplit =
        logFactorials[count - 1] + logFactorials[stay - 1] - logFactorials[count + stay - 1];
    double logRatio = logBaseRatio(from, to, count) + (split ? -logSplit : logSplit);
    double before = table.distance();
    moveAll(from, to);
    if (-rng.exponential() >= logRatio - energyChange(before, table.distance())) {
      moveAll(to, from);
    }
  }

  /** The cell of the item with this rank, when one item of the cell {@code taken} is left out. */
  private int cellAt(int rank, int taken) {
    int left = rank;
    int cell = -1;
    for (int k = 0; left >= 0; k++) {
      cell = table.cells().at(k);
      left -= table.count(table.classOf(cell), table.slotOf(cell)) - (cell == taken ? 1 : 0);
    }
    return cell;
  }

  /**
   * Compares all the trials' uniform numbers with the chance at once, one binary digit at a time.
   */
  private int binomial(int trials, double chance) {
    int successes = 0;
    int undecided = trials;
    double rest = chance;
    while (undecided > 0 && rest > 0) {
      int zeros = 0;
      for (int left = undecided; left > 0; left -= Long.SIZE) {
        zeros += Long.bitCount(rng.provider().nextLong() >>> Math.max(0, Long.SIZE - left));
      }
      rest *= 2;
      if (rest >= 1) {
        rest -= 1;
        successes += zeros;
        undecided -= zeros;
      } else {
        undecided = zeros;
      }
    }
    return successes;
  }

  private void moveAll(int from, int to) {
    for (int c = 0; c < moved.length; c++) {
      if (moved[c] > 0) {
        table.move(c, from, to, moved[c]);
      }
    }
  }

  private int clustersAfter(int from, int to, int count) {
    int opened = table.size(to) == 0 ? 1 : 0;
    return table.slots().size() + opened - (table.size(from) == count ? 1 : 0);
  }

  private double logBaseRatio(int from, int to, int count) {
    int left = table.size(from);
    int joined = table.size(to);
    return (logGrowth[left - count] + logGrowth[joined + count])
        - (logGrowth[left] + logGrowth[joined])
        + (logOpenings[clustersAfter(from, to, count)] - logOpenings[table.slots().size()]);
  }

  private double energyChange(double before, double after) {
    return (after - before) * (psi + 0.5 * curvature * (after + before));
  }
}
