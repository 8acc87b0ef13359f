package org.centpart.prior;

import java.util.Arrays;
import java.util.Comparator;
import org.centpart.partition.Center;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Heap;
import org.centpart.runtime.Monitor;

/**
 * The sets of items that the recursion ranges over. Under an additive distance a set matters only
 * through how many items of each class it holds; those counts are the digits of its index.
 *
 * <p>Classes that are whole groups of equally heavy items form a family, and can trade counts. The
 * set whose counts fall within each family stands for the others, and has the least index.
 */
final class BlockTable {
  private static final int MOST_SETS = 1 << 20;
  private static final int MOST_CELLS = 1 << 22;

  private final CenterDistance distance;
  private final int[][] classes;
  private final int[] strides;
  private final int[] previousInFamily;
  private final int[] representatives;
  private final int[] sizes;
  private final int layers;

  private BlockTable(CenterDistance distance, int[][] classes, int sets, int layers) {
    this.distance = distance;
    this.classes = classes;
    this.layers = layers;
    strides = new int[classes.length];
    previousInFamily = new int[classes.length];
    for (int c = 0; c < classes.length; c++) {
      strides[c] = c == 0 ? 1 : strides[c - 1] * (classes[c - 1].length + 1);
      int previous = c - 1;
      while (previous >= 0 && (family(c) < 0 || family(previous) != family(c))) {
        previous--;
      }
      previousInFamily[c] = previous;
    }
    representatives = new int[sets];
    sizes = new int[sets];
  }

  /** The table, or null if it is too large or one pass would take more than so many terms. */
  static BlockTable of(Base base, CenterDistance distance, double mostTerms, Monitor monitor) {
    int[][] classes = Partitions.blocks(distance.classes());
    Arrays.sort(classes, Comparator.comparingInt(members -> -members.length));
    double sets = 1;
    for (int[] members : classes) {
      sets *= members.length + 1;
    }
    int layers = base.countsClusters() ? Math.min(distance.items(), base.maxClusters()) + 1 : 1;
    if (sets > MOST_SETS || sets * layers > MOST_CELLS) {
      return null;
    }
    BlockTable table = new BlockTable(distance, classes, (int) sets, layers);
    if (table.survey(monitor) > mostTerms) {
      return null;
    }
    Heap.require(sets * (48.0 + 12.0 * layers), "The exact recursion");
    return table;
  }

  /** The mass of a class's items if it belongs to a family, or else -1. */
  private long family(int c) {
    Center center = distance.center(0);
    int item = classes[c][0];
    boolean whole =
        distance.centers() == 1
            && center.group(item) >= 0
            && center.groupSizes()[center.group(item)] == classes[c].length;
    return whole ? center.mass(item) : -1;
  }

  /** Fills in each set's size and representative, and counts the terms of a pass. */
  private double survey(Monitor monitor) {
    int[] counts = new int[classes.length];
    int[] owners = new int[classes.length];
    double terms = 0;
    for (int set = 1; set < sizes.length; set++) {
      monitor.check();
      counts(set, counts);
      double subsets = 1;
      for (int count : counts) {
        sizes[set] += count;
        subsets *= count + 1;
      }
      representatives[set] = sort(counts, 0, owners);
      if (representatives[set] == set) {
        terms += subsets * Math.min(layers, distance.items() - sizes[set] + 1);
      }
    }
    return terms;
  }

  /**
   * The representative of the counts that start at {@code from}. Afterwards {@code owners} holds,
   * for each of its digits, the class whose count that is.
   */
  int sort(int[] counts, int from, int[] owners) {
    for (int c = 0; c < classes.length; c++) {
      int at = c;
      while (previousInFamily[at] >= 0
          && counts[from + owners[previousInFamily[at]]] < counts[from + c]) {
        owners[at] = owners[previousInFamily[at]];
        at = previousInFamily[at];
      }
      owners[at] = c;
    }
    int set = 0;
    for (int c = 0; c < classes.length; c++) {
      set += strides[c] * counts[from + owners[c]];
    }
    return set;
  }

  /** Writes a set's count of each class. */
  void counts(int set, int[] counts) {
    int rest = set;
    for (int c = 0; c < classes.length; c++) {
      counts[c] = rest % (classes[c].length + 1);
      rest /= classes[c].length + 1;
    }
  }

  /** For each set, what it adds to the distance as a cluster. */
  double[] clusterTerms(Monitor monitor) {
    double[] terms = new double[sets()];
    int[] counts = new int[classes.length];
    int[] members = new int[distance.items()];
    for (int set = 1; set < terms.length; set++) {
      monitor.check();
      if (representatives[set] < set) {
        terms[set] = terms[representatives[set]];
        continue;
      }
      counts(set, counts);
      int size = 0;
      for (int c = 0; c < classes.length; c++) {
        System.arraycopy(classes[c], 0, members, size, counts[c]);
        size += counts[c];
      }
      terms[set] = distance.clusterTerm(members, size);
    }
    return terms;
  }

  /** For each set, the log of the product of its counts' factorials. */
  double[] logFactorials() {
    double[] sums = new double[sets()];
    for (int c = 0; c < classes.length; c++) {
      for (int count = 1; count <= classes[c].length; count++) {
        double logFactorial = Counting.logFactorial(count);
        for (int lower = 0; lower < strides[c]; lower++) {
          sums[count * strides[c] + lower] = sums[lower] + logFactorial;
        }
      }
    }
    return sums;
  }

  CenterDistance distance() {
    return distance;
  }

  /** Each class's items, the largest class first. */
  int[][] classes() {
    return classes;
  }

  int sets() {
    return sizes.length;
  }

  /** One, or one for each number of clusters if the base counts them. */
  int layers() {
    return layers;
  }

  int stride(int c) {
    return strides[c];
  }

  int size(int set) {
    return sizes[set];
  }

  int representative(int set) {
    return representatives[set];
  }
}
