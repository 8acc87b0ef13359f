package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.centpart.partition.Counting;
import org.centpart.runtime.Monitor;

/**
 * The base's mass at each distance from the center. Tilting it gives the distribution of the
 * distance at any psi. Immutable.
 *
 * <p>Each entry is exact, or belongs to one of several independent replicates, whose spread gives
 * the Monte Carlo error. Replicates on one scale are parts of one estimate, and are pooled. Those
 * of the tempered sampler each have a scale of their own, and their answers are averaged.
 */
public final class DistanceLaw {
  /** The replicate of an exact entry. */
  public static final int EXACT = 0;

  /** Distances this close are taken as equal, since they often land on a round number. */
  public static final double TOLERANCE = 1e-9;

  private static final double RESOLUTION = 0x1p36;

  private final double[] distances;
  private final double[] logMasses;
  private final int[] replicates;
  private final int replicateCount;
  private final boolean pooled;
  private final double least;

  DistanceLaw(double[] distances, double[] logMasses, int[] replicates, boolean pooled) {
    this.pooled = pooled;
    this.distances = distances;
    this.logMasses = logMasses;
    this.replicates = replicates;
    int most = EXACT;
    double nearest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < distances.length; k++) {
      most = Math.max(most, replicates[k]);
      if (logMasses[k] > Double.NEGATIVE_INFINITY) {
        nearest = Math.min(nearest, distances[k]);
      }
    }
    replicateCount = most;
    least = nearest;
  }

  /** One value for distances that differ only by rounding. */
  static long key(double distance) {
    return Math.round(distance * RESOLUTION);
  }

  /** Each entry's distance. */
  public double[] distances() {
    return distances.clone();
  }

  /** Each entry's log mass, up to a constant. */
  public double[] logMasses() {
    return logMasses.clone();
  }

  /** Each entry's replicate, from 1, or {@link #EXACT}. */
  public int[] replicates() {
    return replicates.clone();
  }

  /** The least distance that has any mass. */
  public double least() {
    return least;
  }

  double logTotal(double psi) {
    double sum = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < distances.length; k++) {
      sum = Counting.logSum(sum, logMasses[k] - CenteredPrior.penalty(psi, distances[k]));
    }
    return sum;
  }

  /** The probability, at a finite psi, that the distance is at most delta. */
  public double cdf(double delta, double psi) {
    int parts = pooled ? 1 : replicateCount;
    double[] tops = new double[parts];
    Arrays.fill(tops, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < distances.length; k++) {
      int part = pooled ? 0 : replicates[k] - 1;
      tops[part] = Math.max(tops[part], logMasses[k] - psi * distances[k]);
    }
    double[] within = new double[parts];
    double[] totals = new double[parts];
    for (int k = 0; k < distances.length; k++) {
      int part = pooled ? 0 : replicates[k] - 1;
      double mass = Math.exp(logMasses[k] - psi * distances[k] - tops[part]);
      totals[part] += mass;
      within[part] += distances[k] <= delta + TOLERANCE ? mass : 0;
    }
    double sum = 0;
    for (int part = 0; part < parts; part++) {
      sum += within[part] / totals[part];
    }
    return sum / parts;
  }

  /** The least psi at which {@link #cdf} reaches this probability, or NaN if none does. */
  public double leastPsi(double delta, double probability, Monitor monitor) {
    if (cdf(delta, 0) >= probability) {
      return 0;
    }
    double low = 0;
    double high = 16;
    while (cdf(delta, high) < probability) {
      monitor.check();
      if (least > delta + TOLERANCE || high > 1e13) {
        return Double.NaN;
      }
      low = high;
      high *= 2;
    }
    while (high - low > 1e-8 * (high + 1e-3)) {
      monitor.check();
      double middle = (low + high) / 2;
      if (cdf(delta, middle) >= probability) {
        high = middle;
      } else {
        low = middle;
      }
    }
    // The margin keeps the promise when the sums are taken in another order.
    return high * (1 + 1e-9);
  }

  /** Gathers entries, and merges those of one replicate and distance. */
  static final class Builder {
    private final List<Map<Long, Entry>> byReplicate = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();

    void add(double distance, double logMass, int replicate) {
      if (logMass == Double.NEGATIVE_INFINITY) {
        return;
      }
      while (byReplicate.size() <= replicate) {
        byReplicate.add(new HashMap<>());
      }
      Long key = key(distance);
      Entry entry = byReplicate.get(replicate).get(key);
      if (entry == null) {
        entry = new Entry(distance, logMass, replicate);
        byReplicate.get(replicate).put(key, entry);
        entries.add(entry);
      } else {
        entry.add(logMass);
      }
    }

    int size() {
      return entries.size();
    }

    DistanceLaw build() {
      return build(true);
    }

    DistanceLaw build(boolean pooled) {
      entries.sort(Comparator.comparingDouble(entry -> entry.distance));
      double[] distances = new double[entries.size()];
      double[] logMasses = new double[entries.size()];
      int[] replicates = new int[entries.size()];
      for (int k = 0; k < distances.length; k++) {
        Entry entry = entries.get(k);
        distances[k] = entry.distance;
        logMasses[k] = entry.logScale + Math.log(entry.sum);
        replicates[k] = entry.replicate;
      }
      return new DistanceLaw(distances, logMasses, replicates, pooled);
    }
  }

  private static final class Entry {
    private final double distance;
    private final int replicate;
    private double logScale;
    private double sum = 1;

    Entry(double distance, double logMass, int replicate) {
      this.distance = distance;
      this.replicate = replicate;
      logScale = logMass;
    }

    void add(double logMass) {
      if (logMass > logScale) {
        sum *= Math.exp(logScale - logMass);
        logScale = logMass;
      }
      sum += logMass == logScale ? 1 : Math.exp(logMass - logScale);
    }
  }
}
