package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Consumer;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.DistanceTracker;
import org.centpart.partition.Lattice;
import org.centpart.partition.Partitions;
import org.centpart.partition.StamSampler;
import org.centpart.runtime.Heap;
import org.centpart.runtime.InputException;
import org.centpart.runtime.LimitException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * The calibration of Paganin, Herring, Olshan and Dunson (2021): count the partitions near the
 * center by a search of the Hasse diagram, and estimate the other counts from uniform draws.
 *
 * <p>The bound is the least distance among the partitions first reached at the last step. A
 * shortest path to any partition beyond that step passes through one of them, so the search has
 * seen every partition within the bound.
 */
public final class LocalSearch {
  private static final int MOST_ITEMS = 200;
  private static final int DEFAULT_STEPS = 4;
  private static final int DEFAULT_DRAWS = 20_000;
  private static final double QUICK_VISITS = 5e6;
  private static final double MOST_VISITS = 3e8;
  private static final int REPLICATES = 20;
  private static final int CHUNK = 16;

  private final CenterDistance distance;
  private final Monitor monitor;
  private final int steps;
  private final Set<String> seen = ConcurrentHashMap.newKeySet();
  private final Map<Row, Integer> rows = new TreeMap<>();
  private final double bound;
  private double logPerDraw;

  /** Searches so many steps, or with 0 as many as are quick, up to four; then draws. */
  public LocalSearch(CenterDistance distance, int steps, Effort effort, Monitor monitor) {
    int n = distance.items();
    if (!distance.metric().isAdditive()
        || distance.centers() > 1
        || distance.center(0).known() < n) {
      throw new InputException(
          "`method = \"local_search\"` needs the distance \"vi\" or \"binder\" and one center with"
              + " no NA and no weight of 0. The default method takes them all.");
    }
    if (n > MOST_ITEMS) {
      throw new LimitException("The local search takes at most " + MOST_ITEMS + " items.");
    }
    this.distance = distance;
    this.monitor = monitor;
    int[] center = distance.center(0).labels();
    // No two partitions are more than 2n steps apart.
    this.steps = steps > 0 ? Math.min(steps, 2 * n) : quickSteps(center);
    SearchPlan plan = SearchPlan.of(center, this.steps, MOST_VISITS, monitor);
    if (plan.visits() > MOST_VISITS) {
      throw new LimitException(
          "A local search with `steps = "
              + (steps > 0 ? steps : this.steps)
              + "` is too large: it could visit more than 300 million partitions. Use fewer"
              + " steps, or the default method.");
    }
    int draws = effort.orDraws(DEFAULT_DRAWS).draws();
    Heap.require(plan.stored() * (100.0 + n) + draws * (200.0 + 4 * n), "The local search");
    double reached = search(center, effort.threads());
    bound = counted() > Math.exp(Counting.logBell(n)) - 0.5 ? Double.POSITIVE_INFINITY : reached;
    if (bound < Double.POSITIVE_INFINITY) {
      drawBeyond(draws, Rng.stream(effort.seed(), 0));
    }
  }

  private int quickSteps(int[] center) {
    int quick = DEFAULT_STEPS;
    while (quick > 1
        && SearchPlan.of(center, quick, QUICK_VISITS, monitor).visits() > QUICK_VISITS) {
      quick--;
    }
    return quick;
  }

  private double search(int[] center, int threads) {
    List<String> level = List.of(pack(center));
    seen.addAll(level);
    for (int step = 1; step < steps; step++) {
      List<String> next = Collections.synchronizedList(new ArrayList<>());
      expand(
          level,
          threads,
          labels -> {
            String key = pack(labels);
            if (seen.add(key)) {
              next.add(key);
            }
          });
      level = next;
      monitor.progress((double) step / steps);
    }
    // Of the last and largest level, only the nearest partitions need to be kept.
    DoubleAccumulator least = new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
    Set<String> nearest = ConcurrentHashMap.newKeySet();
    expand(
        level,
        threads,
        labels -> {
          double away = distance.to(labels);
          if (away <= least.get() + DistanceLaw.TOLERANCE && !seen.contains(pack(labels))) {
            least.accumulate(away);
            nearest.add(pack(labels));
          }
        });
    seen.addAll(nearest);
    DistanceTracker tracker = distance.tracker();
    for (String key : seen) {
      monitor.check();
      int[] labels = key.chars().toArray();
      double away = tracker.measure(labels);
      if (away <= least.get() + DistanceLaw.TOLERANCE) {
        rows.merge(new Row(away, labels, DistanceLaw.EXACT), 1, Integer::sum);
      }
    }
    seen.clear();
    return least.get();
  }

  private void expand(List<String> level, int threads, Consumer<int[]> visitor) {
    Consumer<int[]> checked = visitor.andThen(labels -> monitor.check());
    Workers.run(
        (level.size() + CHUNK - 1) / CHUNK,
        threads,
        chunk -> {
          for (int k = chunk * CHUNK; k < Math.min(level.size(), (chunk + 1) * CHUNK); k++) {
            int[] labels = level.get(k).chars().toArray();
            Lattice.forEachSplit(labels, checked);
            Lattice.forEachMerge(labels, checked);
          }
        });
  }

  /** A string holds a label in one byte, and brings its own hash. */
  private static String pack(int[] labels) {
    return new String(labels, 0, labels.length);
  }

  private double counted() {
    return rows.values().stream().mapToDouble(count -> count).sum();
  }

  private void drawBeyond(int draws, Rng rng) {
    double inside = counted();
    StamSampler sampler = new StamSampler(distance.items(), rng);
    DistanceTracker tracker = distance.tracker();
    int accepted = 0;
    for (int s = 0; s < draws; s++) {
      monitor.check();
      int[] labels = sampler.sample();
      double away = tracker.measure(labels);
      if (away > bound + DistanceLaw.TOLERANCE) {
        rows.merge(new Row(away, labels, 1 + accepted++ % REPLICATES), 1, Integer::sum);
      }
    }
    double logBell = Counting.logBell(distance.items());
    logPerDraw = logBell + Math.log1p(-inside / Math.exp(logBell)) - Math.log(accepted);
  }

  /** The number of steps that were searched. */
  public int steps() {
    return steps;
  }

  /** The counts are exact up to this distance, which is infinite if the search saw everything. */
  public double bound() {
    return bound;
  }

  /** The counts by distance and configuration, nearest first. */
  public List<Count> counts() {
    List<Count> counts = new ArrayList<>();
    rows.forEach(
        (row, times) -> {
          boolean drawn = row.replicate != DistanceLaw.EXACT;
          double logCount = Math.log(times) + (drawn ? logPerDraw : 0);
          List<Integer> sizes = Arrays.stream(row.sizes).boxed().toList();
          counts.add(new Count(row.distance, sizes, logCount, drawn ? times : 0, row.replicate));
        });
    return counts;
  }

  /** The law of the distance under any base, with one entry for each count. */
  public static DistanceLaw law(List<Count> counts, Base base) {
    double[] distances = new double[counts.size()];
    double[] logMasses = new double[counts.size()];
    int[] replicates = new int[counts.size()];
    for (int k = 0; k < distances.length; k++) {
      Count count = counts.get(k);
      distances[k] = count.distance();
      int[] sizes = count.sizes().stream().mapToInt(size -> size).toArray();
      logMasses[k] = count.logCount() + base.logWeight(sizes);
      replicates[k] = count.replicate();
    }
    return new DistanceLaw(distances, logMasses, replicates, true);
  }

  /**
   * How many partitions have one distance and configuration.
   *
   * @param distance their distance from the center
   * @param sizes their clusters' sizes, largest first
   * @param logCount the log of their number, or of one replicate's share of its estimate
   * @param draws the draws behind an estimate, or 0
   * @param replicate as in {@link DistanceLaw}
   */
  public record Count(
      double distance, List<Integer> sizes, double logCount, int draws, int replicate) {}

  private static final class Row implements Comparable<Row> {
    private final double distance;
    private final int[] sizes;
    private final int replicate;

    Row(double distance, int[] labels, int replicate) {
      // Rounded, so that it does not depend on which of several equal distances came first.
      this.distance = Math.rint(distance * 1e12) / 1e12;
      this.sizes = Partitions.configuration(labels);
      this.replicate = replicate;
    }

    @Override
    public int compareTo(Row other) {
      int order = Double.compare(distance, other.distance);
      order = order != 0 ? order : Arrays.compare(sizes, other.sizes);
      return order != 0 ? order : Integer.compare(replicate, other.replicate);
    }
  }
}
